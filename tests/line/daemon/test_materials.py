"""Lists of several materials and thicknesses: which rows a board is offered, and whose progress it is."""
import pytest

from harness import board, code, eventually, hard_job
from test_several_orders import made, plan
from test_storage import query, take_sample

HEADER = "id,length,width,quantity,material,thickness\n"
KITCHEN = HEADER + "side,100,50,1,Oak,20\nshelf,100,50,1,oak,27\nback,100,50,1,Érable,20\npeg,100,50,1,,\n"


def stock(**fields):
    return {"length": 200, "width": 100, **fields}


def counts(daemon, name, *keys):
    """None for the moment in which a list's progress is being read."""
    order = daemon.status()["orders"].get(name)
    return order and [tuple(piece.get(key) for key in keys) for piece in order["pieces"]]


@pytest.mark.parametrize("said, offered", [
    ({"material": " OAK\t", "thickness": 20}, ["side", "peg"]),
    ({"material": "oak", "thickness": 27.0}, ["shelf", "peg"]),
    ({"material": "e\u0301RABLE"}, ["back", "peg"]), ({"thickness": 27}, ["shelf", "peg"]),
    ({"material": "ash", "thickness": 20}, ["peg"])])
def test_a_board_is_offered_the_rows_that_match_it_or_say_nothing(start, lists, said, offered):
    answer = plan(start(lists.save(kitchen=KITCHEN)), 1, board=stock(**said))
    assert [piece["id"] for piece in answer["pieces"]] == offered and len(answer["placements"]) == len(offered)
    assert answer["board"].keys() == stock(**said).keys()


def test_a_board_that_could_be_of_several_stocks_is_refused_with_their_names(start, lists):
    daemon = start(lists.save(kitchen=KITCHEN, stairs=HEADER + "tread,100,50,1,Ash,40\n"))
    for said, field, names in [({}, "board.material", ["Oak", "Érable", "Ash"]),
                               ({"thickness": 20}, "board.material", ["Oak", "Érable"]),
                               ({"material": "oak"}, "board.thickness", ["20", "27"])]:
        error = daemon.submit(board(1, board=stock(**said)))["error"]
        assert (error["code"], error["field"]) == ("invalid_job", field)
        assert all(name in error["message"] for name in names) and ("Ash" in error["message"]) == (not said)
    assert made(plan(daemon, 1, cutlist="stairs")) == {"stairs/tread": 1}


def test_a_board_that_no_row_matches_keeps_its_place_with_an_empty_plan(start, lists):
    daemon = start(lists.save(stairs=HEADER + "tread,100,50,1,Ash,40\nriser,100,50,1,Ash,20\n"))
    answer = plan(daemon, 1, board=stock(material="pine"))
    assert (answer["seq"], answer["pieces"], answer["placements"]) == (1, [], []) and "no open row" in answer["note"]
    notes = [plan(daemon, name, board=stock(thickness=20)).get("note") for name in (2, 3)]
    assert notes[0] is None and "every piece of the board's material and thickness" in notes[1]


def test_a_station_gives_defaults_and_a_board_goes_where_it_is_wanted(start, lists, config):
    flag = lists.save(oak=HEADER + "side,100,50,9,oak,20\nshelf,100,50,9,oak,27\n",
                      ash=HEADER + "tread,100,50,9,ash,\n")
    daemon = start(flag, config("[station a]\ncutlist = oak\nmaterial = Oak\nthickness = 20\n"
                                "[station b]\ncutlist = ash\n"))
    answer = plan(daemon, 1, station="a")
    assert (made(answer), answer["board"]) == ({"oak/side": 4}, stock(material="Oak", thickness=20))
    assert made(plan(daemon, 2, station="a", board=stock(thickness=27))) == {"oak/shelf": 4}
    assert [plan(daemon, name, board=stock(material="ash"))["station"] for name in (3, 4)] == ["b", "b"]


def test_an_order_of_another_material_takes_no_place_at_a_saw(start, lists, config):
    flag = lists.save(a=HEADER + "tread,100,50,9,ash,\n", b=HEADER + "side,100,50,1,oak,\n",
                      c=HEADER + "top,100,50,1,oak,\n")
    daemon = start(flag, config("[station saw-1]\nmaterial = oak\nmax_open_orders = 1\n"))
    assert [made(plan(daemon, name)) for name in (1, 2)] == [{"b/side": 1}, {"c/top": 1}]


def slow_board(lists):
    job = hard_job("slow", time_limit_ms=600000)
    rows = [f"{piece['length']},{piece['width']},9" for piece in job.pop("pieces")]
    return job, lambda *materials: lists.save(doors=HEADER + "".join(
        f"{material}{n},{row},{material},\n" for material in materials for n, row in enumerate(rows)))


def test_a_recovered_job_keeps_the_defaults_that_it_was_given(start, state, lists, config):
    job, save = slow_board(lists)
    flags = state, save("oak", "ash")
    daemon = start(*flags, config("[station saw-1]\nmaterial = oak\n"))
    daemon.submit(job)
    daemon.kill()
    start(*flags, config("[station saw-1]\nmaterial = ash\n")).stop()
    answer, = start(*flags).fetch_all()
    assert {piece["material"] for piece in answer["pieces"]} == {answer["board"]["material"]} == {"oak"}


def test_an_edit_cannot_put_two_materials_on_a_board_that_was_accepted(start, state, lists):
    job, save = slow_board(lists)
    daemon = start(state, save("oak"))
    daemon.submit(job)
    daemon.kill()
    start(state, save("oak", "ash")).stop()
    answer, = start(state).fetch_all()
    assert not answer["placements"] and "does not say which material" in answer["note"]


def test_rows_that_differ_only_in_stock_have_their_own_progress(start, state, lists):
    thin, thick = "side,100,50,2,oak,20\n", "side,100,50,2,oak,27\n"
    flags = state, lists.save(k=HEADER + thin)
    daemon = start(*flags)
    plan(daemon, 1)
    for rows, expected in [(thick, [(27, 2)]), (thick + thin.replace("oak", "OAK"), [(27, 2), (20, 0)])]:
        lists.save(k=HEADER + rows)
        eventually(lambda: counts(daemon, "k", "thickness", "left") == expected)
    daemon.ack(1)
    daemon.kill()
    assert counts(start(*flags), "k", "thickness", "cut") == [(27, 0), (20, 2)]


def test_a_stack_waits_for_its_row_of_another_material(start, lists):
    rows = "a,9,9,1,oak,s\nb,9,9,1,ash,s\nc,9,9,1,oak,s\n"
    daemon = start(lists.save(k="id,length,width,quantity,material,stack\n" + rows))
    assert [made(plan(daemon, n, board=stock(material=name))) for n, name in enumerate(["oak", "ash", "oak"])] == [
        {"k/a": 1}, {"k/b": 1}, {"k/c": 1}]


def test_a_job_with_pieces_of_another_stock_is_refused(start):
    job = board(1, board=stock(material="ash"), pieces=[{"length": 9, "width": 9, "material": "oak"}])
    assert code(start().submit(job)) == "invalid_job"


def test_other_columns_travel_with_the_pieces_that_are_placed_across_a_restart(start, state, lists):
    flags = state, lists.save(k="id,length,width,quantity,Customer\ndoor,100,50,1,K-17\ngate,900,50,1,K-18\n")
    start(*flags).stop()
    (lists.path / "k.csv").write_text("no list")
    assert [piece.get("columns") for piece in plan(start(*flags), 1)["pieces"]] == [{"Customer": "K-17"}, None]


@pytest.mark.parametrize("is_there_at_the_start", [True, False])
def test_progress_from_before_materials_goes_to_the_row_that_had_it(start, state, journal, lists,
                                                                    is_there_at_the_start):
    take_sample(journal, 3)
    thin, thick = HEADER + "door,100,50,30,oak,20\n", HEADER + "door,100,50,30,oak,27\n"
    flags = state, lists.save(doors=thin if is_there_at_the_start else "no list"), "--keep-days=36500"
    daemon = start(*flags)
    daemon.settle()
    lists.save(doors=thin)
    eventually(lambda: counts(daemon, "doors", "thickness", "reserved", "cut") == [(20, 12, 4)])
    daemon.ack(1, "rejected")
    daemon.kill()

    lists.save(doors=thick)
    daemon = start(*flags)
    assert counts(daemon, "doors", "reserved", "cut") == [(0, 0)]
    lists.save(doors=thin)
    eventually(lambda: counts(daemon, "doors", "reserved", "cut") == [(8, 4)])


def test_rows_whose_materials_were_once_pooled_each_keep_their_progress(start, state, journal, lists):
    take_sample(journal, 3)
    query(journal, "DELETE FROM unplanned")
    query(journal, "INSERT INTO progress VALUES (2, 'doors', 'door (3)', 100000000, 50000000, 0, 7)")
    daemon = start(state, lists.save(doors="id,length,width,quantity,decor\n" + "".join(
        f"door,100,50,30,{decor}\n" for decor in ("white", "grey", "white"))))
    assert counts(daemon, "doors", "cut") == [(4,), (0,), (7,)]


def test_a_row_whose_grain_now_swaps_its_sides_keeps_its_progress(start, state, journal, lists):
    take_sample(journal, 3)
    query(journal, "DELETE FROM unplanned")
    daemon = start(state, lists.save(doors="id,length,width,quantity,grain\ndoor,100,50,30,width\n"))
    assert counts(daemon, "doors", "length", "reserved", "cut") == [(50, 8, 4)]


@pytest.mark.parametrize("comes", ["at the start", "later", "from format 2"])
def test_rows_that_look_alike_each_keep_their_own_old_progress(start, state, journal, lists, comes):
    rows = [("a", "a", 100, 50, "width", "oak"), ("a (2)", "a", 100, 50, "length", "oak"),
            ("a", "a", 50, 100, "width", "oak"), ("a (3)", "a", 100, 50, "length", "ash"),
            ("a (4)", "a", 100, 50, "length", "ash"),
            ("b (5)", "b (5)", 100, 50, "", "oak"), ("b (1)", "b (1)", 100, 50, "", "ash")]
    text = "id,length,width,grain,decor,quantity\n" + "".join(",".join(map(str, row[1:])) + ",30\n" for row in rows)
    take_sample(journal, 2 if comes == "from format 2" else 3)
    query(journal, "DELETE FROM unplanned")
    for cut, (key, _, length, width, _, _) in enumerate(rows, 1):
        query(journal, f"INSERT INTO progress VALUES (NULL, 'doors', '{key}', {length}e6, {width}e6, 0, {cut})")
    if comes == "from format 2":
        query(journal, f"UPDATE cutlists SET content = x'{text.encode().hex()}'")
    daemon = start(state, lists.save(doors=text) if comes == "at the start" else lists.save())
    if comes == "later":
        lists.save(doors=text)
    eventually(lambda: len(counts(daemon, "doors") or []) == len(rows))
    assert counts(daemon, "doors", "cut") == [(cut,) for cut in range(1, len(rows) + 1)]


def test_a_file_that_returns_among_boards_does_not_start_its_old_order_again(start, state, journal, lists):
    take_sample(journal, 3)
    daemon = start(state, lists.save(), "--keep-days=36500", "--time-limit-ms=5")
    for number in range(300):
        daemon.push(board(number))
        if number == 100:
            (lists.path / "draft").write_text(HEADER + "door,100,50,30,oak,20\n")
            (lists.path / "draft").rename(lists.path / "doors.csv")
    eventually(lambda: daemon.status()["counters"]["planned"] == 301)
    eventually(lambda: counts(daemon, "doors", "thickness") == [(20,)])
    assert sum(made(*daemon.fetch_all()[4:]).values()) == 18
    assert counts(daemon, "doors", "reserved", "cut") == [(26, 4)]


def test_a_journal_of_version_4_is_taken_up(start, state, journal, lists):
    take_sample(journal, 4)
    daemon = start(state, lists.save(), "--keep-days=36500")
    daemon.settle()
    plans = daemon.fetch_all()
    assert [made(one) for one in plans] == [
        {"rush/lid": 1, "doors/door": 3}, {"doors/door": 4}, {"rush/lid": 1, "doors/door": 3}]
    assert (plans[2]["board"]["material"], plans[2]["pieces"][1]["columns"]) == ("OAK", {"customer": "K-17"})
    assert counts(daemon, "rush", "remade", "reserved", "cut") == [(1, 1, 1)] and daemon.order("rush")["priority"] == 2
    assert daemon.ask({"op": "remake", "cutlist": "rush", "piece": "lid", "request_id": "r1"})["duplicate"]
