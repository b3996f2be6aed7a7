"""Cut lists as shops and their programs write them."""
from functools import partial
from pathlib import Path

import pytest

from reading import Reading

# For each language, OpenCutList's words for sheet goods, edge banding and hardware, and the headings of its export.
OPENCUTLIST = [line.split("\t") for line in Path(__file__).with_name("opencutlist.tsv").read_text().splitlines()]


@pytest.fixture
def read(tmp_path):
    return partial(Reading, tmp_path)


@pytest.mark.parametrize("words", OPENCUTLIST, ids=lambda words: words[0])
def test_the_export_of_opencutlist(read, words):
    _, sheet, banding, hardware, *headings = words
    rows = [f"A;lid;2;810 mm;510,5 mm;18 mm;800 mm;500 mm;18 mm;0,4 m²;{sheet};Beech;planed;;top;a note;;;Tape;;;;;;x",
            f"B;back;1;~ 600 mm;400 mm;6 mm;590 mm;390 mm;6 mm;0,2 m²;{sheet};MDF;;;;;;;;;;;;;x",
            f"A;lid - edge;2;830 mm;22 mm;1 mm;800 mm;22 mm;1 mm;;{banding};Tape;;;;;;;;;;;;;x",
            f"C;hinge;4;60 mm;40 mm;12 mm;60 mm;40 mm;12 mm;;{hardware};Steel;;;;;;;;;;;;;x"]
    found = read("\ufeff" + "\n".join([";".join(headings), *rows]) + "\n")
    assert found.pieces() == [("lid", 810, 510.5, 2), ("back", 600, 400, 1)]
    assert found.groups() == [("Beech", 18, ["lid"]), ("MDF", 6, ["back"])]
    assert found.warnings == "is edge banding, so it is skipped\nis hardware, so it is skipped"


@pytest.mark.parametrize("headings, cells, groups", [
    ("thickness_mm", ["18", "6", "18 mm"], [(None, 18, "ac"), (None, 6, "b")]),
    ("T", ["4/4", '1"', "8/4"], [(None, 1, "ab"), (None, 2, "c")]),
    ("thickness", ["0.750", "3/4", "1.500"], [(None, 0.75, "ab"), (None, 1.5, "c")]),
    ("material", ["Oak", "ash", " OAK"], [("Oak", None, "ac"), ("ash", None, "b")]),
    ("decor", ["eiche", "weiss", "weiss"], [("eiche", None, "a"), ("weiss", None, "bc")]),
    ("stock", ["2x4", "3/4in plywood", "2x4"], [("2x4", None, "ac"), ("3/4in plywood", None, "b")]),
    ("MATERIAL TYPE", ["gloss", "matt", "matt"], [("gloss", None, "a"), ("matt", None, "bc")]),
    ("Material,Dekor", ["MDF,white", "MDF,oak", "MDF,white"], [("MDF white", None, "ac"), ("MDF oak", None, "b")]),
    ("Material description,Material name", ["x,oak", "x,oak", "y,ash"], [("oak", None, "ab"), ("ash", None, "c")]),
    ("material,stock", ["oak,4", "oak,0", "oak,12"], [("oak", None, "abc")]),
    *((heading, ["oak", "ash", "oak"], [("oak", None, "ac"), ("ash", None, "b")]) for heading in (
        "Plattenmaterial", "Houtsoort", "Plaatmateriaal", "Essenza", "Träslag", "Skivmaterial", "Træsort", "Puulaji",
        "Płyta", "Rodzaj płyty", "Glass type", "Glasart", "Порода")),
    *((heading, ["18", "6", "18"], [(None, 18, "ac"), (None, 6, "b")]) for heading in (
        "Plattenstärke", "Holzstärke", "Plaatdikte", "Skivtjocklek", "Pladetykkelse", "Levyn paksuus")),
    ("material", ["oak", '""""', "ditto"], [("oak", None, "abc")]),
    ("material,colour", ["MFC,white", "MFC,white", "MDF,black"], [("MFC", None, "ab"), ("MDF", None, "c")]),
    ("Kantenmaterial,Kantenstärke", ["ABS,1", "PVC,2", "ABS,1"], [(None, None, "abc")]),
    ("material,material cost,board feet", ["oak,1,4", "oak,2,5", "oak,3,6"], [("oak", None, "abc")]),
    ("type", ["door", "shelf", "door"], [(None, None, "abc")]),
])
def test_rows_are_grouped_by_stock(read, headings, cells, groups):
    rows = "".join(f"{name},600,400,2,{cell}\n" for name, cell in zip("abc", cells))
    found = read(f"id,length,width,qty,{headings}\n{rows}")
    assert found.groups() == [(material, thickness, list(ids)) for material, thickness, ids in groups]
    assert found.warnings == ""


@pytest.mark.parametrize("heading, cells, words", [
    ("stock", ["yes", "no"], "only yes and no"),
    ("stock", ["4", "12"], "only counts"),
    *((heading, ["A-100", "A-101"], "set material-column") for heading in (
        "stock", "stock no", "Stock #", "stock code")),
    ("Korpusmaterial", ["Span", "Tipla"], "may be the material"),
    ("Product", ["18mm birch ply", "6mm MDF"], "may be the material"),
    *((heading, ["18", "27"], "may be the thickness") for heading in ("Korpusstärke", "Kerndikte", "S", "Gauge")),
    ("colour", ["white", "oak"], "may be the material; if so, set material-column"),
    ("material length", ["2440", "2800"], "may be the material"),
    ("thickness", ["various", "various"], "not every cell is a thickness"),
    ("spessore", ["thin", "18"], "not every cell is a thickness"),
])
def test_a_column_that_names_no_stock_is_ignored_with_a_warning(read, heading, cells, words):
    found = read(f"id,length,width,qty,{heading}\na,600,400,2,{cells[0]}\nb,500,400,2,{cells[1]}\n")
    assert found.groups() == [(None, None, ["a", "b"])] and words in found.warnings


@pytest.mark.parametrize("heading, row, is_kept", [
    *(("type", f"900,45,,{cell}", True) for cell in (
        "Kante", "edging", "Chant massif", "Canto", "Hardware drawer", "Accessoire", "Edge banding jig")),
    ("type", "900,45,18,edging", True),
    ("type", "96,1.5,0.75,edging", True),
    ("material", "900,45,18,Canto rodado", True),
    ("type", "900,22,2,Kante", False),
    ("type", "96,0.875,0.02,edging", False),
    ("material", "900,22,1,Edge banding white", False),
    ("type", "900,22,,Edge Banding", False),
    ("type", "60,40,12,Hardware", False),
    ("material type", "900,22,,Canto", False),
])
def test_only_clear_banding_and_hardware_is_skipped(read, heading, row, is_kept):
    found = read(f"id,qty,length,width,thickness,{heading}\na,1,{row}\nb,1,800,400,18,side\n")
    assert found.pieces("id") == [("a",)] * is_kept + [("b",)]
    assert ("but is read as a piece" if is_kept else "so it is skipped") in found.warnings


def test_thicknesses_that_cannot_be_read_are_not_pooled(read):
    assert 'row 2, column "T": "thin" is not a thickness' in read("L,W,T\n1,1,thin\n1,2,thick\n").refusal


def test_each_group_is_shown(read):
    text = read("id,L,W,qty,material,T\na,9,4,2,oak,18\nb,8,4,1,,6\nc,7,4,3,oak,18\n", "--format=text").done.stdout
    lines = [line.split()[-1] if line.startswith(" ") else line for line in text.split("\n\n", 2)[2].splitlines()]
    assert lines == ["oak, 18 thick", "id", "a", "c", "", "Any material, 6 thick", "id", "b"]


@pytest.mark.parametrize("cell, piece", [
    *((cell, (700, 900, False)) for cell in ("length", "L", "Yes", "längs", "along length", "")),
    *((cell, (900, 700, False)) for cell in ("width", "W", "across", "quer", "2", "along width")),
    *((cell, (700, 900, True)) for cell in ("none", "no", "n/a", "No grain")),
])
def test_grain(read, cell, piece):
    found = read(f"Length,Width,Qty,Grain direction\n700,900,1,{cell}\n")
    assert found.pieces("length", "width", "rotate") == [piece] and found.warnings == ""
    assert found.pieces("id") == [("700x900",)]


ALONG, ACROSS, FREE = (900, 45, False), (45, 900, False), (900, 45, True)


def lies(read, heading, cells, *flags):
    rows = "".join(f"{number};900;45;1;{cell}\n" for number, cell in enumerate(cells))
    found = read(f"id;length;width;qty;{heading}\n{rows}", *flags)
    return found.pieces("length", "width", "rotate"), found.warnings


@pytest.mark.parametrize("heading, cells", [
    ("Grain", ["1", "2", "0"]),
    ("Grain (Y/N)", ["Y", "N"]),
    ("Fiberriktning", ["längs", "tvärs", "ingen"]),
    ("Åreretning", ["på langs", "på tværs", "ingen"]),
    ("Syysuunta", ["pitkittäin", "poikittain", "none"]),
    ("Kierunek słojów", ["wzdłuż", "w poprzek", "brak"]),
])
def test_grain_in_other_words(read, heading, cells):
    assert lies(read, heading, cells) == ([ALONG, ACROSS, FREE] if len(cells) == 3 else [ALONG, FREE], "")


@pytest.mark.parametrize("heading", ["across grain", "Cross grain", "Grain along width", "grain_along_width"])
def test_a_heading_may_say_which_way_the_grain_runs(read, heading):
    pieces, warnings = lies(read, heading, ["yes", "no"])
    assert pieces == [ACROSS, ALONG] and "yes lays the piece's width along the board" in warnings


@pytest.mark.parametrize("heading, cells", [
    ("Grain direction", ["0", "0"]),
    ("Grain direction", ["0", "90"]),
    ("Sens du fil", ["0", "1"]),
    ("Grain", ["0"]),
    ("Grain", ["0", "1", "90"]),
    ("Grain (0=along, 1=across)", ["0", "1"]),
    ("Grain", ["X", "Y"]),
    ("Grain", ["-", "|"]),
    ("Grain", ["across length", "width or length", "ohne Drehung"]),
    ("Along grain", ["no"]),
    ("Grain along length", ["no"]),
    ("No grain", ["yes", "no"]),
    ("Grain angle", ["0"]),
    ("Deckfurniermaserung", ["quer"]),
])
def test_a_piece_whose_grain_is_in_doubt_lies_as_given(read, heading, cells):
    pieces, warnings = lies(read, heading, cells, "--default-rotate=yes")
    assert pieces == [ALONG] * len(cells) and "width or none" in warnings


def test_grain_turns_the_side_that_varies(read):
    found = read("length,width,max length,qty,grain\n100,50,400,900,width\n")
    assert found.pieces("length", "width", "max_length", "max_width") == [(50, 100, None, 400)]


@pytest.mark.parametrize("content, piece", [
    ("name,width,height,qty,rotate\na,16,60,2,yes", (60, 16, 2, None)),
    ("name,Breite,Höhe,Tiefe,Anzahl,drehbar\na,16,60,2,2,ja", (60, 16, 2, 2)),
    ("name,width,height,depth,qty,rotate\na,16,2,60,2,yes", (60, 16, 2, 2)),
    ("id,length,depth,qty\na,70,24.5,2", (70, 24.5, 2, None)),
    ("name,x,y,n,rotate\na,120,1100,2,yes", (120, 1100, 2, None)),
    ("name,x,y,n,rotate\na,120.0,1100.0,2.0,yes", (120, 1100, 2, None)),
    ("name,Size X,Size Y,Size Z,qty,rotate\na,18,400,600,2,yes", (600, 400, 2, 18)),
    ("panel name,dimension A (along grain),dimension B,count\na,1800,300,2", (1800, 300, 2, None)),
    ("Part,Size (LxWxT),Qty\na,700×500×18,2", (700, 500, 2, 18)),
    ("Part,T x W x L,Qty\na,3/4 x 5 1/2 x 30,2", (30, 5.5, 2, 0.75)),
    ("Teil;Länge x Breite;Stück\na;700,5 x 500 mm;2", (700.5, 500, 2, None)),
    ("Part,Length,Section (TxW),Qty\na,2400,45x95,2", (2400, 95, 2, 45)),
    ("Part,Qty,Length,W x H\na,2,60,2x4", (60, 4, 2, 2)),
    ("Назва деталі,Розміри (Ш×Д×Т),К-ть\na,720×800×19,2", (800, 720, 2, 19)),
    ("name,length,width,Number of parts\na,9,4,2", (9, 4, 2, None)),
    ("Деталь;Длина, мм;Ширина, мм;Толщина;Кол-во\na;600;300;16;4", (600, 300, 4, 16)),
    ("Designazione;Quantità;Lunghezza;Larghezza\na;2;700 mm;400 mm", (700, 400, 2, None)),
    ("名称,开料长度,开料宽度,数量\na,700,400,2", (700, 400, 2, None)),
    ("part,qty,width_in,length_in\na,2,2.500,61.375", (61.375, 2.5, 2, None)),
    ("part;qty;length (m);width (m)\na;2;2,400;1,200", (2.4, 1.2, 2, None)),
    ("part;qty;length;width\na;2;2' 6 1/8\";11 1/4\"", (30.125, 11.25, 2, None)),
    ("part;qty;length;width\na;2;1'-9-5/8\";1 ft 2 in", (21.625, 14, 2, None)),
    ("part;qty;length;width\na;2;8';3 1/2\"", (96, 3.5, 2, None)),
    ("part;qty;length (ft);width (in)\na;2;8;3.5", (96, 3.5, 2, None)),
    ("part;qty;length;width\na;2;8';4'", (8, 4, 2, None)),
])
def test_sizes(read, content, piece):
    found = read(content + "\n")
    assert found.pieces("id", "length", "width", "quantity", "thickness") == [("a", *piece)] and found.warnings == ""


@pytest.mark.parametrize("content, size, words", [
    ("name,width,height,qty\na,16,60,2", (60, 16), "that side lies along the board"),
    ("name,size,qty\na,700 x 500,2", (700, 500), "is read as 700 along the board and 500 across"),
    ("name,dimensions,qty\na,3/4 x 4 x 30,2", (30, 4), "is read as 30 along the board"),
    ("name,length,wdth,height,qty\na,600,400,18,2", (600, 18), "is taken as the width"),
    ("name,length,width,thickness\na,1900,140,30", (1900, 140), "--default-quantity 1"),
    ("length,width,qty,grain\n7,9,1,swirly", (7, 9), "is not length, width or none"),
    ("length,width,qty,grain\n7,9,1,short", (7, 9), "lies as given"),
    ("width,height,qty,grain\n9,7,1,length", (7, 9), "that side lies along the board"),
    ("L,W,H,qty\n600,18,720,2", (600, 18), "although another side is thinner"),
    ("length,width,qty,panel length,panel width\n7,9,2,80,60", (7, 9), "may be the length"),
    ("length,width,qty,sets\n7,9,2,3", (7, 9), "may be the quantity"),
    ("length,width,qty,grain,rotate\n7,9,1,width,yes", (7, 9), "may turn"),
    ("length (in),width (in),qty,T\n7,9,1,18 mm", (7, 9), "must give the thickness 18"),
    ("length,width,qty,label\n7,9,1," + "ü" * 200, (7, 9), "is shortened"),
], ids=lambda value: value[:30] if isinstance(value, str) else None)
def test_a_guess_is_warned_of(read, content, size, words):
    found = read(content + "\n")
    assert found.pieces("length", "width") == [size] and words in found.warnings


@pytest.mark.parametrize("content, words", [
    ("length,width,type\n800,22,Edge banding", "has no row with a piece; row 2 is edge banding"),
    ("part,size\na,700", '"700" is not a size like'),
    ("part,size\na,1x2x3x4", "is not a size like"),
    ("part,length,size\na,2400,2x4", "has no column for the width"),
    ("length;width\n2' 14\";4", "is not one number"),
    ("length;width\n8';90 mm", "is in mm"),
    ("length (mm);width\n1.200;90", "may be 1.2 or 1200"),
])
def test_sizes_that_are_refused(read, content, words):
    assert words in read(content + "\n").refusal


@pytest.mark.parametrize("encoding, headings, name", [
    ("cp1250", "Název;Délka;Šířka;Počet", "bočnice"),
    ("cp1250", "Nazwa;Długość;Szerokość;Ilość", "półka"),
    ("cp1251", "Деталь;Длина;Ширина;Кол-во", "Полка"),
    ("gbk", "名称;长度;宽度;数量", "侧板"),
])
def test_the_headings_tell_the_code_page(read, encoding, headings, name):
    assert read(f"{headings}\r\n{name};600;300;4\r\n".encode(encoding)).pieces() == [(name, 600, 300, 4)]


def test_a_table_of_the_boards_in_store_holds_no_pieces(read):
    stock = "[STOCK]\nname,length,width,qty\nbirch,2440,1220,5\n"
    parts = "[PARTS]\nname,length,width,qty\ndoor,700,450,2\n"
    assert read(stock + parts).pieces() == read(parts + stock).pieces() == [("door", 700, 450, 2)]
    assert read(stock).pieces("id") == [("birch",)]


def test_other_columns_travel_with_the_piece(read):
    found = read("id,length,width,qty,Customer,Edge,Edge,,Note\na,9,4,1,Inn,L1,W2,x,\nb,8,4,1,,,,,\n")
    assert found.pieces("columns") == [({"Customer": "Inn", "Edge": "L1", "Edge (G)": "W2"},), (None,)]


def test_what_travels_is_bounded(read):
    found = read("length,width,qty," + ",".join(f"note {n}" for n in range(60)) + "\n9,4,1" + ("," + "é" * 200) * 60)
    (columns,), = found.pieces("columns")
    assert 0 < len("".join([*columns, *columns.values()]).encode()) <= 1024 and "does not fit" in found.warnings


@pytest.mark.parametrize("content, ids", [
    ("No.,Panel name,Length,Width\nA,door,9,4", ["A"]),
    ("n,length,width\n7,9,4", ["7"]),
    ("Name,Length 长度,Width 宽度\ndoor,9,4", ["door"]),
    ("name,length,width,lengte,aantal\ndoor,9,4,1,some", ["door"]),
])
def test_a_doubtful_heading_yields_to_a_plain_one(read, content, ids):
    assert read(content + "\n").pieces() == [(name, 9, 4, None) for name in ids]


def test_finish_sizes_yield_to_raw_ones_and_doubt_larger_ones(read):
    found = read("Part,Qty,Over Length,Finish Length,Finish Width,Finish\nsill,1,1250,1200,70,oiled\n")
    assert found.pieces() == [("sill", 1200, 70, 1)] and "may be the length" in found.warnings
    assert read("Finish length,Finish width,Raw L,Raw W\n90,7,95,8\n").pieces("length", "width") == [(95, 8)]
