"""The order and number of a list's warnings, and those about columns that are not read."""
from functools import partial

import pytest

from reading import Reading


@pytest.fixture
def read(tmp_path):
    return partial(Reading, tmp_path)


def test_what_changes_the_cut_comes_first_and_each_is_said_once(read):
    rows = "".join(f"side,{700 + n},510,2,white\ndoor,{600 + n},396,1,oak\n" for n in range(12))
    found = read(f"name,length,width,qty,colour\n{rows}hinge,,,4\nscrew,,,9\nglue,,,1\na,9,4,,oak\nb,9,4,,oak\n")
    assert found.warnings.splitlines() == [
        "is ignored, but may be the material; if so, set material-column to it",
        "is empty, so the piece has no limit (likewise row 30)",
        "has no size, so it is skipped (likewise rows 27 and 28)",
        'repeats a name, so this piece is "side (2)" (likewise 21 more rows)']
    assert [remark["row"] for remark in found.report["skipped"]] == [26, 27, 28]


def test_a_row_with_no_value_and_no_quantity_is_never_cut(read):
    found = read("length,width,qty,price\n9,4,2,0\n8,4,,0\n7,4,,3\n6,4,,0\n", "--default-quantity=any")
    (warning,) = found.report["warnings"]
    assert (warning["row"], warning["column"]) == (3, "price")
    assert "never cut (likewise row 5); give it" in warning["message"]


@pytest.mark.parametrize("heading, cells, meaning", [
    ("Saw size 1st", ["610", "505"], "the length"),
    ("Over", ["410", "305"], "the width"),
    ("Gr", ["18", "6"], "the thickness"),
    ("Core (mm)", ["17.5", "5"], "the thickness"),
    ("Spare qty", ["2", "1"], "the quantity"),
    ("Spin", ["1", "0"], "a rule"),
    ("Hold", ["x", ""], "a rule"),
    ("Orientation", ["free", "upright"], "a rule"),
    ("Cabinet", ["1", "2"], None),
    ("Order", ["7041", "7042"], None),
    ("Edge front", ["x", ""], None),
    ("L1", ["1", "0"], None),
    ("Weight", ["4", "3"], None),
    ("Orientation", ["", ""], None),
])
def test_an_unread_column_that_may_matter_is_named(read, heading, cells, meaning):
    content = f"id,length,width,qty,{heading}\na,600,400,2,{cells[0]}\nb,500,300,3,{cells[1]}\n"
    warnings = read(content).report["warnings"]
    assert [warning["column"] for warning in warnings] == [heading] * bool(meaning)
    assert all(f"may be {meaning}" in warning["message"].split(";")[0] for warning in warnings)
    assert read(content, f"--ignore-column={heading}").warnings == ""
