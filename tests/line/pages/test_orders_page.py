"""The orders, and the upload of a cut list."""
from itertools import permutations, product

import pytest
from selenium.webdriver.common.keys import Keys

from chromium import PASSWORD, PIECE
from harness import board, eventually
from workbooks import sheet, workbook


@pytest.fixture
def manager(page):
    page.log_in("manager")
    return page


def ranking(daemon):
    orders = daemon.status()["orders"]
    return sorted(orders, key=lambda name: orders[name]["rank"])


def rows(daemon, name, *fields):
    return [tuple(piece.get(field) for field in fields) for piece in daemon.order(name)["pieces"]]


def test_without_a_login_it_shows_the_progress(daemon, page, lists):
    daemon.plan(board("first", station="a"))
    daemon.plan(board("second", station="a"))
    daemon.ack(1, station="a")
    page.open("orders", open="doors")
    page.shows("main", "2 of 5 pieces cut", "Log in to change the orders")
    assert page.rows("order") == [[PIECE, "100 × 100", "", "5", "0", "2", "2", "1", ""]]
    assert page.each("[data-changes]") == []
    lists.save(broken="id,length,width\nrail,long,40\n")
    page.shows(".order:last-child", "broken", "file not read", "row 2")
    page.assert_text_stayed_text()


def test_a_file_that_was_never_read_takes_no_turn(start, lists, visit, users):
    daemon = start("--station=a", lists.save(broken="id,length,width\nrail,long,40\n"))
    lists.save(stock="id,length,width\nslat,90,30\n")
    page = visit(daemon, users)
    page.log_in("manager")
    page.shows("main", "stock", "broken")
    assert page.each(".rank, .order h2 bdi") == ["1", "stock", "–", "broken"]
    assert page.each(".order button:enabled") == ["Pieces ▾", "Withdraw", "Withdraw"] and not page.each(".hindrance")
    lists.save(stairs="id,length,width,quantity\ntread,90,30,5\n")
    page.shows(".order:first-child .hindrance", "never ends")


def test_pieces_that_the_latest_boards_cannot_give_are_named(daemon, lists, manager, tmp_path):
    rows = ["id,length,width,quantity,material,rotate", "exact,189.7,100,99,OAK,no", "in the trim,189.8,100,1,oak,no",
            "upright,20,150,1,oak,no", "shelf,20,20,1,ash,no"]
    lists.save(doors="\n".join(rows))
    manager.shows("main", "0 of 102 pieces cut")
    for number in range(5):
        daemon.plan(board(number, board={"length": 200, "width": 100, "material": "oak"},
                          saw={"trim": {"left": 10.1, "right": 0.2}}))
    wanted = ["Too large for the last 5 boards: in the trim, 189.8 × 100.",
              "Too large for the last 5 boards, unless turned: upright, 20 × 150.",
              "Waits for a material that was not among the last 5 boards: ash."]
    manager.shows(".order", "pieces too large")
    assert manager.each(".hindrance") == wanted

    (tmp_path / "new.csv").write_text("\n".join([*rows, "may turn,20,150,1,oak,yes"]))
    manager.upload(tmp_path / "new.csv")
    manager.shows(".verdict", "Check these points")
    assert manager.each(".hindrance") == wanted
    manager.open()
    manager.shows(".orders", "pieces too large")


def test_a_move_gives_the_wanted_order_whatever_the_priorities_and_ages(page):
    """Among equal priorities the older list goes first, and the page does not know the ages."""
    def ranked(priorities):
        return sorted(priorities, key=lambda age: (-priorities[age], age))

    lines = [dict(enumerate(priorities)) for priorities in product([-2, 0, 1, 2], repeat=4)]
    cases = [(line, start, end) for line in lines for start, end in permutations(range(4), 2) if end < start]
    page.open()
    changes = page.browser.execute_async_script(
        """const [cases, reply] = arguments;
        import("./orders.js").then(({ promotion }) => reply(cases.map((one) => promotion(...one))));""",
        [[[[age, {"priority": line[age]}] for age in ranked(line)], start, end] for line, start, end in cases])
    for (line, start, end), changed in zip(cases, changes, strict=True):
        wanted = ranked(line)
        wanted.insert(end, wanted.pop(start))
        assert ranked(line | dict(changed)) == wanted


def test_reordering_and_withdrawing(daemon, lists, manager):
    for name in "shelves", "stairs":
        lists.save(**{name: "id,length,width,quantity\ntread,90,30,5\n"})
        manager.shows("main", name)
    for action, name, wanted in [("earlier", "stairs", ["doors", "stairs", "shelves"]),
                                 ("first", "shelves", ["shelves", "doors", "stairs"]),
                                 ("later", "doors", ["shelves", "stairs", "doors"])]:
        manager.press(action, order=name)
        eventually(lambda: manager.each("body:not(.acting) .order h2 bdi") == wanted)
        assert ranking(daemon) == wanted
    manager.double_tap("[data-action=earlier][data-order=doors]")
    manager.shows("body:not(.acting) #news", "doors is now no. 2")
    assert ranking(daemon) == ["shelves", "doors", "stairs"]

    for choice, left in ("", 3), ("withdraw", 2):
        manager.press("withdraw", order="shelves")
        manager.answer(choice)
        eventually(lambda: len(manager.each("body:not(.acting) .order")) == left)
    assert ranking(daemon) == ["doors", "stairs"]


def test_a_remake_that_is_tried_again_counts_once_and_can_be_taken_back(daemon, manager):
    manager.press("toggle")
    manager.lose_next_answer("api/remake")
    manager.press("remake")
    manager.type("[name=count]", "3", Keys.ENTER)
    manager.shows("dialog", "Only 0 of", "have been cut")
    manager.answer("more")
    manager.answer("retry")
    manager.shows("#news", "3 pieces will be made again")
    manager.shows("main", "0 of 8 pieces cut")
    assert rows(daemon, "doors", "ordered", "remade", "left") == [(5, 3, 8)]
    manager.press("take-back")
    manager.answer("take-back")
    manager.shows("main", "0 of 5 pieces cut", "Given a remake by manager on")
    manager.assert_text_stayed_text()


def test_a_long_list_is_shown_in_part_and_searched(daemon, lists, manager, tmp_path):
    lists.save(**{f"order-{number}": "id,length,width,quantity\nrail,60,40,1\n" for number in range(20)})
    eventually(lambda: len(manager.each(".order")) == 21)
    rows = "".join(f"Part {number},{1000 + number},40,1\n" for number in range(150))
    (tmp_path / "long.csv").write_text("id,length,width,quantity\n" + rows)
    manager.upload(tmp_path / "long.csv")
    manager.shows(".understood", "Show all 150")
    assert len(manager.rows("understood")) == 100
    manager.press("show-all")
    assert len(manager.rows("understood")) == 150
    manager.tap(".upload form .primary")
    manager.shows(".order:last-child", "long")
    assert manager.each(".order:last-child", "scrollY > 0 && e.getBoundingClientRect().bottom <= innerHeight") == [True]

    manager.press("toggle", order="long")
    assert len(manager.rows("order")) == 100
    for sought in "part 149", "1149 x 40", "1149x40":
        manager.type("[data-action=seek]", sought)
        assert [row[0] for row in manager.rows("order")] == ["Part 149"]
    manager.press("remake")
    manager.answer("remake")
    manager.shows(".order:last-child", "0 of 151 pieces cut")


def test_columns_that_are_not_understood_are_named_on_the_page(daemon, manager, tmp_path):
    file = tmp_path / "odd.csv"
    file.write_text(f"Thing;First;Second;Lot;{PIECE}\n{PIECE};600;40;4;{PIECE}\n")
    manager.upload(file)
    manager.shows(".verdict", "cannot be used", "length")
    assert "-column" not in manager.each(".verdict")[0]
    assert manager.each(".headings th")[1:] == ["First", "Second", "Lot", PIECE]
    assert manager.each(".upload form .primary:disabled")
    for letter, role in zip("ACBCD", ["id", "length", "length", "width", "quantity"]):
        manager.choose(letter, role)
    manager.type("[name=default-material]", "ash", Keys.TAB)
    manager.shows(".upload:not(.reading) .groups", "ash: 1 row, 4 pieces")
    assert manager.rows("understood")[0][:3] == [PIECE, "600 × 40", "4"] and "odd" not in daemon.status()["orders"]
    manager.assert_text_stayed_text()

    file.write_text("saved again meanwhile")
    manager.tap(".upload form .primary")
    manager.shows(".order-list", "odd", "ash")
    assert rows(daemon, "odd", "id", "length", "width", "ordered", "material") == [(PIECE, 600, 40, 4, "ash")]


def test_a_wrong_reading_is_corrected(daemon, manager, tmp_path):
    file = tmp_path / "turned.csv"
    file.write_text("name,length,width,price\nrail,2 in,10 in,3\n")
    manager.upload(file)
    manager.shows(".verdict", "inches", "no limit")
    assert "default-quantity" not in manager.each(".verdict")[0]
    for name, value in [("B", "width"), ("C", "length"), ("D", "ignore"), ("unit", "mm"), ("default-quantity", "1")]:
        manager.choose(name, value)
    manager.tap(".upload form .primary")
    manager.shows(".order-list", "turned")
    assert rows(daemon, "turned", "length", "width", "ordered") == [(254, 50.8, 1)]


@pytest.mark.parametrize("source, name, content", [
    ("captions", "sections.csv", b"name,length,width,qty\noak\nrail,600,40,2\nash\nslat,500,30,3\n"),
    ("sheets", "tabs.xlsx", workbook({
        material: sheet(["name", "length", "width", "qty"], row)
        for material, row in [("oak", ["rail", 600, 40, 2]), ("ash", ["slat", 500, 30, 3])]})),
], ids=["captions", "sheets"])
def test_materials_outside_the_columns_are_read_on_request(daemon, manager, tmp_path, source, name, content):
    file = tmp_path / name
    file.write_bytes(content)
    manager.upload(file)
    manager.shows(".verdict", "ash", "say below where the materials are")
    manager.choose("material-from", source)
    manager.shows(".upload:not(.reading) .groups", "oak: 1 row", "ash: 1 row")
    manager.tap(".upload form .primary")
    manager.shows(".order-list", file.stem)
    assert rows(daemon, file.stem, "id", "material") == [("rail", "oak"), ("slat", "ash")]


def test_an_upload_and_its_corrections_outlast_a_login(daemon, manager, tmp_path):
    (tmp_path / "odd.csv").write_text("name,first,second\nrail,600,40\n")
    manager.upload(tmp_path / "odd.csv")
    manager.choose("B", "length")
    manager.find(".upload:not(.reading)")
    manager.lose_login()
    manager.choose("C", "width")
    manager.answer("")
    manager.shows(".verdict", "has not been read")
    manager.press("read-again")
    manager.type("dialog [name=password]", PASSWORD, Keys.ENTER)
    manager.tap(".upload form .primary")
    manager.shows(".order-list", "odd")
    assert rows(daemon, "odd", "length", "width") == [(600, 40)]


def test_a_file_that_is_no_list_is_refused_in_words(manager, tmp_path):
    for name, content, words in [("empty.csv", b"", "empty"), ("large.csv", b"1,2\n" * 2**20, "too large"),
                                 ("old.xls", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600), ".xlsx")]:
        (tmp_path / name).write_bytes(content)
        manager.upload(tmp_path / name)
        manager.shows(".verdict", "cannot be used", words)
        manager.press("cancel-upload")
    manager.assert_text_stayed_text()


def test_a_list_that_would_make_the_line_refuse_boards_is_warned_of(daemon, lists, manager, tmp_path):
    lists.save(stairs="id,length,width,quantity,material\ntread,90,30,5,Oak\n")
    manager.shows("main", "stairs")
    for material, demands in ("OAK", 0), ("ash", 1):
        (tmp_path / "new.csv").write_text(f"id,length,width,quantity,material\nrail,60,40,9,{material}\n")
        manager.upload(tmp_path / "new.csv")
        manager.shows(".upload:not(.reading) .groups", material)
        assert [text.count("does not say its material") for text in manager.each(".demand")] == [1] * demands
        manager.press("cancel-upload")


def test_an_orders_rows_are_fetched_only_when_they_have_changed(daemon, lists, page):
    def fetched():
        return page.browser.execute_script("""return performance.getEntriesByType("resource")
            .map((entry) => new URL(entry.name).searchParams.get("cutlist")).filter(Boolean).sort()""")

    lists.save(stairs="id,length,width,quantity\ntread,900,300,7\n")
    eventually(lambda: "stairs" in page.monitor.json("api/line")["status"]["orders"])
    page.open("orders")
    page.shows("main", "0 of 5 pieces cut", "0 of 7 pieces cut")
    daemon.ask({"op": "remake", "cutlist": "stairs", "piece": "tread"})
    page.shows("main", "0 of 5 pieces cut", "0 of 8 pieces cut")
    assert fetched() == ["doors", "stairs", "stairs"]
    page.open("saw", station="a")
    page.shows("main", "No board is waiting")
    assert fetched() == []
