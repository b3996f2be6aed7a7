"""Cut lists as people save them, and orders filled by `sawline solve`."""
import codecs
import json
from collections import Counter
from pathlib import Path

import pytest

from harness import run
from verify import verify

CLEAN = "id,length,width,quantity\ndoor,600,400,4\nshelf,412.5,250,6\nrail,1200,90,2\n"
PIECES = [("door", 600, 400, 4), ("shelf", 412.5, 250, 6), ("rail", 1200, 90, 2)]


@pytest.fixture
def read(tmp_path):
    def read_one(content):
        path = tmp_path / "list.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return run("sawline", "cutlist", str(path))
    return read_one


def report(result):
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout)


def pieces(result, *keys):
    keys = keys or ("id", "length", "width", "quantity")
    return [tuple(piece.get(key) for key in keys) for piece in report(result)["pieces"]]


def with_header(header):
    return header + CLEAN[CLEAN.index("\n"):]


@pytest.mark.parametrize("content", [
    CLEAN,
    CLEAN.rstrip(),
    codecs.BOM_UTF8 + CLEAN.encode(),
    *(CLEAN.replace(",", "\t").encode(name) for name in ("utf-16", "utf-16-le", "utf-16-be", "utf-32")),
    with_header("Peça,Comprimento,Largura,Qtde").encode("cp1252"),
    CLEAN.replace("\n", "\r\n") + "\x1a",
    CLEAN.replace("\n", "\r"),
    "sep=;\n" + CLEAN.replace(",", ";"),
    CLEAN.replace(",", " ;\u00a0").replace(".", ",").replace("1200", "1.200"),
    CLEAN.replace("1200", '"1,200"'),
    CLEAN.replace("1200", "1\u202f200").replace("600", "~ 600 MM").replace("400", "4E+02").replace(",6", ",6 pcs"),
    'Kitchen, 24" units\n\n' + CLEAN.replace("shelf", ",,,\n\nid,length,width,quantity\nhinge,,,8\nshelf")
    + "Total,2212.5,740,12\n",
    "Qty,Edge length,WIDTH,Length (mm),Label,Enabled\n"
    "4,x,400,600,door,Yes\n9,,1,1,old,no\n6,,250,412.5,shelf,1\n2,,90,1200,rail,x",
    "Name;Fertiglänge;Fertigbreite;Rohlänge;Breite (roh);Stück\n"
    "door;1;1;600;400;4\nshelf;1;1;412,5;250;6\nrail;1;1;1200;90;2",
    with_header("Bezeichnung,Länge [mm],Breite [mm],Anzahl"),
    with_header("Désignation,Longueur en mm,Largeur,Nombre"),
    with_header("Nombre,Largo,Ancho,Cantidad"),
    with_header("PartName,CutLength,cut_width,Qty."),
    with_header("Part,L,W,Total qty"),
    with_header("Bez.,Lg.,Br.,Stck."),
    with_header("Teil,Länge,Breite,Anzahl Teile\n,[mm],[mm],"),
    "Part,Net length,Gross length,Gross width,Rough thickness,Finished thickness,Qty per unit,Total qty\n"
    "door,1,600,400,25,19,1,4\nshelf,1,412.5,250,25,21,1,6\nrail,1,1200,90,25,19,1,2\nTotal pieces,3,1,1,,,3,12",
])
def test_any_spelling_gives_the_same_pieces(read, content):
    assert pieces(read(content)) == PIECES


@pytest.mark.parametrize("typed, number", [
    ('22 1/2"', 22.5), ("3-1/16 in", 3.0625), ('3/4"', 0.75), ("11¼″", 11.25), ("0,125", 0.125), (".5", 0.5),
    ("1.234,5", 1234.5), ("1,234.5", 1234.5), ("1'234.5", 1234.5), ("1234.567", 1234.567), ("1.000.000", 1e6),
])
def test_numbers(read, typed, number):
    assert pieces(read(f"length\twidth\n{typed}\t1\n"), "length") == [(number,)]


def test_yes_and_no(read):
    words = "yes Y TRUE 1 x ja Wahr oui sim Sí no N false 0 nein FAUX não -".split()
    rows = "".join(f"{n + 1},1,{word}\n" for n, word in enumerate([*words, ""]))
    assert pieces(read("length,width,allow rotation\n" + rows), "rotate") == [(True,)] * 10 + [(False,)] * 9


def test_o_is_yes_only_in_french(read):
    assert pieces(read("longueur,largeur,pivoter\n1,1,O\n"), "rotate") == [(True,)]
    assert "neither yes nor no" in read("length,width,rotate\n1,1,x\n2,1,o\n").stderr


@pytest.mark.parametrize("heading, cell", [
    ("No rotation", "yes"), ("No girar", "sí"), ("Rotation (locked)", "yes"),
    ("Price per m", "20"), ("Price (€/m²)", "20"), ("Menge (m2)", "20"), ("Length incl. allowance", "20"),
    ("Number", "20"), ("No. off", "20"), ("Units", "20"), ("#", "20"),
])
def test_a_column_that_may_mean_something_else_is_passed_over_with_a_warning(read, heading, cell):
    result = read(f"Part,Length,Width,{heading}\na,3,2,{cell}\n")
    assert pieces(result, "length", "rotate", "value", "quantity") == [(3, False, 6, None)]
    assert f'column "{heading}": is ignored' in result.stderr


@pytest.mark.parametrize("content", [
    "No.,Part,L,W,Qty,Note\n1,a,600,400,2,top\n2,b,500,400,1,\n",
    "L,W,Qty,Total length,Edge length 1\n600,400,2,1200,1\n",
    "id;length;width;qty\na;1,200;0,090;1\n",
    "length;width;qty;total\n2 400;90;12 000;840,50\n",
    "id,length (mm),width,unit,rotate (0 = no),price (in EUR)\n#1,600,400,mm,1,5\n",
    "id,length,width,qty,note\na,600,400,4\nb,500,400,2,top\n",
])
def test_what_is_plain_gets_no_warning(read, content):
    assert report(read(content))["warnings"] == []


def test_classes(read):
    result = read("length,width,allow\n1,1,sound_knot stain\n2,1,pin knot | stain\n3,1,\n")
    assert pieces(result, "allow") == [(["sound_knot", "stain"],), (["pin knot", "stain"],), (None,)]


def test_ids_are_made_unique(read):
    result = read("name,length,width\nside,1,1\nside,2,1\nside (2),3,1\n,4,1.5\n,4,1.5\n")
    assert [name for name, in pieces(result, "id")] == ["side", "side (2)", "side (2) (2)", "4x1.5", "4x1.5 (2)"]


def test_the_report_says_how_the_file_was_read(read):
    result = read("Hall\n\nPart;Length (cm);Width;Note;Active\na;1;1;;yes\nhinge;;;;\nb;1;1;;no\n")
    found = report(result)
    assert (found["header_row"], found["unit"], found["separator"]) == (3, "cm", ";")
    assert [column["role"] for column in found["columns"]] == ["id", "length", "width", None, "enabled"]
    assert [remark["row"] for remark in found["skipped"]] == [1, 5, 6]
    assert "warning: row 5: has no size" in result.stderr


@pytest.mark.parametrize("content, words", [
    ("length,width\n23.375,4\n", 'row 2, column "length": "23.375" is read as 23.375'),
    ("length,width,qty per cabinet\n1,1,2\n", 'column "qty per cabinet": is ignored'),
    ("length,width,qty\n1,1,\n", "has no limit"),
    ("raw length,length,width\n2,1,1\n", "raw size for only one"),
    ("length,width\n600,400\n1.2 m,90\n", 'row 2, column "length": names no unit, and is taken to be in m'),
    ("length (m),width\n2.4,140\n", 'row 2, column "width": names no unit'),
    ("length;width;price\n1.200;90;12.50\n", '"1.200" is read as 1.2, not as 1200'),
    ("length,width,qty,total qty\n1,1,2,20\n", 'column "qty": is ignored'),
    ("length,width,qty,Total\n1,1,2,20\n", 'column "Total": is ignored, but may be the quantity'),
    ("length;width\n600 400;4\n", 'row 2, column "length": "600 400" is read as 600400, not as two sizes'),
    ("length,width,cut?\n1,1,yes\n2,1,no\n", 'column "cut?": is ignored'),
    ("length,width,qty,note\n600,400,4,\n412,5,250,6,\n", "row 3: has more cells than other rows"),
    ("length,width,qty,note\n600,400,4\n412,5,250,6\n", "row 3: has more cells than other rows"),
    ("id,length,width\n# old,1,1\n", "row 2: looks like a comment"),
    (CLEAN + ",2212.5,740,12\n", "remove the row if it is a total"),
    ("id,length,width\ntür,1,1\n".encode("cp1252"), "Windows-1252"),
])
def test_doubts_are_warned_of(read, content, words):
    result = read(content)
    assert report(result)["warnings"] and words in result.stderr


@pytest.mark.parametrize("content, words", [
    ("id;length;width\na;600;400\nb;1.200;90\n", 'row 3, column "length": "1.200" may be 1.2 or 1200'),
    ("length,width\n1.200,90\n", "may be 1.2 or 1200"),
    ("length;width\n1,5;2.5\n1,200;1\n", "may be 1.2 or 1200"),
    ("length,width\n600 mm,400\n120 cm,90\n", 'row 3, column "length": is in cm, but other sizes are in mm'),
    ("length (in),width (mm)\n1,1\n", "is in mm"),
    ("length,width\nm,mm\n2.4,140\n", 'row 2, column "width": is in mm'),
    ("length,width,unit\n600,400,mm\n60,40,cm\n", 'row 3, column "unit": is in cm'),
    ("length;width\n600 400;4\n1 2;4\n", "is not a number"),
    ("length;width\n12/10;4\n", "is not one number"),
    ("id,length,quantity\ndoor,600,4\n", "row 1: has no column for the width"),
    ("length,width,Length\n1,1,2\n", "may both be the length"),
    ("length,width\n1,1\nwidth,length\n1,2\n", "row 3: is a second header"),
    ("length,width\n412,5,250\n", "row 2: has more cells than the header"),
    ("length,width\n600,\n", 'row 2, column "width": is empty'),
    ("length,width\n-600,1\n", 'row 2, column "length": must be above 0'),
    ("length,width,qty\n1,1,2.5\n", 'row 2, column "qty"'),
    ("length,width,rotate\n1,1,perhaps\n", "is neither yes nor no"),
    (CLEAN[:-4], "row 4: ends the file before its last cell"),
    (CLEAN.replace("shelf", '"shelf'), "row 3: opens a quote"),
    ("length,width\n" + "".join(f"{n + 1},1\n" for n in range(2001)), "past the limit of 2000"),
    ("600,400\n", "has no header row"),
    ("length,width\n", "has no row with a piece"),
    ("", "is empty"),
    (b"PK\x03\x04....", "is a workbook"),
    ("length,width\n1,1\0\n", "is not text"),
], ids=lambda value: value[:24] if isinstance(value, str) else None)
def test_refusals_name_the_place_and_cause(read, content, words):
    result = read(content)
    assert (result.returncode, result.stdout) == (1, "") and words in result.stderr


def test_the_example_list_reads_without_a_warning(read):
    result = read((Path(__file__).parents[3] / "docs/example-cut-list.csv").read_bytes())
    assert len(pieces(result)) == 5 and result.stderr == ""


def fill(tmp_path, cutlist, jobs, *flags):
    (tmp_path / "order.csv").write_text(cutlist)
    result = run("sawline", "solve", "--cutlist", str(tmp_path / "order.csv"), "--work-limit", "3000000", *flags, "-",
                 stdin="".join(json.dumps(job) + "\n" for job in jobs))
    return [json.loads(line) for line in result.stdout.splitlines()]


def boards(count):
    return [{"id": str(n), "board": {"length": 1000, "width": 100}, "defects": []} for n in range(count)]


def made(plans):
    return Counter(placement["piece"] for plan in plans for placement in plan["placements"])


def test_boards_fill_the_order_in_turn(tmp_path):
    jobs = boards(5)
    plans = fill(tmp_path, "id,length,width,quantity\nlong,700,100,3\nshort,100,100,9\n", jobs)
    for n, (job, plan) in enumerate(zip(jobs, plans)):
        before = made(plans[:n])
        verify(job, plan, pieces=[{"id": "long", "length": 700, "width": 100, "quantity": 3 - before["long"]},
                                  {"id": "short", "length": 100, "width": 100, "quantity": 9 - before["short"]}])
        assert [piece["quantity"] for piece in plan["pieces"]] == [3 - before["long"], 9 - before["short"]]
    assert made(plans[:3]) == made(plans) == {"long": 3, "short": 9}
    assert "the order is complete" in plans[-1]["note"]


def test_a_list_with_values_keeps_them_unless_told_to_finish(tmp_path):
    cutlist = "id,length,width,quantity,value\nlong,700,100,3,6\nshort,100,100,9,1\n"
    by_value = fill(tmp_path, cutlist, boards(4))
    assert [piece["value"] for piece in by_value[0]["pieces"]] == [6, 1] and by_value[3]["placements"]
    assert not fill(tmp_path, cutlist, boards(4), "--order-policy", "finish")[3]["placements"]


def test_pieces_with_no_quantity_take_only_what_the_order_leaves(tmp_path):
    plans = fill(tmp_path, "id,length,width,quantity\nrail,450,90,2\nblock,100,100,\n", boards(2))
    assert [made([plan]) for plan in plans] == [{"rail": 2, "block": 1}, {"block": 10}]


def test_a_job_may_bring_its_own_pieces_or_name_the_list(tmp_path):
    own, named, other, both = boards(4)
    inline = {"pieces": [{"id": "own", "length": 1000, "width": 100}]}
    jobs = [own | inline, named | {"cutlist": "order"}, other | {"cutlist": "ord"},
            both | inline | {"cutlist": "order"}]
    plans = fill(tmp_path, "id,length,width\nlisted,1000,100\n", jobs)
    assert made(plans[:2]) == {"own": 1, "listed": 1} and "pieces" not in plans[0]
    assert [plan["error"]["code"] for plan in plans[2:]] == ["unknown_cutlist", "invalid_job"]


JOBS = [job | {"id": f'ü]"{job["id"]}', "pieces": [{"length": 500, "width": 100}]} for job in boards(3)]
LINES = "".join(json.dumps(job, ensure_ascii=False) + "\n" for job in JOBS)


@pytest.mark.parametrize("content", [
    codecs.BOM_UTF8 + LINES.encode(),
    *(LINES.replace("\n", "\r\n").encode(name) for name in ("utf-8", "utf-16", "utf-16-le", "utf-16-be")),
    LINES.replace("\n", "\r").encode(),
    json.dumps(JOBS).encode(),
    json.dumps(JOBS, indent=2).encode("utf-16"),
    json.dumps([job | {"padding": "x" * 600_000} for job in JOBS]).encode(),
], ids=lambda content: str(len(content)))
def test_job_files_as_people_save_them(tmp_path, content):
    (tmp_path / "jobs.json").write_bytes(content)
    result = run("sawline", "solve", str(tmp_path / "jobs.json"))
    plans = [json.loads(line) for line in result.stdout.splitlines()]
    assert result.returncode == 0
    assert [(plan["id"], plan["value"]) for plan in plans] == [(job["id"], 100000) for job in JOBS]


def test_an_array_that_is_cut_short_is_reported():
    result = run("sawline", "solve", "-", stdin=json.dumps(JOBS)[:-1])
    answers = [json.loads(line) for line in result.stdout.splitlines()]
    assert result.returncode == 1 and ["error" in answer for answer in answers] == [False, False, False, True]
