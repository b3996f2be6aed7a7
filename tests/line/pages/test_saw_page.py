"""A saw's screen."""
from urllib.parse import urlsplit

import pytest
from selenium.webdriver.common.keys import Keys

from chromium import MARKUP, PASSWORD, PIECE, SCREENS
from harness import board, eventually, job


def halved(name, **fields):
    """A board of one step."""
    pieces = [{"id": "half", "length": 100, "width": 100}]
    return job(name, **{"station": "a", "defects": [], "pieces": pieces, **fields})


def trimmed(name):
    """A board of two steps."""
    return halved(name, board={"length": 70.3, "width": 40}, saw={"kerf": 0.1, "trim": {"left": 10}},
                  pieces=[{"id": PIECE, "length": 30.1, "width": 40}])


def results(daemon, *names):
    return [daemon.ask({"op": "lookup", "id": name})["result"] for name in names]


def test_without_a_login_it_steps_through_the_cuts_and_follows_the_acks(daemon, page):
    page.open("saw", station="a")
    page.shows("main", "No board is waiting", "Log in to mark boards as done")
    daemon.plan(trimmed(MARKUP))
    daemon.plan(halved("nothing fits", pieces=[{"length": 900, "width": 900}]))
    page.shows("main", MARKUP, "2 boards waiting", "Step 1 of 2", "Cross-cut (trim)", "right edge", "9.9 is waste")
    assert page.each(".fence") == ["60.3"] and page.each("[data-changes]") == []
    page.press("next-step")
    page.shows("main", "Step 2 of 2", "left edge of the 60.3 × 40 panel", f"2 × {PIECE} 30.1 × 40")
    assert page.each(".fence, .ruler") == ["30.1", "30.1"] and page.each("[data-action=next-step]:disabled")
    page.find("body").send_keys(Keys.ARROW_LEFT)
    page.shows("main", "Step 1 of 2")

    page.press("next-board")
    page.shows("main", "not in turn", "Nothing to cut")
    page.press("follow")
    page.shows("main", MARKUP)
    assert daemon.status()["stations"]["a"]["last_contact_s"] is None
    daemon.ack(1, station="a")
    page.shows("main", "nothing fits", "1 board waiting")
    daemon.ack(2, station="a")
    page.shows("main", "No board is waiting")
    page.press("previous-board")
    page.shows(".board", "nothing fits", "cut")
    page.assert_text_stayed_text()

    page.open("saw", station=MARKUP)
    page.shows("main", "no saw named", MARKUP)


def test_a_monitor_without_logins_says_how_to_get_them(daemon, visit):
    page = visit(daemon)
    for path in "saw", "orders", "login":
        page.open(path, station="a")
        page.shows("main", "read-only", "--users")
        assert page.each("[data-changes], [type=password]") == []


def test_logging_in_and_out(daemon, page):
    page.open("login", next="//example.invalid/")
    page.type("[name=name]", "manager")
    page.type("[name=password]", "not the password", Keys.ENTER)
    page.shows(".error", "wrong")
    page.type("[name=password]", "long enough", Keys.ENTER)
    page.shows("h1", "Orders")
    page.open("saw", station="a")
    page.shows("main", "Log in for a to mark boards as done", "Pause")
    page.press("log-out")
    page.shows("#account", "Log in")
    assert page.each("[data-changes]") == [] and daemon.status()["stations"]["a"]["last_contact_s"] is None

    page.log_in("saw-a")
    eventually(lambda: daemon.status()["stations"]["a"]["last_contact_s"] is not None)
    page.open("saw", station="b")
    page.shows("main", "Log in for b")
    assert page.each("[data-changes]") == []


def test_a_double_tap_acts_once(daemon, page):
    for name in "one", "two", "three":
        daemon.plan(halved(name))
    page.log_in("saw-a")
    for between_ms, following in (100, "No. 2"), (1000, "No. 3"):
        page.double_tap("[data-action=done]", between_ms)
        page.shows(".board", following)
    page.double_tap("[data-action=pause]")
    page.await_button("[data-action=resume]")
    assert results(daemon, "one", "two", "three") == ["cut", "cut", None] and daemon.status()["stations"]["a"]["paused"]
    page.press("resume")
    eventually(lambda: not daemon.status()["stations"]["a"]["paused"])


def test_a_retry_is_for_the_same_board_although_the_next_is_shown(daemon, page):
    daemon.plan(halved("one"))
    daemon.plan(halved("two"))
    page.log_in("saw-a")
    page.lose_next_answer("api/done")
    page.press("done")
    page.shows("dialog", "Could not mark board no. 1 as done", "no connection", "only once")
    page.shows(".board", "No. 2")
    page.answer("retry")
    page.shows("#news", "Board no. 1 is done")
    assert results(daemon, "one", "two") == ["cut", None]


def test_an_answer_is_for_the_board_that_was_asked_about(daemon, page):
    daemon.plan(trimmed("one"))
    daemon.plan(trimmed("two"))
    page.log_in("saw-a")
    page.press("done")
    page.shows("dialog", "Is board no. 1 cut?", "1 more step")
    page.answer("")
    page.press("reject")
    assert results(daemon, "one") == [None]
    daemon.ack(1, station="a")
    page.shows(".board", "No. 2")
    page.answer("Miscut")
    page.shows("dialog", "Could not mark board no. 1 as rejected")
    page.answer("")
    assert results(daemon, "one", "two") == ["cut", None]

    page.press("reject")
    page.type("[name=other]", "nail in it", Keys.ENTER)
    page.shows("main", "No board is waiting")
    assert results(daemon, "two") == ["rejected"] and "nail in it" in daemon.log.read_text()


def test_a_restart_of_the_monitor_costs_a_password_and_no_step(daemon, page, users, watch):
    def buttons():
        return page.each(".controls button", "[e.textContent, e.offsetLeft]")

    daemon.plan(trimmed("one"))
    page.log_in("saw-a")
    page.press("next-step")
    before = buttons()
    page.monitor.stop()
    watch(daemon.endpoints["control"], users, f"--http={urlsplit(page.monitor.url).netloc}").await_line()
    page.shows(".alarm.bad", "saw-a is no longer logged in")
    page.browser.refresh()
    page.shows("body", "saw-a is no longer logged in", "Step 2 of 2")
    assert buttons() == before and page.fits()
    page.press("log-in-again")
    page.type("dialog [name=password]", "not the password", Keys.ENTER)
    page.shows("dialog", "wrong")
    page.type("dialog [name=password]", PASSWORD, Keys.ENTER)
    eventually(lambda: page.each(".lapsed") == [])
    page.shows("body", "Log out", "Step 2 of 2")
    page.assert_text_stayed_text()


def test_an_action_that_meets_a_lost_login_asks_for_it_and_goes_on(daemon, page):
    daemon.plan(halved("one"))
    daemon.plan(halved("two"))
    page.log_in("saw-a")
    page.press("reject")
    page.lose_login()
    page.answer("Miscut")
    page.type("dialog [name=password]", PASSWORD, Keys.ENTER)
    page.shows(".board", "No. 2")

    page.lose_login()
    page.press("done")
    page.shows("dialog", "Log in again")
    page.answer("")
    page.shows("dialog", "Could not mark board no. 2 as done")
    page.answer("")
    page.tap(".lapsed [data-action=log-out]")
    page.shows("main", "Log in to mark boards as done")
    assert page.each(".lapsed") == [] and results(daemon, "one", "two") == ["rejected", None]


def test_a_lost_line_is_told_in_words(daemon, page):
    daemon.plan(halved("one"))
    page.log_in("saw-a")
    page.shows(".board", "No. 1")
    page.monitor.stop()
    page.shows(".alarm", "The monitor is unreachable")
    page.press("done")
    page.shows("dialog", "no connection", "Nothing was changed")
    assert results(daemon, "one") == [None]


def test_the_place_survives_a_reload_and_a_look_at_another_board(daemon, page):
    for name in "one", "two":
        daemon.plan(trimmed(name))
    page.open("saw", station="a")
    page.press("next-step")
    page.browser.refresh()
    page.shows("main", "No. 1", "Step 2 of 2")
    page.press("next-board")
    page.shows("main", "No. 2", "Step 1 of 2")
    page.browser.refresh()
    page.shows("main", "No. 2", "not in turn")
    page.press("follow")
    page.shows("main", "No. 1", "Step 2 of 2")
    daemon.ack(1, station="a")
    page.shows("main", "No. 2", "Step 1 of 2")


def test_each_board_keeps_its_place_while_another_tab_answers_others(daemon, page):
    for name in "one", "two", "three":
        daemon.plan(trimmed(name))
    page.log_in("saw-a")
    page.press("next-step")
    first_tab = page.browser.current_window_handle
    page.browser.switch_to.new_window("tab")
    try:
        page.open("saw", station="a")
        page.press("next-board")
        page.shows("main", "No. 2", "Step 1 of 2")
        page.press("next-step")
        page.press("done")
        page.answer("done")
        page.shows("main", "No. 3", "Step 1 of 2")
    finally:
        page.browser.close()
        page.browser.switch_to.window(first_tab)
    page.press("skipped")
    page.shows("main", "No. 1", "Step 2 of 2")


def test_boards_are_found_by_scanning_and_cut_out_of_turn(daemon, page):
    for name in "one", "two#1", "three":
        daemon.plan(halved(name))
    daemon.plan(halved("elsewhere", station="b"))
    page.log_in("saw-a")
    for text, words in ("elsewhere", "is no. 1 of b"), (MARKUP, f"no plan for {MARKUP}"):
        page.scan(text)
        page.shows("dialog", words)
        page.answer("")
    page.scan("two#1")
    page.shows(".board", "No. 2", "not in turn")
    page.press("done")
    page.shows("dialog", "skips the 1 board before it")
    page.answer("done")
    page.shows("main", "No. 3", "Skipped: 1")
    page.scan("one#2")
    page.shows(".board", "No. 1")
    page.press("done")
    page.shows(".board", "No. 3")
    assert results(daemon, "one", "two#1", "three") == ["cut", "cut", None]
    page.scan("one")
    page.shows(".board", "No. 1", "cut")
    assert page.each("[data-action=done]:disabled, [data-action=reject]:disabled", "1") == [1, 1]
    page.assert_text_stayed_text()


def test_skipped_boards_are_gone_through_with_one_button(daemon, page):
    for name in "one", "two", "three", "four":
        daemon.plan(halved(name, pieces=[{"length": 900, "width": 900}]))
    for seq in 2, 4:
        daemon.ack(seq, station="a")
    page.log_in("saw-a")
    page.shows("main", "No board is waiting", "Skipped: 2")
    for wanted in "No. 1", "No. 3", "No. 1":
        page.press("skipped")
        page.shows(".board", wanted, "skipped")
    page.shows(".instruction", "Nothing to cut", "press Done")
    page.press("done")
    page.shows("main", "No board is waiting", "Skipped: 1")
    assert results(daemon, "one", "three") == ["cut", None]


def test_repeated_cuts_are_one_step_and_the_picture_zooms_to_the_panel(daemon, page):
    daemon.plan(halved("rails", board={"length": 2000, "width": 200}, saw={"kerf": 3, "first_cut": "cross"},
                       defects=[{"x1": 420, "y1": 0, "x2": 2000, "y2": 200}],
                       pieces=[{"id": "rail", "length": 410, "width": 56}]))
    page.open("saw", station="a")
    page.press("next-step")
    page.shows(".instruction", "Step 2 of 2", "3 times at56", "410 × 200 panel", "3 × rail")
    [share] = page.each(".close-up .in-hand", "e.getBoundingClientRect().width / e.ownerSVGElement.clientWidth")
    assert share > 0.7 and len(page.each(".close-up .caption")) == 3


def test_a_right_to_left_name_does_not_turn_a_size_round(daemon, page):
    daemon.plan(halved("لوح", pieces=[{"id": "باب", "length": 150, "width": 100}]))
    page.open("saw", station="a")
    page.shows(".frees", "باب 150 × 100")
    assert page.each(".board bdi, .frees bdi") == ["لوح", "باب"]


@pytest.mark.parametrize("screen", SCREENS)
def test_many_saws_and_long_names_leave_a_saw_its_screen(start, visit, users, screen):
    daemon = start(*(f"--station=saw-{number}" for number in range(30)), "--station=a")
    daemon.plan(halved("W" * 124 + "0042", pieces=[{"id": "W" * 256, "length": 100, "width": 100}]))
    page = visit(daemon, users)
    page.resize(screen)
    page.log_in("saw-a")
    page.shows("main", "W0042", "Finishes")
    assert len(set(page.each("nav a", "e.offsetTop"))) == 1 and page.fits()
    assert page.each("nav a")[3] == "a"
    assert min(page.each("main button", "e.offsetHeight || 99")) >= 56
    assert page.each(".close-up", "e.offsetHeight")[0] > 200


def test_the_screens_show_the_feed_and_how_to_handle_each_piece(daemon, page):
    saw = {"cross_kerf": 4, "rip_kerf": 3, "first_cut": "rip", "arbor": [30], "defect_margin": 2}
    plan = daemon.plan(halved("ripped", board={"length": 84, "width": 30}, saw=saw,
                              pieces=[{"id": "rail", "length": 40, "width": 30, "quantity": 2, "stack": PIECE,
                                       "allow_one_face": ["knot"]}]))
    face = plan["placements"][0]["good_face"]
    page.open("saw", station="a")
    page.shows("main", "Feed with the first pocket starting at", f"rail 40 × 30, good face {face}, for stack {PIECE}")
    page.assert_text_stayed_text()
    page.open("board", id="ripped")
    page.shows("dl", "rip 3, cross 4", "Defect margin2", "Arbor30", "y = 0")
    assert page.rows("pieces")[0][:4] == ["rail", "40 × 30", face, PIECE]
    page.assert_text_stayed_text()


def test_a_sheet_leaves_room_on_a_tablet_for_the_pieces_that_a_step_finishes(start, lists, visit, users):
    daemon = start("--station=a", lists.save(windows="id,length,width,quantity\nclassroom,1620,1040,3\n"))
    daemon.plan(board("plate", board={"length": 1620, "width": 3210}))
    page = visit(daemon, users)
    page.log_in("saw-a")
    page.shows(".work.sheet", "3 times", "waste", "classroom", "windows")
    assert page.each(".instruction", "e.scrollHeight <= e.clientHeight") == [True]


@pytest.mark.parametrize("screen", ["tablet", "upright tablet", "small tablet"])
def test_a_step_names_all_that_it_finishes_in_full(start, lists, visit, users, screen):
    names = [f"Schrank {number} Seitenwand {side}" for number in (1, 2, 3) for side in ("links", "rechts")]
    daemon = start("--station=a", lists.save(kitchen="id,length,width,quantity\n" + "".join(
        f"{name},450,1200,1\n" for name in names)))
    daemon.plan(board("sheet", board={"length": 2800, "width": 1200}, saw={"kerf": 4}))
    page = visit(daemon, users)
    page.resize(screen)
    page.log_in("saw-a")
    page.shows(".frees", *names)
    assert page.each(".instruction", "e.scrollHeight <= e.clientHeight") == [True] and page.fits()
    assert set(page.each(".frees li", "e.scrollWidth <= e.clientWidth")) == {True}


def test_a_gang_rip_is_one_pass_with_its_feed(daemon, page):
    saw = {"kerf": 3, "first_cut": "rip", "arbor": [30, 40, 30]}
    daemon.plan(halved("gang", board={"length": 900, "width": 125}, saw=saw,
                       defects=[{"x1": 0, "y1": 0, "x2": 900, "y2": 12}, {"x1": 0, "y1": 118, "x2": 900, "y2": 125}],
                       pieces=[{"length": 900, "width": 30}, {"length": 900, "width": 40}]))
    page.open("saw", station="a")
    page.shows(".instruction", "Step 1 of 1", "Gang rip", "One pass", "12 inside the board's lower edge")
    assert page.each(".fence") == ["12"]
