"""Changes to running orders, by one manager and by two."""
import pytest
from selenium.webdriver.common.keys import Keys

from harness import board, eventually

STILES = "id,length,width,quantity\nstile,100,30,{}\n"
BEN = {"on_behalf_of": {"name": "ben", "role": "operator"}}


@pytest.fixture
def flags(lists):
    return ["--station=a", lists.save()]


@pytest.fixture
def manager(page):
    page.log_in("manager")
    return page


@pytest.fixture
def offer(manager, tmp_path):
    """Uploads a file, and asks for it to go on the line."""
    def offer_one(name, text, press=True):
        (tmp_path / f"{name}.csv").write_text(text)
        manager.upload(tmp_path / f"{name}.csv")
        manager.find(".upload:not(.reading)")
        if press:
            manager.tap(".upload form .primary")
    return offer_one


def put(daemon, name, text, **fields):
    assert daemon.ask({"op": "put_cutlist", "cutlist": name, "content": text, "replace": True, **fields})["ok"]


def cut_six(daemon, **stock):
    daemon.ack(daemon.plan(board("one", board={"length": 200, "width": 100, **stock}))["seq"], station="a")


def counts(daemon, name="doors"):
    return [(row["cut"], row["left"]) for row in daemon.order(name)["pieces"]]


def test_a_replacement_starts_from_the_orders_settings_and_shows_each_rows_fate(daemon, manager, offer):
    put(daemon, "doors", STILES.format(8) + "rail,900,30,2\nslat,950,30,2\n", settings={"default-material": "oak"})
    cut_six(daemon, material="oak")
    offer("doors", STILES.format(10) + "rail,910,30,2\npeg,999,30,1\n", press=False)
    assert manager.each("[name=default-material]", "e.value") == ["oak"]
    manager.type("[name=name]", "a/b", Keys.ENTER)
    manager.find(".upload:not(.reading) [name=default-material]:not([value])")
    manager.tap(".upload form .primary")
    manager.shows("dialog", "Could not put the list on the line", "“Name of the order” must not")
    manager.answer("")
    manager.type("[name=name]", "doors", Keys.ENTER)
    manager.shows(".upload:not(.reading)", "with the settings of doors")
    manager.tap(".upload form .primary")
    manager.shows("dialog", "Replace doors?")
    assert [manager.each(f".fate.{kind} li") for kind in ("kept", "again", "gone", "added")] == [
        ["stile, 100 × 30, oak: 6 of 10 cut or planned"], ["rail, 910 × 30, oak (was 900 × 30, oak)"],
        ["slat, 950 × 30, oak"], ["peg, 999 × 30, oak"]]
    manager.answer("replace")
    manager.shows(".order", "Replaced by manager on")
    assert counts(daemon) == [(6, 4), (0, 2), (0, 1)]


@pytest.mark.parametrize("is_withdrawn, quantity, choice, wanted, rank", [
    (False, 6, "afresh", (0, 6), 2), (True, 8, "afresh", (0, 8), 2), (True, 8, "replace", (6, 2), 1)])
def test_a_repeat_is_asked_about_first(daemon, manager, offer, is_withdrawn, quantity, choice, wanted, rank):
    put(daemon, "doors", STILES.format(6))
    cut_six(daemon)
    put(daemon, "later", STILES.format(1))
    if is_withdrawn:
        daemon.ask({"op": "withdraw", "cutlist": "doors"})
    version = daemon.status()["orders_version"]
    offer("doors", STILES.format(quantity))
    manager.shows("dialog", "A new order, or go on?")
    assert daemon.status()["orders_version"] == version and len(manager.each("button[value=replace]")) == is_withdrawn
    manager.answer(choice)
    manager.shows("#news", "doors is on the line")
    assert (counts(daemon), daemon.order("doors")["rank"]) == ([wanted], rank)


def test_a_copy_of_a_running_order_is_asked_about(daemon, manager, offer):
    put(daemon, "two", STILES.format(8))
    manager.shows("main", "two")
    offer("two", STILES.format(8))
    manager.shows("dialog", "is on the line already", "another name")
    manager.answer("")
    manager.press("cancel-upload")
    offer("two (1)", STILES.format(9))
    manager.answer("change")
    manager.answer("replace")
    manager.shows("#news", "two is on the line")
    assert list(daemon.status()["orders"]) == ["two"] and counts(daemon, "two") == [(0, 9)]


@pytest.mark.parametrize("meanwhile, word", [
    ({"op": "withdraw"}, "withdrawn"),
    ({"op": "put_cutlist", "content": STILES.format(3), "replace": True}, "replaced")])
def test_a_manager_does_not_undo_another_without_a_word(daemon, manager, offer, meanwhile, word):
    put(daemon, "doors", STILES.format(8))
    offer("doors", STILES.format(10))
    manager.shows("dialog", "Replace doors?")
    assert daemon.ask({"cutlist": "doors", **meanwhile, **BEN})["ok"]
    before = daemon.status()["orders"]
    manager.answer("replace")
    manager.shows("dialog", f'"doors" was {word} by ben meanwhile')
    assert daemon.status()["orders"] == before


def test_a_card_that_has_just_moved_takes_no_click(daemon, manager):
    for name in "doors", "stairs":
        put(daemon, name, STILES.format(8))
    manager.await_button("[data-action=first][data-order=stairs]")
    manager.browser.execute_script("const held = performance.now(); performance.now = () => held")
    daemon.ask({"op": "set_priority", "cutlist": "stairs", "priority": 1, **BEN})
    manager.shows(".order:first-child", "stairs", "Moved by ben")
    assert manager.each(".order [data-changes]:enabled") == []
    manager.browser.execute_script("delete performance.now")
    manager.await_button("[data-action=first][data-order=doors]")


def test_an_order_that_goes_on_cutting_is_not_called_finished(daemon, manager):
    put(daemon, "doors", STILES.format(6) + "peg,900,10,\n")
    cut_six(daemon)
    manager.shows(".order", "6 of 6 pieces cut", "still cutting 1 row with no quantity")


def test_two_columns_make_one_material_and_a_bad_setting_can_be_put_right(manager, offer):
    offer("doors", "id,length,width,quantity,first,second\nstile,100,30,8,MDF,white\n", press=False)
    manager.choose("E", "material")
    manager.choose("F", "joined")
    manager.shows(".upload:not(.reading) .groups", "MDF white")
    for name, bad, words in ("header-row", "99", "Headings in row"), ("default-thickness", "thin", "If no thickness"):
        manager.type(f"[name={name}]", bad, Keys.TAB)
        manager.shows(".verdict", "cannot be used", words)
        assert name not in manager.each(".verdict")[0]
        manager.press("forget-settings")
        manager.shows(".upload:not(.reading) .verdict", "The list was read")


def test_several_files_are_opened_in_turn(daemon, manager, tmp_path):
    for name in "abc":
        (tmp_path / f"{name}.csv").write_text(STILES.format(1))
    manager.upload("\n".join(str(tmp_path / f"{name}.csv") for name in "abc"))
    manager.shows(".upload:not(.reading)", "Next: b.csv, c.csv")
    manager.press("cancel-upload")
    for name in "bc":
        manager.shows(".upload:not(.reading) .title", f"list{name}.csv")
        manager.tap(".upload form .primary")
    eventually(lambda: list(daemon.status()["orders"]) == ["b", "c"])
    manager.assert_text_stayed_text()


def test_rows_that_are_skipped_for_one_reason_take_one_line(manager, offer):
    offer("doors", "Kitchen\n" + STILES.format(8) + "hinge,,,4\nrail,90,30,1\nknob,,,2\npeg,9,9,1\n", press=False)
    assert manager.each(".remarks li") == ["Row 4 has no size, so it is skipped (likewise row 6).",
                                           "Row 1 is above the header."]
