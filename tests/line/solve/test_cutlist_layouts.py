"""Tables that are laid out in odd ways, and rows that are no pieces."""
from functools import partial

import pytest

from reading import Reading

HEADER, GABLE, SHELF = "item,qty,length,width,material\n", "gable,2,1900,420,ash\n", "shelf,5,762,400,ash\n"
BOTH = [("gable", 1900, 420, 2), ("shelf", 762, 400, 5)]


@pytest.fixture
def read(tmp_path):
    return partial(Reading, tmp_path)


@pytest.mark.parametrize("summary", [
    "\nUsage by board\nMaterial,Pieces,Area (m²),Edging (m),Boards\nash,7,3.12,7.6,1\n",
    "Material,Pieces,Area m2,Edging m,Boards,Cost\nash,7,3.12,0,1,90\n",
    "\nWerkstoff,Anzahl,Fläche\nash,7,3.12\n",
    "\nHardware,Qty,Code,Price\nhinge,4,7103,2.5\n",
])
def test_a_table_of_other_figures_holds_no_pieces(read, summary):
    found = read(HEADER + GABLE + SHELF + summary)
    assert found.pieces() == BOTH and "starts a table of other figures" in found.warnings
    assert read(HEADER + GABLE + summary + HEADER + SHELF).pieces() == BOTH


@pytest.mark.parametrize("row", [
    "plinth,,to fit,to fit,ash", "plinth,,on site,,waste", "Cabinet,Base,Material,ash", ",,(mm),(mm)",
    "tube,1,764,0,steel", "tube,1,764,-,steel", "hinge,4,0,0,steel",
])
def test_the_list_goes_on_after_a_row_that_is_no_piece(read, row):
    found = read(f"{HEADER}{GABLE}\n{row}\n{SHELF}")
    assert found.pieces() == BOTH and "skipped" in found.warnings


@pytest.mark.parametrize("row, is_kept, words", [
    ("Total Joinery,door,700,400,3", True, ""),
    ("Total,door,700,400,3", True, ""),
    ("Inn,Total Eclipse sign,700,400,1", True, "starts like a total"),
    ("Total,kitchen,1100,700,3", False, "is a total"),
    ("Inn,Total oak,1700,1100,3", False, "is a total"),
    ("Grand total:,,1700,1100,9", False, "is a total"),
])
def test_a_total_is_told_from_a_name(read, row, is_kept, words):
    found = read(f"customer,name,length,width,qty\nInn,a,600,400,2\nInn,b,500,300,1\n{row}\n")
    assert len(found.pieces()) == 2 + is_kept
    assert words in found.warnings and bool(words) == bool(found.warnings)


@pytest.mark.parametrize("content, piece", [
    ("name,Dimensions,,,T,qty\na,410 mm,x,950 mm,19 mm,2", (410, 950, 19)),
    ("name,qty,Size,,,,\na,2,950,×,410,×,19", (950, 410, 19)),
    ("name,Size (WxL),,qty\na,410,950,2", (950, 410, None)),
    ("mark,glass_length,glass_height,glass_qty\na,820,1410,2", (820, 1410, None)),
    ("DoorName,DoorWidth,DoorHeight,DoorThickness,DoorQty\na,400,700,19,2", (700, 400, 19)),
    ("name,length pane,width pane,qty\na,820,410,2", (820, 410, None)),
    ("name,length,width,L,W,qty\na,600,400,2,1,2", (600, 400, None)),
    ("name,Length A,length,width,qty\na,1,600,400,2", (600, 400, None)),
    ("name,Panel length,Panel width,Panel qty,length,width,qty\na,2800,2070,1,600,400,2", (600, 400, None)),
    ("name,length,width,W,qty\na,600,400,400,2", (600, 400, None)),
])
def test_sizes_under_odd_headings(read, content, piece):
    assert read(content + "\n").pieces("id", "quantity", "length", "width", "thickness") == [("a", 2, *piece)]


@pytest.mark.parametrize("content, words", [
    *((f"name,{word} length,{word} width\na,2440,1220", "has no column for the length")
      for word in ("stock", "sheet", "edge", "total")),
    ("W,Length,Width\n5,19.5,5\n4.875,16.25,5", 'column "W": and column "Width" may both be the width'),
    ("length,width,material\n9,4,oak\n8,4,#N/A\n#REF!,#REF!,oak", 'row 3, column "material": "#N/A" is the error'),
    ("length,width\n9,4\n#BEZUG!,#BEZUG!", 'row 3, column "length": "#BEZUG!" is the error'),
    ("length,width,T\n9,4,#N/A", 'column "T": "#N/A" is the error'),
])
def test_what_cannot_be_told_is_refused(read, content, words):
    assert words in read(content + "\n").refusal


@pytest.mark.parametrize("heading, cells, turns, is_warned", [
    ("rot", "10", [True, False], False),
    ("Rotate (0 = yes / 1 = no)", "10", [False, True], False),
    ("Can Rotate (0=No / 1=Yes / 2=Same As Material)", "012", [False, True, False], True),
    ("rotate", ["yes", "same as material"], [True, False], True),
])
def test_codes_for_rotation(read, heading, cells, turns, is_warned):
    found = read(f"length,width,qty,{heading}\n" + "".join(f"9,4,1,{cell}\n" for cell in cells), "--default-rotate=yes")
    assert [turn for turn, in found.pieces("rotate")] == turns and ("lies as given" in found.warnings) == is_warned


@pytest.mark.parametrize("cell, classes, is_warned", [
    ("sound_knot|pin knot", ["sound_knot", "pin knot"], False),
    ("pin knot", ["pin knot"], False),
    ("stain sound_knot wane", ["stain", "sound_knot", "wane"], False),
    ("sound_knot pin knot", ["sound_knot", "pin knot"], True),
])
def test_a_class_may_have_a_space_in_its_name(read, cell, classes, is_warned):
    found = read(f"length,width,qty,allow\n9,4,1,{cell}\n")
    assert found.pieces("allow") == [(classes,)] and bool(found.warnings) == is_warned


def test_spaces_do_not_tell_materials_apart(read):
    found = read("id,length,width,material\na,9,4,Birch\u00a0ply\nb,8,4,Birch  ply\nc,7,4,Birch \u200bply\n")
    assert found.groups() == [("Birch ply", None, ["a", "b", "c"])]
