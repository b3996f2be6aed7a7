"""The page of the line, and that of one board."""
from urllib.parse import urlsplit

from selenium.webdriver.common.keys import Keys

from chromium import MARKUP, PIECE
from harness import board, eventually, job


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
    assert [row[1:] for row in page.rows("orders")] == [["doors ", "", "2 of 5 pieces cut"]]
    assert page.each(".pace .chart rect") and page.each(".latency .chart circle") and page.each(".alarm") == []

    lists.save(doors=f"id,length,width\nrail,{PIECE},40\n")
    page.shows(".alarm", "doors is not active")
    page.assert_text_stayed_text()
    page.find(".plans tbody tr:last-child a").click()
    page.shows("h1", MARKUP)


def test_looking_up_a_board(daemon, page):
    daemon.plan(board(MARKUP, station="b", meta={PIECE: MARKUP}))
    daemon.submit(job("bad", board={"length": 0, "width": 1}))
    page.open()
    page.find("[role=search] input").send_keys(MARKUP, Keys.ENTER)
    page.shows("main", MARKUP, "not cut yet", "b, no. 1", "100.0%")
    [row] = page.rows("pieces")
    assert (row[:2], row[-1]) == ([PIECE, "100 × 100"], "2") and PIECE in page.each("pre")[0]
    page.await_picture()
    daemon.ack(1, "rejected", "b")
    page.shows("h1", "rejected by the saw")
    page.assert_text_stayed_text()

    page.open("plan.svg", id=MARKUP)
    page.shows("text", MARKUP, PIECE)
    assert page.each("script, img") == []
    page.open("board", id=f"{MARKUP}#2")
    page.shows("main", "b, no. 1")
    page.open("board", id="bad")
    page.shows("main", "Refused", "board.length")
    for unknown in "unknown", "é" * 65:
        page.open("board", id=unknown)
        page.shows("main", "no board with this id")


def test_a_boards_files_are_saved_with_this_browsers_options_or_refused_in_words(daemon, page, tmp_path):
    page.browser.execute_cdp_cmd("Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(tmp_path)})
    daemon.plan(board("halves", station="b"))
    daemon.plan(job("long", station="b", board={"length": 12000, "width": 30}))
    page.open("board", id="long")
    page.press("save", format="ptx")
    page.shows("dialog", "PTX holds sizes")
    page.answer("")
    page.open("board", id="halves")
    page.press("options")
    page.type("[name=width]", "80")
    page.type("[name=label-font]", "E:ARIAL.TTF")
    page.type("[name=height]", "19", Keys.ENTER)
    assert page.each("dialog[open] input:invalid", "e.name") == ["height"]
    page.type("[name=height]", "40", Keys.ENTER)
    page.find("body:not(.acting)")
    page.browser.refresh()
    for kind, options in ("zpl", "&label-size=80x40&label-font=E:ARIAL.TTF"), ("ptx", ""):
        page.press("save", format=kind)
        file, wanted = tmp_path / f"halves-b-1.{kind}", page.monitor.get(f"plan.{kind}?id=halves{options}").text
        eventually(lambda: file.exists() and file.read_bytes() == wanted.encode())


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
