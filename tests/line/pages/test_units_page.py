"""The pages of a line that knows its unit."""
import pytest

from chromium import SCREENS
from harness import eventually, job


@pytest.fixture
def flags(flags):
    return [*flags, "--unit=in"]


def plank(name, length=22.4375, **stock):
    """Two stiles fill it."""
    return job(name, station="a", board={"length": 2 * length + 0.125, "width": 3.5, **stock}, defects=[],
               saw={"kerf": 0.125}, pieces=[{"id": "stile", "length": length, "width": 3.5}])


def test_only_exact_inches_are_fractions(page):
    page.open()
    page.shows("h1", "in inches")
    texts = page.browser.execute_async_script("""const [values, reply] = arguments;
        import("./format.js").then(({ length, setUnit, size }) => reply(["in", "ft", null].map((unit) => {
          setUnit(unit);
          return [...values.map(length), size({ length: 2.5, width: 1 })].join(", ");
        })));""", [22.4375, 0.015625, -1.375, -0.5, 4, 2.3, 0.7 - 0.2])
    assert texts == ["22 7/16, 1/64, -1 3/8, -1/2, 4, 2.3, 1/2, 2 1/2 × 1 in",
                     "22.4375, 0.015625, -1.375, -0.5, 4, 2.3, 0.5, 2.5 × 1 ft",
                     "22.4375, 0.015625, -1.375, -0.5, 4, 2.3, 0.5, 2.5 × 1"]


@pytest.mark.parametrize("unit, figures", [
    ("in", {22.4375: "22 7/16", 188.984375: "188 63/64", 8.5: "8 1/2", 0.9375: "15/16"}),
    ("mm", {888: "888", 8888: "8888", 88888: "88888", 8888.88: "8888.88", 888.888888: "888.888888"})])
def test_the_fence_figure_names_the_unit_and_fits_its_card(start, visit, unit, figures):
    daemon = start("--station=a", f"--unit={unit}")
    page = visit(daemon)
    for seq, (length, figure) in enumerate(figures.items(), 1):
        daemon.plan(plank(figure, length))
        page.open("saw", station="a")
        page.shows(".instruction", f"stile {figure} × ")
        assert page.each(".fence, .ruler") == [f"{figure} {unit}"] * 2
        for screen in SCREENS:
            page.resize(screen)
            assert page.each(".fence, .instruction", "e.scrollWidth <= e.clientWidth") == [True, True], (figure, screen)
            assert page.fits()
        daemon.ack(seq, station="a")
    page.assert_text_stayed_text()


def test_a_board_has_fractions_and_its_marks_have_decimals(daemon, page):
    daemon.plan(plank("one", thickness=0.75))
    daemon.ack(1, "rejected", station="a")
    page.log_in("manager")
    page.open("board", id="one")
    page.shows("main", "45 × 3 1/2 in", "3/4 in thick", "1/8 in", "22 7/16 × 3 1/2 in")
    page.press("replan")
    page.shows("dialog", "From the left edge (in)")
    page.point_at(".marking", 0.3, 0.99)
    eventually(lambda: page.each("[name=y2]", "e.value") == ["3.5"])
    page.answer("replan")
    page.shows("h1", "not cut yet")
    assert daemon.lookup("one")["plan"]["defects"][0]["y2"] == 3.5


def test_ptx_follows_the_line_whatever_the_browser_was_once_told(daemon, page, tmp_path):
    daemon.plan(plank("one"))
    page.open("board", id="one")
    page.browser.execute_async_script("""const [reply] = arguments;
        import("./storage.js").then(({ remember }) => reply(remember("export options", { "ptx-unit": "mm" })));""")
    page.browser.execute_cdp_cmd("Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(tmp_path)})
    page.press("save", format="ptx")
    file = tmp_path / "one-a-1.ptx"
    eventually(lambda: file.exists() and file.read_text().startswith('HEADER,1.14,"one",1,'))
    page.press("options")
    page.shows("dialog", "Labels are printed on")
    assert page.each("[name=ptx-unit]") == []


def test_a_report_has_square_and_board_feet(daemon, page):
    half = [{"length": 48, "width": 18, "quantity": 1}]
    daemon.plan(job("bare", board={"length": 96, "width": 18}, defects=[], pieces=half))
    page.open("report", span="week")
    page.shows(".used", "Boards: 12.0 sq ft. Pieces: 6.0 sq ft. There is no volume")
    daemon.plan(job("oak", board={"length": 96, "width": 18, "material": "oak", "thickness": 1.5}, defects=[],
                    pieces=half))
    page.open("report", span="week")
    page.shows(".used", "Boards: 24.0 sq ft and 18.0 board ft. Pieces: 12.0 sq ft and 9.0 board ft.",
               "leave out 12.0 sq ft of boards that had no thickness")
    assert [row[0] for row in page.rows("by-material")] == ["Not given", "oak, 1 1/2 in thick"]
    assert page.each(".by-material .amounts") == [
        "boards 12.0 sq ft", "pieces 6.0 sq ft", "boards 12.0 sq ft, 18.0 board ft", "pieces 6.0 sq ft, 9.0 board ft"]
    page.resize("upright tablet")
    assert set(page.each(".breakdown :is(.scroll, th)", "e.scrollWidth <= e.clientWidth")) == {True}
    page.assert_text_stayed_text()


def test_an_upload_says_what_its_bare_numbers_are_in(start, visit, users, lists, tmp_path):
    daemon = start("--station=a", "--unit=in", lists.save())
    page = visit(daemon, users)
    page.log_in("manager")
    (tmp_path / "doors.csv").write_text("id,length,width,quantity\ndoor,609.6,63.5,3\n")
    page.upload(tmp_path / "doors.csv")
    page.shows(".upload:not(.reading)", "609.6 × 63 1/2 in")
    page.choose("bare-unit", "mm")
    page.shows(".upload:not(.reading)", "24 × 2 1/2 in")
    page.tap(".upload form .primary")
    eventually(lambda: "doors" in daemon.status()["orders"])
    assert [(row["length"], row["width"]) for row in daemon.order("doors")["pieces"]] == [(24, 2.5)]


def test_with_no_unit_an_upload_in_inches_is_doubted_beside_boards_in_millimetres(start, visit, users, lists, tmp_path):
    daemon = start("--station=a", lists.save())
    page = visit(daemon, users)
    page.log_in("manager")
    (tmp_path / "doors.csv").write_text("id,Length (in),Width (in),quantity\ndoor,24,2.5,3\n")
    page.upload(tmp_path / "doors.csv")
    page.shows(".upload:not(.reading)", "its scans have to be in inches too")
    daemon.plan(plank("long", 1000))
    page.shows(".upload:not(.reading) .demand", "The list is in inches, but a board of")
    page.choose("unit", "mm")
    page.shows(".upload:not(.reading)", "609.6 × 63.5")
    assert not page.each(".demand")
