"""Several orders at once: who goes first, who fills the rest, and pieces that are made again."""
import random
import time
from collections import Counter

import pytest

from harness import board, code, eventually, hard_job, lines, solve
from verify import verify

HEADER = "id,length,width,quantity\n"

# A board holds four doors.
DOORS = HEADER + "door,100,50,{}\n"


def made(*plans):
    return Counter(f"{placed['cutlist']}/{placed['piece']}" for plan in plans for placed in plan["placements"])


def verify_shared(job, plan, **context):
    """The checker knows a piece by its id alone."""
    pieces = [{**piece, "id": f"{piece['cutlist']}/{piece['id']}"} for piece in plan["pieces"]]
    placements = [{**placed, "piece": f"{placed['cutlist']}/{placed['piece']}"} for placed in plan["placements"]]
    verify(job, {**plan, "pieces": pieces, "placements": placements}, pieces=pieces, **context)


def plan(daemon, name, **fields):
    """With time enough for a slow machine. Most of these searches end at once, by a proof."""
    job = board(name, **{"time_limit_ms": 4000, **fields})
    answer = daemon.plan(job)
    verify_shared(job, answer)
    return answer


def ranks(daemon):
    orders = daemon.status()["orders"]
    return sorted(orders, key=lambda name: orders[name]["rank"])


def add(daemon, lists, name, text):
    lists.save(**{name: text})
    eventually(lambda: name in daemon.status()["orders"])


def set_priority(daemon, name, priority):
    return daemon.ask({"op": "set_priority", "cutlist": name, "priority": priority})


def remake(daemon, name, piece, count, **fields):
    return daemon.ask({"op": "remake", "cutlist": name, "piece": piece, "count": count, **fields})


def row(daemon, name, *keys):
    return tuple(daemon.order(name)["pieces"][0][key] for key in keys)


def test_the_older_list_goes_first_and_the_next_fills_the_rest(start, state, lists):
    flags = state, lists.save(old=DOORS.format(6))
    daemon = start(*flags)
    add(daemon, lists, "new", DOORS.format(3))
    assert daemon.status()["stations"]["saw-1"]["cutlists"] == ["old", "new"]
    assert made(plan(daemon, "a")) == {"old/door": 4}

    lists.save(old=DOORS.format(7))
    eventually(lambda: row(daemon, "old", "ordered") == (7,))
    daemon.kill()
    daemon = start(*flags)
    assert ranks(daemon) == ["old", "new"]
    assert [made(plan(daemon, name)) for name in "bc"] == [{"old/door": 3, "new/door": 1}, {"new/door": 2}]
    assert "the order is complete" in plan(daemon, "d")["note"]


@pytest.mark.parametrize("time_limit_ms", [0, 4000])
def test_a_lower_order_never_displaces_a_higher_however_small(start, lists, time_limit_ms):
    daemon = start(lists.save(big=HEADER + "top,200,100,5\n", rush=HEADER + "chip,3,2,1\n"))
    assert set_priority(daemon, "rush", 1) == {"ok": True}
    assert [made(plan(daemon, name, time_limit_ms=time_limit_ms)) for name in "ab"] == [
        {"rush/chip": 1}, {"big/top": 1}]


def test_a_priority_outlasts_a_crash_and_a_withdrawal(start, state, lists):
    flags = state, lists.save(a=DOORS.format(9), b=DOORS.format(9), c=DOORS.format(9))
    daemon = start(*flags)
    assert set_priority(daemon, "c", 2)["ok"] and set_priority(daemon, "a", -1)["ok"]
    assert code(set_priority(daemon, "d", 1)) == "unknown_cutlist"
    assert set_priority(daemon, "a", 1.5)["error"]["field"] == "priority"
    daemon.kill()
    daemon = start(*flags)
    assert ranks(daemon) == ["c", "b", "a"] and daemon.order("c")["priority"] == 2

    (lists.path / "c.csv").unlink()
    eventually(lambda: ranks(daemon) == ["b", "a"])
    assert made(plan(daemon, "first")) == {"b/door": 4}
    daemon.stop()
    daemon = start(*flags)
    add(daemon, lists, "c", DOORS.format(9))
    assert made(plan(daemon, "second")) == {"c/door": 4}


def test_a_job_a_station_and_the_line_may_name_lists(start, lists, config):
    flag = lists.save(**{name: DOORS.format(2) for name in ("a", "b", "c", "d, e")})
    daemon = start(flag, config("[daemon]\ncutlist = a, b\n[station one]\n[station two]\ncutlist = d, e\n"))
    stations = daemon.status()["stations"]
    assert [(stations[name]["cutlist"], stations[name]["cutlists"]) for name in ("one", "two")] == [
        (None, ["a", "b"]), ("d, e", ["d, e"])]
    assert made(plan(daemon, 1, station="one")) == {"a/door": 2, "b/door": 2}
    assert made(plan(daemon, 2)) == {"d, e/door": 2}
    assert made(plan(daemon, 3, cutlist="c")) == {"c/door": 2}


def test_a_bad_file_does_not_stop_the_other_orders(start, lists):
    daemon = start(lists.save(bad="what,is\nthis,file\n", good=DOORS.format(4)))
    assert made(plan(daemon, "a")) == {"good/door": 4} and daemon.order("bad")["error"]


def test_a_saw_has_no_more_orders_open_than_its_cap(start, lists, config):
    flag = lists.save(**{name: DOORS.format(count) for name, count in zip("abcd", (1, 1, 1, 5))})
    daemon = start(flag, config("[daemon]\nmax-open-orders = 1\n[station saw-1]\nmax_open_orders = 2\n"))
    assert made(plan(daemon, 1)) == {"a/door": 1, "b/door": 1}
    assert "max-open-orders" not in plan(daemon, 2, board={"length": 9, "width": 9})["note"]
    daemon.ack(1, "rejected")
    assert "max-open-orders" in plan(daemon, 3, board={"length": 9, "width": 9})["note"]
    assert [made(plan(daemon, name)) for name in (4, 5)] == [{"a/door": 1, "b/door": 1}, {"c/door": 1, "d/door": 3}]


def test_pieces_with_no_quantity_wait_for_every_order(start, lists):
    daemon = start(lists.save(a=DOORS.format(1) + "block,100,25,\n", b=DOORS.format(2)))
    assert made(plan(daemon, 1)) == {"a/door": 1, "b/door": 2, "a/block": 2}


def test_two_orders_stacks_of_one_name_do_not_wait_for_each_other(start, lists):
    header = "id,length,width,quantity,stack\n"
    daemon = start(lists.save(a=header + "top,150,100,3,1\n", b=header + "lid,50,60,1,1\nrim,50,40,1,1\n"))
    answer = plan(daemon, 1)
    assert made(answer) == {"a/top": 1, "b/lid": 1, "b/rim": 1}
    assert {placed["stack"] for placed in answer["placements"]} == {"1", "b/1"}


def test_a_plan_of_several_orders_is_a_job_with_the_same_answer(start, lists):
    answer = plan(start(lists.save(a=HEADER + "door,90,40,1\n", b=HEADER + "door,200,100,1\nrail,200,60,1\n")), 1)
    status, (again,) = solve(lines([answer]))
    assert status == 0 and made(again) == made(answer) == {"a/door": 1, "b/rail": 1}


def test_many_long_lists_leave_a_plan_small(start, lists):
    rows = "".join(f"p{n},{20 + n % 50},{10 + n % 31},2\n" for n in range(200))
    daemon = start(lists.save(**{f"order-{n:02}": HEADER + rows for n in range(30)}))
    answer = plan(daemon, 1, time_limit_ms=200)
    assert answer["placements"] and len(answer["pieces"]) <= 800


def test_a_recovered_job_has_the_orders_that_were_open_to_it(start, state, lists):
    job = hard_job("slow", time_limit_ms=600000)
    rows = "".join(f"{n},{piece['length']},{piece['width']},9\n" for n, piece in enumerate(job.pop("pieces")))
    flag = lists.save(a=DOORS.format(1), b=HEADER + rows, c=DOORS.format(1), d=DOORS.format(1))
    daemon = start(state, flag, "--cutlist=a,b,d", "--max-open-orders=2")
    daemon.submit(job)
    daemon.kill()
    start(state, flag).stop()
    answer, = start(state, flag).fetch_all()
    assert {piece["cutlist"] for piece in answer["pieces"]} == {"a", "b"} and made(answer)["a/door"] == 1


def test_a_remake_is_cut_once_more_and_counted_apart(start, state, lists):
    flags = state, lists.save(doors=DOORS.format(4) + "block,9,9,\n")
    daemon = start(*flags)
    plan(daemon, "a")
    daemon.ack(1)
    assert remake(daemon, "doors", "door", 2, request_id="r1") == {"ok": True, "duplicate": False}
    daemon.kill()

    daemon = start(*flags)
    assert remake(daemon, "doors", "door", 2, request_id="r1") == {"ok": True, "duplicate": True}
    assert code(remake(daemon, "doors", "door", 3, request_id="r1")) == "duplicate_id"
    assert remake(daemon, "doors", "door", 1)["ok"]
    assert row(daemon, "doors", "ordered", "remade", "cut", "left") == (4, 3, 4, 3)
    assert not daemon.order("doors")["complete"]
    assert [made(plan(daemon, name))["doors/door"] for name in "bc"] == [3, 0]
    for reply, field in [(remake(daemon, "lids", "door", 1), "cutlist"), (remake(daemon, "doors", "lid", 1), "piece"),
                         (remake(daemon, "doors", "block", 1), "piece"), (remake(daemon, "doors", "door", 0), "count")]:
        assert reply["error"]["field"] == field
    assert daemon.ask({"op": "restart_order", "cutlist": "doors"})["ok"]
    assert row(daemon, "doors", "remade", "left") == (0, 4)


def test_a_remake_of_a_variable_part_adds_pieces_of_the_largest_size(start, lists):
    daemon = start(lists.save(blocks="id,length,max_length,width,quantity\nblock,30,80,50,160\n"))
    plan(daemon, "a")
    assert remake(daemon, "blocks", "block", 1)["ok"]
    assert row(daemon, "blocks", "ordered", "remade", "left") == (160, 80, 80)
    assert made(plan(daemon, "b")) == {"blocks/block": 1}


def test_kills_edits_priorities_and_remakes_leave_every_quantity_met_exactly(start, state, lists):
    dice, results, remade = random.Random(7), {}, Counter()
    sizes = {"stile": "130,21", "rail": "57,23", "slat": "83,13"}
    ordered = {(name, piece, thickness): dice.randint(4, 12)
               for name in "abc" for piece in sizes for thickness in (20, 27)}

    def save(name):
        """Rows keep their identity through a change of order, though "rail (2)" may become "rail"."""
        rows = [f"{piece},{sizes[piece]},{count},{thickness}\n"
                for (owner, piece, thickness), count in ordered.items() if owner == name]
        dice.shuffle(rows)
        return lists.save(**{name: "id,length,width,quantity,thickness\n" + "".join(rows)})

    def identity(name, piece):
        return name, piece["id"].split()[0], piece["thickness"]

    def submit(daemon, name):
        size = {"length": 200, "width": 100, "thickness": dice.choice((20, 27))}
        assert daemon.submit(board(name, board=size, cutlist=dice.choice((None, None, None, "b"))))["ok"]

    def saw_up(daemon, reject_share):
        plans = daemon.fetch_all("x") + daemon.fetch_all("y")
        for one in plans:
            result = results.setdefault(one["id"], "rejected" if dice.random() < reject_share else "cut")
            assert daemon.ack(one["seq"], result, one["station"])["ok"]
        return plans

    for name in "abc":
        flag = save(name)
    flags = state, flag, "--workers=4", "--station=x", "--station=y", "--time-limit-ms=30", "--max-open-orders=2"
    for shift in range(8):
        daemon = start(*flags)
        saw_up(daemon, 0.4)
        name = dice.choice("abc")
        piece = dice.choice(daemon.order(name)["pieces"])
        for number in range(3):
            submit(daemon, f"{shift}-{number}")
            assert remake(daemon, name, piece["id"], 2, request_id=shift)["duplicate"] == (number > 0)
            assert set_priority(daemon, dice.choice("abc"), dice.randint(-1, 1))["ok"]
        remade[identity(name, piece)] += 2
        ordered[dice.choice(list(ordered))] += 1
        for name in "abc":
            save(name)
        time.sleep(dice.uniform(0, 0.03))
        daemon.kill()

    daemon = start(*flags)
    saw_up(daemon, 0)
    for number in range(90):
        submit(daemon, number)
        if number % 3 == 0:
            daemon.settle()
    daemon.settle()
    plans, cut = saw_up(daemon, 0), Counter()
    assert len(plans) == 8 * 3 + 90
    for one in (one for one in plans if results[one["id"]] == "cut"):
        pieces = {(piece["cutlist"], piece["id"]): piece for piece in one["pieces"]}
        assert all(piece["thickness"] == one["board"]["thickness"] for piece in pieces.values())
        cut.update(identity(placed["cutlist"], pieces[placed["cutlist"], placed["piece"]])
                   for placed in one["placements"])
    assert cut == Counter(ordered) + remade
    assert cut == {identity(name, piece): piece["cut"] for name in "abc" for piece in daemon.order(name)["pieces"]}


def test_an_order_lingers_over_its_large_pieces_only_for_one_of_its_own_priority(start, lists):
    def premium(name, **fields):
        rail, stile = daemon.plan(board(name, board={"length": 900, "width": 50}, **fields))["pieces"][:2]
        return stile["value"] / 800 / (rail["value"] / 100)

    rows = HEADER + "rail,100,50,900\nstile,800,50,900\n"
    daemon = start(lists.save(a=rows, b=rows))
    alone, among_equals = premium(1, cutlist="a"), premium(2)
    set_priority(daemon, "a", 1)
    assert 1 < among_equals < 0.8 * alone and premium(3) == pytest.approx(alone, rel=0.02)


def test_a_remake_that_would_make_nothing_is_refused(start, lists):
    daemon = start(lists.save(doors=DOORS.format(4)))
    plan(daemon, "a")
    lists.save(doors=DOORS.format(2))
    eventually(lambda: row(daemon, "doors", "ordered") == (2,))
    assert "raise its quantity" in remake(daemon, "doors", "door", 1)["error"]["message"]
