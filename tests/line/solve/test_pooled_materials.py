"""Materials that a list gives in other ways than by a column of that name."""
from functools import partial

import pytest

from reading import Reading
from workbooks import sheet, workbook


@pytest.fixture
def read(tmp_path):
    return partial(Reading, tmp_path)


def with_column(heading, cells):
    rows = "".join(f"{name},600,400,2,{cell}\n" for name, cell in zip("abc", cells))
    return f"id,length,width,qty,{heading}\n{rows}"


@pytest.mark.parametrize("heading, cells", [
    ("Grade", ["BB/BB", "BB/CP", "BB/BB"]),
    ("Güteklasse", ["A", "B", "A"]),
    ("Type", ["U702", "H1180", "U702"]),
    ("Tipo", ["betulla", "pioppo", "betulla"]),
    ("Type", ["door", "MDF", "oak"]),
    ("Spec", ["4mm toughened", "6.4 laminated", "mirror"]),
    ("Product", ["MDF18", "MDF6", "Valchromat"]),
    ("Description", ["side in oak", "back in plywood", "plinth"]),
    ("Notes", ["", "in walnut", ""]),
])
def test_a_column_that_may_hold_materials_is_warned_of(read, heading, cells):
    content = with_column(heading, cells)
    assert read(content).groups() == [(None, None, ["a", "b", "c"])]
    assert read(content).warnings == "is ignored, but may be the material; if so, set material-column to it"
    assert read(content, f"--material-column={heading}").pieces("material") == [(cell or None,) for cell in cells]


@pytest.mark.parametrize("heading, cells", [
    ("Grade", ["A", "a", "A"]),
    ("Type", ["door", "plinth", "filler"]),
    ("Part type", ["plinth", "filler", "plinth"]),
    ("Edge", ["oak", "", "walnut"]),
    ("Description", ["oak side", "oak top", "oak back"]),
    ("Notes", ["dashboard", "spine", "supply"]),
])
def test_other_columns_are_not(read, heading, cells):
    assert read(with_column(heading, cells)).warnings == ""


@pytest.mark.parametrize("heading", ["colour", "Farbton", "Material type", "Kleurcode", "Grade", "Colour, front"])
def test_the_warning_beside_a_material_says_how_to_read_both(read, heading):
    content = with_column(f'material,"{heading}"', ["MFC,white", "MFC,black", "MDF,white"])
    assert read(content).groups() == [("MFC", None, ["a", "b"]), ("MDF", None, ["c"])]
    assert read(content).warnings.endswith(f'set material-column to "material,{heading}"')
    found = read(content, f"--material-column=material,{heading}")
    assert found.pieces("material") == [("MFC white",), ("MFC black",), ("MDF white",)] and found.warnings == ""


def test_names_that_speak_of_several_materials(read):
    assert "add a column of materials" in read("id,length,width,qty\nOak top,9,4,1\nleg (pine),8,4,4\n").warnings
    assert read("id,length,width,qty\nOak top,9,4,1\nleg,8,4,4\n").warnings == ""


@pytest.mark.parametrize("headings, cells, advice", [
    ("type", ["MDF", "edge banding", "birch"], "it"),
    ("material,type", [",U702", ",H1180"], "it"),
    ("material,type", ["sheet,MDF", "sheet,birch"], '"material,type"'),
])
def test_types_are_warned_of_whatever_else_the_list_has(read, headings, cells, advice):
    assert read(with_column(headings, cells)).warnings.splitlines()[0].endswith(f"material-column to {advice}")


HEADER, SIDE, BACK = "part,length,width,qty\n", "side,700,400,2\n", "back,700,600,1\n"
TWO_GROUPS = [("birch ply", 18, ["side"]), ("MDF", 6, ["back"])]


@pytest.mark.parametrize("content", [
    f"{HEADER}18 mm birch ply\n{SIDE}6 mm MDF\n{BACK}",
    f"Hall cupboard\n{HEADER}--- birch ply 18mm ---,,,\n{SIDE}Total,,,2\n\n[MDF (6 mm)],,,\n{BACK}",
    f"Hall cupboard\n18 mm birch ply\n{HEADER}{SIDE}\n6 mm MDF\n{HEADER}{BACK}",
    f"{HEADER}Material: birch ply 18 mm\n{SIDE}Material,6 mm MDF\n{BACK}",
    "length,width,qty,part\n18 mm birch ply\n700,400,2,side\n6 mm MDF\n700,600,1,back\n",
    "size,qty,part\n18 mm birch ply\n700 x 400,2,side\n6 mm MDF\n700 x 600,1,back\n",
    f"Hall cupboard\n18 mm birch ply,{HEADER},{SIDE}6 mm MDF,{HEADER},{BACK}",
    workbook(sheet(HEADER.split(","), ["18 mm birch ply"], ["side", 7, 4, 2], ["6 mm MDF"], ["back", 7, 6, 1])),
], ids=range(8))
def test_captions_name_materials_once_a_setting_says_so(read, content):
    found = read(content)
    assert found.groups() == [(None, None, ["side", "back"])] and "set material-from = captions" in found.warnings
    assert "material-from" not in read(content, "--material-from=columns").warnings
    found = read(content, side="material-from = captions\n")
    assert found.groups() == TWO_GROUPS
    assert "caption" not in found.warnings and found.warnings.count("skipped") == ("Total" in str(content))


@pytest.mark.parametrize("caption, material, thickness", [
    ('3/4" plywood', "plywood", 0.75), ("oak 1 1/2 in planed", "oak planed", 1.5), ("float 6.4 mm", "float", 6.4),
    ("2x4 pine", "2x4 pine", None), ("Plywood: B/BB", "Plywood: B/BB", None), ("pine 8 ft", "pine 8 ft", None),
    ("MDF 2440 x 1220 mm", "MDF 2440 x 1220 mm", None), ("Thickness: 4 mm", None, 4), ("Ёлка", "Ёлка", None),
])
def test_a_caption_gives_a_thickness_only_as_its_one_number(read, caption, material, thickness):
    assert read(f"{HEADER}{caption}\n{SIDE}", "--material-from=captions").groups() == [(material, thickness, ["side"])]


def test_a_caption_may_head_the_names(read):
    content = f"18 mm birch ply,length,width,qty\n{SIDE}6 mm MDF,length,width,qty\n{BACK}"
    assert read(content, "--material-from=captions", "--id-column=A").groups() == TWO_GROUPS


def test_cells_outrank_captions(read):
    content = "part,length,width,qty,material\n18 mm\nside,7,4,2,oak\n6 mm ply\nback,7,6,1,oak\nlid,7,5,1,\n"
    assert "set material-from = captions" in read(content).warnings
    assert read(content, "--material-from=captions").pieces("material", "thickness") == [
        ("oak", 18), ("oak", 6), ("ply", 6)]


def test_what_is_no_caption(read):
    found = read(f"{HEADER}oak\n{SIDE}hinge,,,4\n-----\n{BACK}", "--material-from=captions")
    assert found.groups() == [("oak", None, ["side", "back"])] and "is skipped (likewise row 5)" in found.warnings
    assert "is a caption with no pieces" in read(f"{HEADER}oak\ndoors\n{SIDE}", "--material-from=captions").warnings
    assert '"width": is empty' in read("length,width\n700 mm\n").refusal
    assert read("size\n700x400 mm\n").pieces("length", "width") == [(700, 400)]


@pytest.mark.parametrize("content", [
    f"Hall cupboard\n{HEADER}{SIDE}{HEADER}{BACK}",
    f"{HEADER}oak\n{SIDE}{BACK}the end\n",
    "part,length,width,qty,material\nDoors\nside,7,4,2,oak\nDrawers\nback,7,6,1,oak\n",
])
def test_captions_that_pool_nothing_are_not_doubted(read, content):
    assert "material-from" not in read(content).warnings


def table(*rows):
    return sheet(["Part", "Length", "Width", "Qty"], *rows)


def test_a_sheet_for_each_material(read):
    boards = [["Stock"], ["Length", "Width"], [2440, 1220]]
    content = workbook({"Cover": sheet(["Hall"]), "Birch ply 18 mm": table(["side", 7, 4, 2], *boards),
                        "Old": table(["top", 1, 1, 1]), "Stock": table(["ply", 2440, 1220, 5]),
                        "6mm MDF": table(["back", 7, 6, 1], ["glue"])}, hidden=["Old"])
    assert read(content).pieces("id") == [("side",)] and "material-from = sheets" in read(content).warnings
    found = read(content, "--material-from=sheets")
    assert found.groups() == [("Birch ply", 18, ["side"]), ("MDF", 6, ["back"])]
    assert "Cover" not in found.warnings and '"Stock" that is not read' in found.warnings
    assert 'sheet "6mm MDF", row 3: has no size' in found.done.stderr
    assert read(content, "--material-from=sheets", "--sheet=6mm MDF").groups() == [("MDF", 6, ["back"])]


def test_a_sheet_of_sizes_under_unknown_headings_is_not_dropped_in_silence(read):
    odd = sheet(["What", "Up", "Over"], ["back", 7, 6])
    found = read(workbook({"Ash": odd, "Cover": sheet(["Hall", 2026]), "Oak": table(["side", 7, 4, 2]), "Elm": odd}))
    assert found.pieces("id") == [("side",)] and "Cover" not in found.warnings
    assert '"Ash" that is not read' in found.warnings and '"Elm" that is not read' in found.warnings


@pytest.mark.parametrize("oak, ash, words", [
    (table(["a", 7, 4, 2]), sheet(["Part", "Width", "Length"], ["b", 4, 7]), 'sheet "Ash", row 1: has other headings'),
    (table(["a", 7, 4, 2]), table(["b", 7]), 'sheet "Ash", row 2, column "Width": is empty'),
    (table(["", "mm", "mm"], ["a", 7, 4, 2]), table(["", "cm", "cm"], ["b", 7, 4, 2]), "is in cm"),
    (table(["a", 7, 4, 2]), table(["b", 7, 4, 2])[:-30], "damaged"),
    (sheet(["What", "Up"], ["a", 7]), sheet(), 'A "What"'),
], ids=range(5))
def test_sheets_that_cannot_be_joined(read, oak, ash, words):
    assert words in read(workbook({"Oak": oak, "Ash": ash}), "--material-from=sheets").refusal
