"""Spoilt pieces, rejected boards and their labels, at a saw's screen and on a board's page."""
import pytest
from selenium.webdriver.support.select import Select

from harness import board, eventually, job


@pytest.fixture
def flags(lists):
    return ["--station=a", "--station=b", lists.save(doors="id,length,width,quantity\ndoor,100,100,40\n")]


def plank(name):
    """Four doors in a row, and one step."""
    return board(name, station="a", board={"length": 400, "width": 100})


def place_at(plan, x):
    return [placed["x"] for placed in plan["placements"]].index(x)


def test_a_spoilt_piece_is_tapped_or_scanned_and_it_alone_is_made_again(daemon, page):
    plan = daemon.plan(plank("one"))
    page.log_in("saw-a")
    page.press("show-pieces")
    for x in 0.1, 0.6:
        page.point_at(".close-up", x, 0.5)
        page.press("spoil")
    page.press("unspoil")
    page.browser.refresh()
    page.shows(".controls", "Spoilt: 1")
    page.press("done")
    page.shows("#news", "1 piece will be made again")
    assert daemon.lookup("one")["spoilt"] == [place_at(plan, 0)]

    page.scan("one#4")
    page.shows(".about", "Cut on", "door 100 × 100", "1 piece marked as spoilt")
    assert page.each(".fence") == []
    page.press("spoil")
    page.answer("spoil")
    page.shows(".about", "2 pieces marked as spoilt")
    assert daemon.lookup("one")["spoilt"] == sorted([place_at(plan, 0), place_at(plan, 300)])
    assert daemon.order("doors")["pieces"][0]["cut"] == 2
    page.assert_text_stayed_text()


def test_a_mark_counts_although_the_saws_driver_answers_for_the_board(daemon, page):
    daemon.plan(plank("one"))
    page.log_in("saw-a")
    page.scan("one#1")
    page.press("spoil")
    daemon.ack(1, station="a")
    page.shows("#news", "1 piece will be made again")
    assert daemon.order("doors")["pieces"][0]["cut"] == 3


def test_a_spare_board_that_was_put_back_can_be_planned_again(daemon, page):
    daemon.plan(board("all", station="b", board={"length": 4000, "width": 100}))
    daemon.plan(plank("spare"))
    daemon.ack(1, station="a"), daemon.ack(1, station="b", spoilt=[0])
    page.log_in("saw-a")
    page.scan("spare")
    page.shows(".about", "Put back whole")
    page.press("replan")
    page.answer("replan")
    page.shows("main", "No. 2", "Finishes", "door")


def test_a_missed_defect_is_marked_and_the_board_goes_to_another_saw(daemon, page):
    daemon.plan(plank("one"))
    page.log_in("saw-a")
    page.press("reject")
    page.answer("Defect that the scan missed")
    page.point_at(".marking", 0.4, 0.5)
    Select(page.find("dialog select")).select_by_value("b")
    assert page.fits()
    page.answer("replan")
    page.shows("#news", "has joined the end of the queue of b")
    daemon.settle()
    [plan] = daemon.fetch_all("b")
    [defect] = plan["defects"]
    assert defect["x1"] < 160 < defect["x2"] < 200 and defect["y1"] < 50 < defect["y2"] and len(plan["placements"]) == 3

    page.press("previous-board")
    page.shows(".about", "Rejected", "has a newer plan")
    assert page.each(".fence") == [] and page.each("[data-action=labels]:disabled")
    page.press("newer")
    page.shows("dialog", "is no. 1 of b")
    page.assert_text_stayed_text()


def test_a_label_opens_its_own_plan_and_a_manager_plans_the_board_again(daemon, page):
    daemon.plan(plank("Oak-17"))
    daemon.ack(1, "rejected", "a")
    page.log_in("manager")
    page.open("board", id="oak")
    page.press("replan")
    page.answer("replan")
    page.shows("h1", "Oak-17", "not cut yet")
    daemon.ack(2, station="a")
    page.open("board", id="Oak-17#2")
    page.shows("main", "a, no. 1", "Its plan was rejected", "Show the new plan")
    page.open("board", id="Oak-17#2r2")
    page.shows("main", "a, no. 2", "The piece with this label", "Cut on")
    assert len(page.each(".labelled .chosen")) == 1

    daemon.plan(plank("Oak-18"))
    page.open("board", id="oak-1")
    page.shows("main", "part of the ids of 2 boards")
    assert page.each(".matches a") == ["Oak-18", "Oak-17"]
    page.assert_text_stayed_text()


def test_missing_boards_do_not_fail_a_saw_and_a_failing_one_can_resume(daemon, page):
    for name in "abcd":
        daemon.plan(plank(name))
    for seq in 1, 2:
        daemon.ack(seq, "rejected", "a")
    page.log_in("saw-a")
    for seq, reason in (3, "Board is missing"), (4, "Saw fault"):
        page.shows(".board", f"No. {seq}")
        assert not daemon.status()["stations"]["a"]["failing"]
        page.press("reject")
        page.answer(reason)
    page.shows("h1", "failing")
    page.press("resume")
    eventually(lambda: not daemon.status()["stations"]["a"]["failing"])


@pytest.mark.parametrize("focus", ["dialog h2", "[name=other]"])
def test_a_scan_waits_for_the_answer_to_a_dialog(daemon, page, focus):
    for name in "one", "two":
        daemon.plan(plank(name))
    page.log_in("saw-a")
    page.press("reject")
    page.find(focus).click()
    # Each key comes at one time, as fast as a reader's however slow the machine is.
    page.browser.execute_script("Object.defineProperty(KeyboardEvent.prototype, 'timeStamp', { value: 1 })")
    page.scan("two")
    page.shows("dialog", "two will open when you have answered this")
    page.answer("")
    page.shows(".board", "No. 2", "not in turn")
    assert daemon.lookup("one")["result"] is None


def test_dead_saws_are_an_alarm(start, visit):
    daemon = start("--contact-s=1")
    daemon.plan(job())
    page = visit(daemon)
    page.open()
    page.shows(".alarm.bad", "silent")
    assert page.rows("saws")[0][1] == "silent"
