"""The report's page. test_shift.py reads its figures after a shift."""
from chromium import MARKUP
from harness import board

HOUR_MS = 3_600_000


def test_names_stay_text_and_a_span_can_be_chosen(daemon, page):
    daemon.plan(board("one", station="a", board={"length": 200, "width": 100, "material": MARKUP, "thickness": 18.5}))
    daemon.plan(board("two", station="b"))
    page.open("report", span="week")
    page.shows(".by-material", f"{MARKUP}, 18.5 thick", "Not given")
    page.shows(".tiles", "2 more waiting")
    assert [row[:2] for row in page.rows("by-saw")] == [["a", "1"], ["b", "1"]]
    daemon.plan(board("three", station="b"))
    page.open("report", span="week")
    page.shows(".by-saw", "25.0%")
    assert page.rows("by-saw")[1][-1].endswith("aste 25.0%")
    page.assert_text_stayed_text()
    page.resize("upright tablet")
    assert set(page.each(".breakdown :is(.scroll, th)", "e.scrollWidth <= e.clientWidth")) == {True}

    page.open("report", **{"from": "2001-02-03T06:00", "to": "2001-02-03T14:00"})
    page.shows("main", "No board was planned in this time")
    assert page.each(".span input", "e.value") == ["2001-02-03T06:00", "2001-02-03T14:00"]
    page.open("report", **{"from": "2001-02-02T22:10", "to": "2001-02-03T06:10"})
    page.shows(".summed", "22:00", "06:00", "time zone", "not quite the span that you chose")
    assert page.each(".span input", "e.value") == ["2001-02-02T22:00", "2001-02-03T06:00"]
    page.browser.execute_script("document.querySelector('[name=to]').value = '2001-02-02T05:00'")
    page.tap(".span button")
    page.shows("main", "its end must come after its start")


def test_a_chart_keeps_the_place_of_an_hour_without_boards(page):
    rows = [{"name": name, "from_unix_ms": start * HOUR_MS, "to_unix_ms": end * HOUR_MS}
            for name, start, end in [("6", 6.75, 7), ("7", 7, 8), ("10", 10, 11), ("15", 15, 15.25)]]
    page.open()
    names = page.browser.execute_async_script(
        """const [report, reply] = arguments;
        import("./report.js").then(({ periods }) => reply(periods(report).map((row) => row?.name ?? "")));""",
        {"by": "hour", "rows": rows})
    assert names == ["6", "7", "", "", "10", "", "", "", "", "15"]
