"""A whole shift from the pages: the manager's workbook goes in, and the report comes out."""
import base64
import csv
import io

import pytest
from selenium.webdriver.common.keys import Keys

from harness import board, eventually
from workbooks import sheet, workbook

KITCHEN = [["Part", "Length", "Width", "Qty", "Material", "Customer"],
           ["stile", 700, 56, 12, "oak", "Mill Lane"], ["rail", 410, 56, 12, "oak", "Mill Lane"],
           ["shelf", 600, 100, 4, "ash", "Mill Lane"]]
RUSH = "Part;This way;That way;Qty;Material\ntread;900;110;2;oak\n"


def plank(name):
    return board(name, board={"length": 2000, "width": 120, "material": "oak"}, saw={"kerf": 3},
                 defects=[{"x1": 1950, "y1": 0, "x2": 2000, "y2": 30}])


def cut(page, seq):
    """Steps through a board and marks it as done. Returns what the steps said that they finish."""
    page.shows(".board", f"No. {seq}")
    finished = page.each(".frees li")
    while page.each("[data-action=next-step]:not(:disabled)"):
        page.press("next-step")
        finished += page.each(".frees li")
        assert page.fits()
    page.press("done")
    page.shows("#news", f"Board no. {seq} is done")
    return finished


def print_labels(page):
    """The text of the sheet that the button opens, which must print."""
    browser, screen = page.browser, page.browser.current_window_handle
    # The browser's own print dialog cannot be worked, so the call that opens it is only noted.
    browser.execute_script("""const real = open;
        window.open = (url) => Object.assign(real(url), { print: () => (window.hasPrinted = true) });""")
    page.press("labels")
    eventually(lambda: browser.execute_script("return window.hasPrinted"))
    browser.switch_to.window(next(handle for handle in browser.window_handles if handle != screen))
    try:
        assert base64.b64decode(browser.print_page()).startswith(b"%PDF")
        return page.each("body")[0]
    finally:
        browser.close()
        browser.switch_to.window(screen)


@pytest.mark.parametrize("screen", ["tablet", "desktop"])
def test_a_shift(start, lists, state, visit, users, tmp_path, screen):
    daemon = start("--station=a", state, lists.save())
    page = visit(daemon, users)
    page.resize(screen)

    (tmp_path / "kitchen.xlsx").write_bytes(workbook(sheet(*KITCHEN)))
    page.log_in("manager")
    page.upload(tmp_path / "kitchen.xlsx")
    page.shows(".verdict", "The list was read", "oak: 2 rows, 24 pieces", "ash: 1 row, 4 pieces")
    page.tap(".upload form .primary")
    page.shows(".order-list", "kitchen", "0 of 28 pieces cut")

    first, second = daemon.plan(plank("plank-1")), daemon.plan(plank("plank-2"))
    page.press("log-out")
    page.log_in("saw-a")
    finished = cut(page, 1)
    assert finished and all(line.endswith("kitchen") for line in finished)
    page.press("reject")
    page.answer("Split or warped")
    page.shows("main", "No board is waiting")

    (tmp_path / "rush.csv").write_text(RUSH)
    page.log_in("manager")
    page.upload(tmp_path / "rush.csv")
    page.choose("B", "length")
    page.choose("C", "width")
    page.shows(".upload:not(.reading) .understood", "tread", "900 × 110")
    page.type("[name=name]", "stairs", Keys.ENTER)
    page.press("first", order="stairs")
    page.shows(".order:first-child", "stairs")
    page.press("toggle", order="kitchen")
    page.press("remake", piece="rail")
    page.answer("remake")
    page.shows(".order-list", f"{len(first['placements'])} of 29 pieces cut")

    third = daemon.plan(plank("plank-3"))
    assert [(placed["cutlist"], placed["piece"]) for placed in third["placements"]] == [("stairs", "tread")] * 2
    page.log_in("saw-a")
    page.shows(".board", "plank-3")
    labels = print_labels(page)
    assert [labels.count(text) for text in ("tread", "stairs", "900 × 110")] == [2, 2, 2], labels
    assert all("tread 900 × 110 stairs" in line for line in cut(page, 3))
    page.open("orders")
    page.shows(".order:first-child", "stairs", "finished")

    made = first["placements"] + third["placements"]
    share = sum(placed["length"] * placed["width"] for placed in made) / (2 * 2000 * 120)
    page.open("report", span="week")
    page.shows(".tiles", "Boards cut")
    assert page.each(".tile b") == ["2", f"{share:.1%}", str(len(made)), "1", "1"]
    page.shows(".tiles", f"with {len(second['placements'])} pieces")
    assert sum(float(text[:-1]) for text in page.each(".wood b")) == pytest.approx(100, abs=0.31)
    assert page.rows("by-saw")[0][:6] == ["a", "3", "2", "1", str(len(made)), str(len(second["placements"]))]
    assert {row[0]: row[4] for row in page.rows("by-order")} == {"kitchen": str(len(made) - 2), "stairs": "2"}
    assert [row[0] for row in page.rows("by-material")] == ["oak"]
    assert page.each(".boards-chart rect.cut") and page.each(".boards-chart rect.rejected")
    assert page.each("html", "e.scrollWidth <= innerWidth") == [True]
    table = page.monitor.get(page.each(".by-order a", "e.getAttribute('href')")[0]).text
    assert {"kitchen", "stairs"} <= {cell for row in csv.reader(io.StringIO(table)) for cell in row}
    page.assert_text_stayed_text()
