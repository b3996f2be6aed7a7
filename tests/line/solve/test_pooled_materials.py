"""Materials that a list gives in other ways than by a column of that name."""
from functools import partial

import pytest

from reading import Reading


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
    assert read(content).warnings == "is ignored; if it is the material, set material-column to it"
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
    assert read(with_column(headings, cells)).warnings.endswith(f"set material-column to {advice}")
