"""Plans as SVG, CSV and DXF, read back by other programs' parsers."""
import csv
import json
import re
from xml.etree import ElementTree

import ezdxf
import pytest

from harness import job, lines, run
from ripped_plank import PLAN, STACK

NASTY = '=cmd|"</text><script>é木\x01\n0\nEOF'
SVG = "{http://www.w3.org/2000/svg}"
JOB = job("board", board={"length": 1000, "width": 300}, defects=[{"x1": 405, "y1": 50, "x2": 450, "y2": 80}],
          pieces=[{"id": NASTY, "length": 400, "width": 140, "quantity": 2}],
          saw={"kerf": 2.5, "min_offcut": {"length": 200, "width": 200}})


def export(folder, one):
    done = run("sawline", "solve", *(f"--{kind}={folder}" for kind in ("svg", "csv", "dxf")), "-", stdin=lines([one]))
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def texts(path):
    return ["".join(text.itertext()) for text in ElementTree.parse(path).iter(SVG + "text")]


def test_the_picture_names_pieces_and_numbers_cuts(tmp_path):
    plan = export(tmp_path, JOB)
    shown = texts(tmp_path / "board.svg")
    assert shown.count(re.sub("[\x01\n]", "\ufffd", NASTY)) == shown.count("400 × 140") == 2
    assert shown.count("offcut") == len(plan["offcuts"]) + 1 > 1
    assert all(shown.count(str(n + 1)) == 2 for n in range(len(plan["cuts"])))
    tags = {element.tag.removeprefix(SVG) for element in ElementTree.parse(tmp_path / "board.svg").iter()}
    assert tags <= {"svg", "title", "defs", "pattern", "path", "circle", "rect", "text"}


def test_a_long_plank_is_folded_so_that_its_labels_fit(tmp_path):
    export(tmp_path, job("plank", board={"length": 3000, "width": 100}, defects=[],
                         pieces=[{"id": "slat", "length": 250, "width": 25}]))
    assert texts(tmp_path / "plank.svg").count("slat: 250 × 25") == 48


def test_only_the_listed_cuts_are_numbered(tmp_path):
    export(tmp_path, job("tiles", board={"length": 6000, "width": 3200}, defects=[],
                         pieces=[{"id": "tile", "length": 200, "width": 200}]))
    numbers = {int(text) for text in texts(tmp_path / "tiles.svg") if text.isdigit()}
    assert numbers == {*range(301), 6000}


def test_a_right_to_left_name_leaves_the_size_after_it_alone(tmp_path):
    export(tmp_path, job("plank", board={"length": 1000, "width": 25}, defects=[],
                         pieces=[{"id": "\u202eباب", "length": 1000, "width": 25}]))
    assert "\ufffdباب\u200e: 1000 × 25 (1)" in texts(tmp_path / "plank.svg")
    export(tmp_path, job("slats", board={"length": 1000, "width": 100}, defects=[],
                         pieces=[{"id": "باب", "length": 250, "width": 25}]))
    assert texts(tmp_path / "slats.svg").count("باب\u200e: 250 × 25") == 16


def test_the_cut_sequence_is_safe_in_a_spreadsheet(tmp_path):
    plan = export(tmp_path, JOB | {"id": "@sum"})
    with open(tmp_path / "%40sum.csv", encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [(row["kind"], float(row["at"])) for row in rows] == [(cut["kind"], cut["at"]) for cut in plan["cuts"]]
    for row in rows:
        edge = row["panel_x1" if row["kind"] == "cross" else "panel_y1"]
        assert row["board"] == "'@sum" and float(row["fence"]) == float(row["at"]) - float(edge)
    freed = [row[side] for row in rows for side in ("frees_low", "frees_high")]
    assert freed.count("'" + NASTY) == 2 and freed.count("(offcut)") == len(plan["offcuts"])


def test_the_drawing_has_each_thing_on_its_layer(tmp_path):
    plan = export(tmp_path, JOB)
    drawing = ezdxf.readfile(tmp_path / "board.dxf")
    assert not drawing.audit().has_errors

    def on(layer):
        assert layer in drawing.layers
        return list(drawing.modelspace().query(f'*[layer=="{layer}"]'))

    def corners(layer):
        return [(*tuple(points[0])[:2], *tuple(points[2])[:2]) for points in (list(one.points()) for one in on(layer))]

    assert corners("BOARD") == [(0, 0, 1000, 300)] and corners("DEFECTS") == [(405, 50, 450, 80)]
    assert corners("PIECES") == [(p["x"], p["y"], p["x"] + 400, p["y"] + 140) for p in plan["placements"]]
    assert corners("OFFCUTS") == [(o["x1"], o["y1"], o["x2"], o["y2"]) for o in plan["offcuts"]]
    assert [line.dxf.start[cut["kind"] == "rip"] for line, cut in zip(on("CUTS"), plan["cuts"], strict=True)] == \
        [cut["at"] + 1.25 for cut in plan["cuts"]]
    assert [ezdxf.decode_dxf_unicode(label.dxf.text) for label in on("LABELS")] == \
        [re.sub("[\x01\n]", "\ufffd", NASTY)] * 2


def test_every_id_gets_a_file_of_its_own_inside_the_folder(tmp_path):
    ids = ["../up", "a/b", "a%2Fb", "-rf", ".", "/" * 127 + "a", "/" * 127 + "b", "木" * 42]
    done = run("sawline", "solve", "--svg", tmp_path / "new/deep", "-", stdin=lines(map(job, ids)))
    files = [path for path in tmp_path.rglob("*") if path.is_file()]
    assert done.returncode == 0 and {path.parent for path in files} == {tmp_path / "new/deep"}
    assert sorted(ElementTree.parse(path).findtext(SVG + "title") for path in files) == sorted(ids)


@pytest.mark.parametrize("kind", ["svg", "csv", "dxf"])
def test_saved_plans_export_alike(tmp_path, kind):
    plan = export(tmp_path / "first", JOB)
    done = run("sawline", "export", f"--{kind}", tmp_path / "second", "-", stdin=lines([JOB, plan]))
    assert done.returncode == 1 and "not a plan: status is required" in done.stderr
    assert (tmp_path / f"first/board.{kind}").read_bytes() == (tmp_path / f"second/board.{kind}").read_bytes()


def test_boards_with_one_id_keep_their_own_files(tmp_path):
    jobs = [job("twin", board={"length": length, "width": 100}) for length in (200, 210, 220)]
    done = run("sawline", "solve", f"--svg={tmp_path}", "-", stdin=lines(jobs))
    assert "this one's files end in ~3" in done.stderr
    for name, length in ("twin", 200), ("twin~2", 210), ("twin~3", 220):
        assert f"{length} × 100" in " ".join(texts(tmp_path / f"{name}.svg"))


def test_a_file_in_place_of_the_folder_is_found_before_any_board_is_planned(tmp_path):
    (tmp_path / "plan.svg").touch()
    done = run("sawline", "solve", "--svg", tmp_path / "plan.svg", "-", stdin=lines([JOB]))
    assert (done.returncode, done.stdout) == (2, "") and "Not a directory" in done.stderr


def test_a_call_without_a_format_is_told_them_all():
    done = run("sawline", "export", "-", stdin="")
    assert done.returncode == 2
    assert done.stderr == "sawline export: give at least one of --svg, --csv, --dxf, --ptx, --zpl and --labels\n"


@pytest.fixture
def ripped(tmp_path):
    done = run("sawline", "export", *(f"--{kind}={tmp_path}" for kind in ("svg", "csv", "dxf")), "-",
               stdin=lines([PLAN]))
    assert done.returncode == 0, done.stderr
    return tmp_path / "plank"


def test_the_picture_shows_the_arbor_faces_stacks_and_sizes_as_cut(ripped):
    shown = texts(ripped.with_suffix(".svg"))
    assert {"Blades of the arbor: first pocket at y = -34, pockets 30 | 56 | 40 | 70", "rail (front)", "rail (back)",
            f"rail: 499 × 56 (2), stack {STACK}", "block: 305–400 × 40 (2)", "305 × 40", "defect on the front only",
            "defect on the back only", "margin of 5 around a defect"} <= set(shown)
    assert "rip kerf 4, cross kerf 2" in shown[1]
    marks = ElementTree.parse(ripped.with_suffix(".svg")).findall(f"{SVG}path[@class='blade']")
    assert len(marks) == 2  # the heading's, and the one blade that meets the board


def test_the_cut_sequence_uses_each_kerf_and_describes_what_is_freed(ripped):
    with open(ripped.with_suffix(".csv"), encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    columns = "kerf", "arbor_at", "low_length", "low_good_face", "frees_high", "high_length", "high_good_face"
    assert [[row[name] for name in columns] for row in rows] == [
        ["4", "-34", "", "", "", "", ""], ["2", "-34", "499", "front", "rail", "499", "back"],
        ["2", "-34", "305", "", "", "", ""], ["2", "-34", "", "", "block", "400", ""]]
    assert rows[1]["low_stack"] == rows[1]["high_stack"] == "'" + STACK


def test_the_drawing_has_blades_margins_and_notes(ripped):
    drawing = ezdxf.readfile(ripped.with_suffix(".dxf"))
    assert not drawing.audit().has_errors

    def on(layer):
        return list(drawing.modelspace().query(f'*[layer=="{layer}"]'))

    def corners(layer):
        return [(*tuple(points[0])[:2], *tuple(points[2])[:2]) for points in (list(one.points()) for one in on(layer))]

    assert [tuple(line.dxf.start)[:2] for line in on("CUTS")[:2]] == [(0, 58), (500, 0)]
    assert corners("BLADES") == [(0, 56, 1000, 60)]
    assert corners("MARGINS") == [(95, 5, 135, 35), (795, 15, 835, 45), (305, 65, 395, 100)]
    assert [note.dxf.text for note in on("NOTES")] == [
        f"good face front, stack {STACK}", f"good face back, stack {STACK}", "back", "front", "first pocket at y = -34"]


def test_a_margin_is_drawn_only_where_it_reaches_the_board(tmp_path):
    export(tmp_path, job("edge", board={"length": 1000000, "width": 100}, saw={"defect_margin": 5},
                         pieces=[{"length": 400000, "width": 90}],
                         defects=[{"x1": 10, "y1": -40, "x2": 20, "y2": -30},
                                  {"x1": 1000002, "y1": 10, "x2": 1000040, "y2": 20}]))
    [margin] = ezdxf.readfile(tmp_path / "edge.dxf").modelspace().query('*[layer=="MARGINS"]')
    assert [tuple(point)[:2] for point in margin.points()][:3:2] == [(999997, 5), (1000000, 25)]


def test_the_text_tells_how_to_handle_each_piece():
    one = job(board={"length": 40, "width": 30}, defects=[], saw={"first_cut": "rip", "arbor": [30]},
              pieces=[{"length": 40, "width": 30, "max_length": 50, "allow_one_face": ["knot"], "stack": "s",
                       "quantity": 1}])
    text = run("sawline", "solve", "--format=text", "-", stdin=lines([one])).stdout
    assert re.search(r'1 x "1" cut 40 x 30 \(good face (front|back)\) on stack "s"\n.*first pocket is at y = 0', text)


def test_pieces_of_one_name_in_two_orders_are_told_apart(tmp_path):
    plan = export(tmp_path, job("mixed", board={"length": 1000, "width": 300}, defects=[],
                                pieces=[{"id": "a", "length": 600, "width": 300, "quantity": 1},
                                        {"id": "b", "length": 400, "width": 300, "quantity": 1}]))
    plan["board"] |= {"material": "<oak>", "thickness": 18}
    for placement in plan["placements"]:
        placement |= {"piece": "door", "cutlist": {"a": "hall", "b": "=rush"}[placement["piece"]]}
    done = run("sawline", "export", *(f"--{kind}={tmp_path}" for kind in ("svg", "csv", "dxf")), "-",
               stdin=lines([plan]))
    assert done.returncode == 0, done.stderr
    assert {"<oak> · thickness 18", "door [hall]", "door [=rush]", "door: 600 × 300 (1), order hall",
            "door: 400 × 300 (1), order =rush"} <= set(texts(tmp_path / "mixed.svg"))
    with open(tmp_path / "mixed.csv", encoding="utf-8-sig", newline="") as file:
        [row] = csv.DictReader(file)
    assert list(row).index("high_stack") == 21
    assert {row[f"{side}_length"]: row[f"{side}_cutlist"] for side in ("low", "high")} == \
        {"600": "hall", "400": "'=rush"}
    orders = ezdxf.readfile(tmp_path / "mixed.dxf").modelspace().query('*[layer=="ORDERS"]')
    assert [order.dxf.text for order in orders] == [placement["cutlist"] for placement in plan["placements"]]
