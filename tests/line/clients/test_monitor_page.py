"""The monitor's page, in Chromium."""
import os
import shutil
from urllib.parse import urlencode, urlsplit

import pytest
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.keys import Keys

from harness import board, eventually, job

pytestmark = pytest.mark.skipif(not all(map(shutil.which, ["chromium", "chromedriver"])),
                                reason="needs the packages chromium and chromium-driver")

MARKUP = "<img src=x onerror=alert(1)></td>&amp;\"'#?%+"
PIECE = "<script>alert(2)</script>"


class Page:
    def __init__(self, browser, monitor):
        self.browser, self.monitor = browser, monitor

    def open(self, path="", **query):
        self.browser.get(f"{self.monitor.url}{path}?{urlencode(query)}")

    def each(self, selector, expression="e.textContent"):
        script = f"return [...document.querySelectorAll(arguments[0])].map(e => {expression})"
        return self.browser.execute_script(script, selector)

    def shows(self, selector, *texts):
        eventually(lambda: all(text in "\n".join(self.each(selector)) for text in texts))

    def rows(self, card):
        return self.each(f".{card} tbody tr", "[...e.cells].map(cell => cell.textContent)")

    def find(self, selector):
        return self.browser.find_element("css selector", selector)

    def press(self, action):
        self.find(f"[data-action={action}]").click()

    def assert_text_stayed_text(self):
        assert self.each("main script, main img[src=x], main td td") == []
        assert self.browser.get_log("browser") == []
        loaded = self.browser.execute_script("return performance.getEntriesByType('resource').map(e => e.name)")
        assert loaded and all(address.startswith(self.monitor.url) for address in loaded)

    def await_picture(self):
        eventually(lambda: self.each(".picture img", "e.complete && e.naturalWidth > 0") == [True])


@pytest.fixture(scope="module")
def browser():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ("headless", "disable-gpu", "disable-dev-shm-usage", "no-first-run", "disable-background-networking",
                 "disable-component-update", "disable-sync", "no-proxy-server", "window-size=1180,900"):
        options.add_argument(f"--{flag}")
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    with webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options) as driver:
        yield driver


@pytest.fixture
def flags(lists, tmp_path):
    return [f"--control=ipc://{tmp_path}/control", "--station=a", "--station=b",
            lists.save(doors=f"id,length,width,quantity\n{PIECE},100,100,5\n")]


@pytest.fixture
def daemon(start, flags):
    return start(*flags)


@pytest.fixture
def page(browser, daemon, watch):
    monitor = watch(daemon.endpoints["control"])
    monitor.await_line()
    browser.get_log("browser")
    yield Page(browser, monitor)
    browser.get("about:blank")


def test_the_line_updates_by_itself(daemon, page, lists):
    page.open()
    page.shows(".plans", "None since")
    daemon.plan(board(MARKUP, station="a"))
    daemon.plan(board("half", station="b", defects=[{"x1": 5, "y1": 5, "x2": 9, "y2": 9}]))
    daemon.submit(job(PIECE, saw={MARKUP: 1}))
    daemon.ack(1, station="a")
    daemon.ask({"op": "pause", "station": "b"})
    page.shows(".saws", "paused")
    page.shows(".refusals", PIECE, "invalid_job", f"saw.{MARKUP}")
    page.shows(".yield-chart", "75.0% over 2 boards")
    assert [row[:3] for row in page.rows("saws")] == [["a", "in touch", "0"], ["b", "paused", "1"]]
    assert [(row[1], row[4]) for row in page.rows("plans")] == [("half", "50.0%"), (MARKUP, "100.0%")]
    assert page.rows("order") == [[PIECE, "100 × 100", "", "5", "2", "1", "2"]]
    assert page.each(".pace .chart rect") and page.each(".latency .chart circle") and page.each(".alarm") == []

    lists.save(doors=f"id,length,width\nrail,{PIECE},40\n")
    page.shows(".alarm", "doors is not active")
    page.assert_text_stayed_text()
    page.find(".plans tbody tr:last-child a").click()
    page.shows("h1", MARKUP)


def test_a_saw_steps_through_its_cuts_and_follows_its_acks(daemon, page):
    page.open("saw", station="a")
    page.shows("main", "No board is waiting")
    plan = daemon.plan(job(MARKUP, station="a", board={"length": 70.3, "width": 40}, defects=[],
                           saw={"kerf": 0.1, "trim": {"left": 10}},
                           pieces=[{"id": PIECE, "length": 30.1, "width": 40}]))
    daemon.plan(job("nothing fits", station="a", pieces=[{"length": 900, "width": 900}]))
    page.shows("main", MARKUP, "2 boards waiting", "Cut 1 of 2", "Cross-cut (trim)")
    assert [cut["at"] for cut in plan["cuts"]] == [9.9, 40.1] and page.each(".fence") == ["9.9"]
    page.press("next-cut")
    page.shows("main", "Cut 2 of 2", "left edge of the 60.3 × 40 panel", f"Frees {PIECE} (30.1 × 40) and {PIECE}")
    assert page.each(".fence") == ["30.1"] and page.each("[data-action=next-cut]", "e.disabled") == [True]
    page.await_picture()
    assert page.each(".picture img", "new URL(e.src).searchParams.get('cut')") == ["2"]
    assert page.each("html", "e.scrollHeight <= innerHeight") == [True]
    page.find("body").send_keys(Keys.ARROW_LEFT)
    page.shows("main", "Cut 1 of 2")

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
    page.shows("main", "nothing fits")
    page.assert_text_stayed_text()

    page.open("saw", station=MARKUP)
    page.shows("main", "no saw named", MARKUP)


def test_a_right_to_left_name_does_not_turn_a_size_round(daemon, page):
    daemon.plan(job("لوح", station="a", defects=[], pieces=[{"id": "باب", "length": 150, "width": 100}]))
    page.open("saw", station="a")
    page.shows("main", "Frees باب (150 × 100)")
    assert page.each(".board bdi, .frees bdi") == ["لوح", "باب"]


def test_many_saws_and_long_names_leave_a_saw_its_screen(browser, start, watch):
    daemon = start(*(f"--station=saw-{number}" for number in range(1, 31)))
    daemon.plan(job("W" * 124 + "0042", station="saw-30", defects=[],
                    pieces=[{"id": "W" * 256, "length": 100, "width": 100}]))
    page = Page(browser, watch(daemon.endpoints["control"]))
    page.open("saw", station="saw-30")
    page.shows("main", "W0042", "Frees")
    page.await_picture()
    assert len(set(page.each("nav a", "e.offsetTop"))) == 1
    assert page.each("html", "e.scrollHeight <= innerHeight && e.scrollWidth <= innerWidth") == [True]
    browser.get("about:blank")


def test_looking_up_a_board(daemon, page):
    daemon.plan(board(MARKUP, station="b", meta={PIECE: MARKUP}))
    daemon.submit(job("bad", board={"length": 0, "width": 1}))
    page.open()
    page.find("input").send_keys(MARKUP, Keys.ENTER)
    page.shows("main", MARKUP, "not cut yet", "b, no. 1", "100.0%")
    assert page.rows("pieces") == [[PIECE, "100 × 100", "2"]] and PIECE in page.each("pre")[0]
    page.await_picture()
    daemon.ack(1, "rejected", "b")
    page.shows("h1", "rejected by the saw")
    page.assert_text_stayed_text()

    page.open("plan.svg", id=MARKUP)
    page.shows("text", MARKUP, PIECE)
    assert page.each("script, img") == []
    page.open("board", id="bad")
    page.shows("main", "Refused", "board.length")
    for unknown in "unknown", "é" * 65:
        page.open("board", id=unknown)
        page.shows("main", "no board with this id")


def test_it_says_who_is_unreachable_and_recovers(daemon, page, start, flags, watch):
    daemon.plan(job("before", station="a"))
    page.open("saw", station="a")
    page.shows("main", "No. 1", "before")
    daemon.stop()
    page.shows(".alarm", "The daemon is unreachable", daemon.endpoints["control"])
    assert page.each("body.stale")

    start(*flags).plan(job("after", station="a"))
    page.shows("main", "No. 1", "after")
    page.monitor.stop()
    page.shows(".alarm", "The monitor is unreachable")
    watch(daemon.endpoints["control"], f"--http={urlsplit(page.monitor.url).netloc}")
    eventually(lambda: page.each(".alarm, body.stale") == [])


def test_the_screens_show_the_feed_and_how_to_handle_each_piece(daemon, page):
    plan = daemon.plan(job("ripped", station="a", board={"length": 84, "width": 30}, defects=[],
                           saw={"cross_kerf": 4, "rip_kerf": 3, "first_cut": "rip", "arbor": [30], "defect_margin": 2},
                           pieces=[{"id": "rail", "length": 40, "width": 30, "quantity": 2, "stack": PIECE,
                                    "allow_one_face": ["knot"]}]))
    freed = [f"rail (40 × 30), good face {placed['good_face']}, for stack {PIECE}" for placed in plan["placements"]]
    assert len(freed) == 2
    page.open("saw", station="a")
    page.shows("main", "Feed with the first pocket starting at", "Frees " + " and ".join(freed))
    page.assert_text_stayed_text()
    page.open("board", id="ripped")
    page.shows("dl", "rip 3, cross 4", "Defect margin2", "Arbor30", "y = 0")
    assert page.rows("pieces")[0][:4] == ["rail", "40 × 30", plan["placements"][0]["good_face"], PIECE]
    page.assert_text_stayed_text()
