"""Labels: the sheet as Chromium prints it, and ZPL as far as it can be read without a printer."""
import base64
import html
import os
import re
import shutil
import subprocess
from collections import namedtuple

import pytest
from selenium import webdriver
from selenium.webdriver.chrome.service import Service

from harness import PATIENCE_S, board, job, lines, run, solve

pytestmark = pytest.mark.skipif(not all(map(shutil.which, ["zbarimg", "pdftoppm", "chromium", "chromedriver"])),
                                reason="needs the packages zbar-tools, poppler-utils, chromium and chromium-driver")

NASTY = ["^XZ~JR^XA_5E\\&", "<script>alert(1)</script>", "\"'&amp;</p>", "Полка 木板 باب", "%s%n"]
Label = namedtuple("Label", "size texts rows corner")


def output(*command):
    return subprocess.run(command, capture_output=True, check=True, timeout=PATIENCE_S).stdout


def decode(picture):
    return output("zbarimg", "--raw", "--nodbus", "-Sdisable", "-Sqrcode.enable", picture).decode().splitlines()


def read_zpl(data):
    """Accepts only the commands that a label should have, so any that a user's text let in is an error."""
    text, labels = data.decode("ascii"), []
    field = r"\^FO\d+,\d+\^A0N,\d+,\d+\^FH\^FD([^^~\\\n]*)\^FS\n"
    graphic = r"\^FO(\d+),(\d+)\^GFA,(\d{1,5}),(\d{1,5}),(\d+),([0-9A-F:]+)\^FS\n"
    form = re.compile(rf"\^XA\^CI28\^PW(\d+)\^LL(\d+)\^LH0,0\n(?P<fields>(?:{field})+)\^FO\d+,\d+\^GB\d+,2,2\^FS\n"
                      rf"(?P<graphics>(?:{graphic})+)\^XZ\n")
    assert form.sub("", text) == ""
    for label in form.finditer(text):
        rows, graphics = [], re.findall(graphic, label["graphics"])
        corner = int(graphics[0][0]), int(graphics[0][1])
        for x, y, size, size_again, row_size, data in graphics:
            assert (int(x), int(y) - len(rows)) == corner and data[0] != ":"
            for row in (own := re.findall(f":|.{{{2 * int(row_size)}}}", data)):
                rows.append(rows[-1] if row == ":" else bytes.fromhex(row))
            assert len(own) * int(row_size) == int(size) == int(size_again)
        texts = [re.sub(b"_(..)", lambda code: bytes.fromhex(code[1].decode()), one.encode()).decode()
                 for one in re.findall(field, label["fields"])]
        labels.append(Label((int(label[1]), int(label[2])), texts, rows, corner))
    return labels


def barcode_of(label, picture):
    """Prints the graphic alone, at its place on the label."""
    (width, height), (x, y) = label.size, label.corner
    dots = [("0" * x + "".join(f"{byte:08b}" for byte in row)).ljust(width, "0")[:width] for row in label.rows]
    blank = ["0" * width]
    picture.write_text(f"P1 {width} {height}\n" + "\n".join(blank * y + dots + blank * (height - y - len(dots))) + "\n")
    return decode(picture)


def export(folder, plan, *flags):
    """Returns the ZPL's labels and the sheet's path."""
    done = run("sawline", "export", f"--zpl={folder}", f"--labels={folder}", *flags, "-", stdin=lines([plan]))
    assert done.returncode == 0, done.stderr
    [zpl], [sheet] = folder.glob("*.zpl"), folder.glob("*.html")
    return read_zpl(zpl.read_bytes()), sheet


def texts_on(sheet):
    return [[html.unescape(text) for text in re.findall("<p [^>]*>(.*)</p>", label)]
            for label in sheet.read_text().split("<article ")[1:]]


def slats(names, columns=None, **fields):
    """A plan that crosscuts a piece for each name."""
    length = 100 * len(names)
    return {"id": "b-1", "status": "optimal", "board": {"length": length, "width": 50},
            "placements": [{"piece": name, "cutlist": "hall", "x": 100 * i, "y": 0, "length": 100, "width": 50}
                           for i, name in enumerate(names)],
            "cuts": [{"kind": "cross", "at": x + 100, "stage": 1, "panel": {"x1": x, "y1": 0, "x2": length, "y2": 50}}
                     for x in range(0, length - 100, 100)],
            "pieces": [{"id": name, "cutlist": "hall", "columns": columns} for name in set(names)], **fields}


@pytest.fixture(scope="module")
def browser():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ("headless", "disable-gpu", "disable-dev-shm-usage", "no-first-run", "disable-background-networking",
                 "disable-component-update", "no-proxy-server", *(["no-sandbox"] if os.geteuid() == 0 else [])):
        options.add_argument(f"--{flag}")
    with webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options) as driver:
        yield driver


def print_out(browser, folder):
    """The size of the paper in mm, and the barcodes on each page, as printed at 200 dots to the inch."""
    pdf = folder / "sheet.pdf"
    pdf.write_bytes(base64.b64decode(browser.execute_cdp_cmd("Page.printToPDF", {"preferCSSPageSize": True})["data"]))
    output("pdftoppm", "-r", "200", "-gray", pdf, folder / "page")
    points = re.search(r"Page size: +([\d.]+) x ([\d.]+)", output("pdfinfo", pdf).decode()).groups()
    return [float(side) * 25.4 / 72 for side in points], [set(decode(page)) for page in sorted(folder.glob("page*"))]


def test_a_label_of_a_board_that_was_planned_again_names_its_own_plan(tmp_path):
    [label], _ = export(tmp_path, slats(["door"], attempt=2))
    assert label.texts[-1] == "Plan 2 of: b-1" and barcode_of(label, tmp_path / "label.pbm") == ["b-1#1r2"]


def test_a_label_tells_what_the_piece_is(tmp_path):
    plan = slats(["door"], {"Room": "Hall", "Edge": "", "Customer": "North Mill"})
    plan["board"] |= {"material": "Oak", "thickness": 18.5}
    plan["placements"][0] |= {"rotated": True, "good_face": "back"}
    [label], sheet = export(tmp_path, plan)
    assert [label.texts] == texts_on(sheet) == [[
        "door", "50 × 100", "Order: hall", "Material: Oak", "Thickness: 18.5", "Good face: back", "Room: Hall",
        "Customer: North Mill", "1 of 1", "Board: b-1"]]


@pytest.mark.parametrize("stack, order", [(None, ["last", "first", "Offcut"]), ("s", ["first", "Offcut", "last"])])
def test_labels_come_as_the_pieces_leave_the_saw(tmp_path, stack, order):
    """The first cut frees the far piece, which waits if it is in a stack."""
    plan = slats(["first", "last"], offcuts=[{"x1": 0, "y1": 30, "x2": 100, "y2": 50}])
    plan["cuts"].append({"kind": "rip", "at": 30, "stage": 2, "panel": {"x1": 0, "y1": 0, "x2": 100, "y2": 50}})
    plan["placements"][0] |= {"width": 30, "stack": stack}
    plan["placements"][1] |= {"stack": stack}
    labels, sheet = export(tmp_path, plan)
    assert [label.texts[0] for label in labels] == [texts[0] for texts in texts_on(sheet)] == order


def test_every_piece_and_offcut_of_a_real_plan_has_one_label(tmp_path):
    _, [plan] = solve(lines([job(saw={"kerf": 1, "trim": 2, "min_offcut": {"length": 10, "width": 3}})]))
    names = [label.texts[0] for label in export(tmp_path, plan)[0]]
    assert names.count("door") == len(plan["placements"]) > 0 and names.count("Offcut") == len(plan["offcuts"]) > 0


@pytest.mark.parametrize("name, flags, size", [
    ("line1-000123", [], (800, 400)), ("^XZ~木é#<", ["--label-dpi=300"], (1200, 600)),
    ("é" * 64, ["--label-size=50x25"], (400, 200)), ("7", ["--label-dpi=600", "--label-size=76.2x50.8"], (1829, 1219)),
    ("large", ["--label-dpi=600", "--label-size=200x150"], (4800, 3600))])
def test_zbar_reads_the_graphics_in_zpl(tmp_path, name, flags, size):
    labels, _ = export(tmp_path, slats("ab", id=name), *flags)
    assert [label.size for label in labels] == [size] * 2
    assert [barcode_of(label, tmp_path / "label.pbm") for label in labels] == [[f"{name}#1"], [f"{name}#2"]]


@pytest.mark.parametrize("name, flags, paper, places", [
    ("line1-000123", [], [210, 297], 10), ("木é<#" * 18, ["--label-paper=letter"], [215.9, 279.4], 10),
    ("b", ["--label-paper=roll", "--label-size=62x29"], [62, 29], 1)])
def test_zbar_reads_the_printed_sheet(browser, tmp_path, name, flags, paper, places):
    count = places + 1
    browser.get(export(tmp_path, slats("a" * count, id=name), *flags)[1].as_uri())
    size, pages = print_out(browser, tmp_path)
    assert size == pytest.approx(paper, abs=0.5)
    assert pages == [{f"{name}#{n}" for n in range(1, count)}, {f"{name}#{count}"}]


def test_text_stays_text(browser, tmp_path):
    labels, sheet = export(tmp_path, slats([*NASTY, "two\r\nlines"], {text[:4]: text for text in NASTY}, id=NASTY[1]))
    browser.get(sheet.as_uri())
    shown = browser.execute_script("return [...document.querySelectorAll('article')].map(e => e.textContent)")
    for name, label, text in zip([*NASTY, "two  lines"], labels, shown, strict=True):
        for printed in "".join(label.texts), text.replace("\n", ""):
            assert printed.startswith(name) and all(f"{one[:4]}: {one}" in printed for one in NASTY)
    assert browser.title == f"Labels for {NASTY[1]}" and browser.find_elements("css selector", "script") == []


@pytest.mark.parametrize("flags", [[], ["--label-paper=roll", "--label-size=50x25"]])
def test_long_text_is_shortened_and_covers_nothing(browser, tmp_path, flags):
    columns = {f"Heading {n}": "word " * 51 for n in range(32)}
    plan = slats(["W" * 256, "木" * 85, "a long name " * 21], columns, id="M" * 128)
    labels, sheet = export(tmp_path, plan, *flags)
    for texts in [label.texts for label in labels] + texts_on(sheet):
        details = sum(text.startswith(("Order", "Heading")) for text in texts)
        assert texts[-3] == f"and {33 - details} more" and texts[-1].endswith("...")
    browser.get(sheet.as_uri())
    for label, *boxes in browser.execute_script("""return [...document.querySelectorAll('article')].map(
            label => [label, ...label.children].map(e => e.getBoundingClientRect().toJSON()))"""):
        for i, box in enumerate(boxes):
            assert all(label[low] <= box[low] and box[high] <= label[high]
                       for low, high in (("left", "right"), ("top", "bottom")))
            assert not any(min(box["right"], other["right"]) - max(box["left"], other["left"]) > 1 and
                           min(box["bottom"], other["bottom"]) - max(box["top"], other["top"]) > 1
                           for other in boxes[:i])


def test_the_monitor_serves_a_sheet_that_prints(browser, start, watch, lists, tmp_path):
    daemon = start(lists.save(hall="id,length,width,quantity,Customer\ndoor,100,100,2,North Mill\n"))
    daemon.plan(board("a&b #1"))
    monitor = watch(daemon.endpoints["control"])
    browser.get(monitor.url + "plan.labels?id=a%26b%20%231")
    browser.find_element("link text", "Letter").click()
    size, pages = print_out(browser, tmp_path)
    assert size == pytest.approx([215.9, 279.4], abs=0.5) and pages == [{"a&b #1#1", "a&b #1#2"}]
    assert browser.get_log("browser") == []
    labels = read_zpl(monitor.get("plan.zpl?id=a%26b%20%231").text.encode())
    assert [label.texts[:4] for label in labels] == [["door", "100 × 100", "Order: hall", "Customer: North Mill"]] * 2


def test_zpl_can_name_a_font_that_has_the_letters(tmp_path):
    run("sawline", "export", f"--zpl={tmp_path}", "--label-font=E:HAN.TTF", "-", stdin=lines([slats(["木"])]))
    assert "^A@N,60,60,E:HAN.TTF^FH^FD_E6_9C_A8^FS" in (tmp_path / "b-1.zpl").read_text()


def test_a_plan_with_nothing_to_label_and_one_with_too_much(tmp_path):
    labels, sheet = export(tmp_path, slats(["a"], placements=[]))
    assert labels == [] and "has no pieces or offcuts" in sheet.read_text()
    done = run("sawline", "export", f"--zpl={tmp_path}", "-",
               stdin=lines([slats(["a"], placements=slats(["a"])["placements"] * 10001)]))
    assert done.returncode == 1 and "up to 10000 labels, and this plan needs 10001" in done.stderr


@pytest.mark.parametrize("flag", ["--label-size=10x10", "--label-size=100", "--label-size=nanx50", "--label-dpi=72",
                                  "--label-font=E:A^XZ"])
def test_a_wrong_setting_is_named(tmp_path, flag):
    done = run("sawline", "export", f"--zpl={tmp_path}", flag, "-")
    assert done.returncode == 2 and f"{flag.split('=')[0]} must be" in done.stderr
