"""Naming a list's columns, unit and defaults, by flag and by side file."""
from functools import partial

import pytest

from harness import board, lines, solve
from reading import Reading

ODD = "Job 12\nOsa;Pitkä sivu;Lyhyt sivu;Montako;Asiakas\novi;700;450;2;Inn\nhylly;560,5;300;3;Inn\n"
PIECES = [("ovi", 700, 450, 2), ("hylly", 560.5, 300, 3)]


@pytest.fixture
def read(tmp_path):
    return partial(Reading, tmp_path)


def test_the_refusal_shows_the_headings_and_how_to_name_them(read):
    first, *rest = read(ODD).refusal.splitlines()
    assert "row 2: has no column for the length; set length-column and width-column" in first
    assert first.endswith('A "Osa", B "Pitkä sivu", C "Lyhyt sivu", D "Montako", E "Asiakas"')
    assert rest[1].split() == 'B "Pitkä sivu", such as "700"'.split() and "--length-column" in rest[-2]


@pytest.mark.parametrize("names", [("PITKA SIVU", "lyhyt  sivu", "Montako", "osa"), "BCDA", ("$b", "$C", "D", "A")])
def test_columns_by_heading_or_letter(read, names):
    settings = [f"{role}-column={name}" for role, name in zip(("length", "width", "quantity", "id"), names)]
    for found in read(ODD, *("--" + setting for setting in settings)), read(ODD, side="\n".join(settings)):
        assert found.pieces() == PIECES and found.report["header_row"] == 2 and found.warnings == ""


def test_a_heading_outranks_a_letter_unless_that_is_marked(read):
    content = "H,L,B,qty\n18,600,400,1\n"
    assert read(content, "--length-column=B", "--width-column=L").pieces("length", "width") == [(400, 600)]
    assert read(content, "--length-column=$A", "--width-column=$B").pieces("length", "width") == [(18, 600)]


def test_one_named_side_leaves_the_other_to_the_headings(read):
    found = read("width,height,qty\n16,60,1\n", "--length-column=width")
    assert found.pieces("length", "width") == [(16, 60)] and found.warnings == ""


@pytest.mark.parametrize("flags", [[], ["--header-row=0"]])
def test_a_list_without_a_header(read, flags):
    content = "ovi;700;450;2\nhylly;560,5;300;3\n"
    assert "has no header row" in read(content, *flags).refusal
    found = read(content, "--id-column=A", "--length-column=B", "--width-column=C", "--quantity-column=D", *flags)
    assert found.pieces() == PIECES and found.report["header_row"] == 0


def test_the_header_row_chooses_among_tables(read):
    content = "sheet,length,width\nbirch,2440,1220\n\nid,length,width,qty\ndoor,700,450,2\n"
    assert "is a second header with other columns; set header-row to 1 or 4" in read(content).refusal
    found = read(content, "--header-row=1")
    assert found.pieces("length") == [(2440,)] and "the rest of the file is skipped" in found.warnings
    assert read(content, "--header-row=4").pieces() == [("door", 700, 450, 2)]
    assert "has nothing in row 3" in read(content, "--header-row=3").refusal


def test_an_ignored_column_is_neither_read_nor_passed_on(read):
    content = 'length,width,qty,price,"Cost, net",Note,Customer\n9,4,1,50,20,x,Inn\n'
    found = read(content, "--ignore-column=price, F", "--ignore-column=Cost, net")
    assert found.pieces("value", "columns") == [(36, {"Customer": "Inn"})]


def test_defaults_fill_only_what_is_empty(read):
    found = read("length,width,qty,rotate,material,T,grain\n9,4,,,,,\n8,4,3,no,ash,27,\n7,4,1,,,,length\n",
                 side="default-quantity = 1\ndefault_rotate = yes\ndefault-material = Oak\ndefault-thickness = 3/4\n")
    assert found.pieces("quantity", "rotate", "material", "thickness") == [
        (1, True, "Oak", 0.75), (3, False, "ash", 27), (1, False, "Oak", 0.75)]
    assert found.warnings == ""


def test_no_limit_may_be_meant(read):
    found = read("length,width\n9,4\n", "--default-quantity=any")
    assert found.pieces("quantity") == [(None,)] and found.warnings == ""


def test_the_unit_settles_decimals_and_converts_others(read):
    assert read("length;width;qty\n2.500;8';1\n", "--unit=inches").pieces("length", "width") == [(2.5, 96)]
    found = read("length (cm),width,qty,T\n120,90 mm,1,1.8 cm\n1.5 m,3 1/2 in,1,18\n", "--unit=mm")
    assert found.pieces("length", "width", "thickness") == [(1200, 90, 18), (1500, 88.9, 18)]
    assert found.report["unit"] == "mm" and "converted from cm to mm" in found.warnings


@pytest.mark.parametrize("content, flags", [
    ("length,width,max length,qty,T\n10,2,20,100,1/2\n", ["--bare-unit=in"]),
    ("length,width,max length,qty\n10,2,20,100\n", ["--bare-unit=in", "--default-thickness=0.5"]),
    ("L x W x T,max length,qty\n10 x 2 x 0.5,20,100\n", ["--bare-unit=in"]),
    ("length (mm),width,max length,qty,T\n254,2,20,100,12.7 mm\n", ["--bare-unit=in"]),
    ("length (in),width (in),max length,qty\n10,2,20,100\n", ["--default-thickness=1/2 in"]),
    ("length,width,max length,qty,T\nin,in,cm,m,in\n10,2,50.8,2.54,0.5\n", []),
    ("length,width,max length,qty,T,unit\n10,2,20,100,0.5,in\n", []),
])
def test_everything_is_converted_to_the_unit(read, content, flags):
    found = read(content, "--unit=mm", *flags)
    assert found.pieces("length", "width", "max_length", "thickness") == [(254, 50.8, 508, 12.7)]
    assert list(found.report["totals"].values()) == [2540] and found.report["unit"] == "mm"
    assert len(found.report["warnings"]) == ("--bare-unit=in" not in flags)


def test_the_bare_unit_alone_converts_nothing(read):
    found = read("length,width,qty,T\n24,2.500,1,3/4\n", side="bare-unit = inches")
    assert found.pieces("length", "width", "thickness") == [(24, 2.5, 0.75)]
    assert (found.report["unit"], found.warnings) == ("in", "")
    assert read("length (mm),width (mm)\n600,400\n", "--bare-unit=in").report["unit"] == "mm"
    assert "is in in, but other sizes are in mm" in read("length (mm),width\n600,4\n", "--bare-unit=in").refusal


def test_a_bare_thickness_among_converted_sizes_is_warned_of(read):
    assert 'column "T": names no unit' in read("L (in),W (in),qty,T\n24,3,1,0.75\n", "--unit=mm").done.stderr


def test_a_side_file_as_notepad_saves_it_yields_to_flags(read):
    side = '; the export\r\n[list]\r\n  length-column = "Pitkä sivu"\r\nwidth-column: C ; short\r\ndefault-quantity=1'
    for encoding in "utf-8-sig", "utf-16", "cp1252":
        found = read(ODD, "--default-quantity=5", side=side.encode(encoding))
        assert found.pieces("length", "width", "quantity") == [(700, 450, 5), (560.5, 300, 5)]


@pytest.mark.parametrize("side, words", [
    ("lenght-column = B", "list.ini: lenght-column: is not a setting"),
    ("unit = cubits", "list.ini: unit: must be mm, cm, m, in or ft"),
    ("default-quantity = -1", "default-quantity: must be a whole number"),
    ("default-thickness = 0", "default-thickness: must be a size above 0"),
    ("\nlength is B", "has no key = value in line 2"),
    ("unit = mm\0", "is not text"),
    ("#" * 40000, "is over 32 KiB"),
    ("quantity-column = Amount", 'has no column "Amount", which a setting names'),
    ("quantity-column = Z", 'has no column "Z"'),
], ids=lambda value: value[:24])
def test_a_wrong_setting_is_refused(read, side, words):
    assert words in read("length,width\n9,4\n", side=side).refusal


def test_solve_takes_the_side_file_and_the_flags(tmp_path):
    (tmp_path / "odd.csv").write_text("name,p,q\nrail,100,50\n")
    (tmp_path / "odd.ini").write_text("length-column = p\nwidth-column = q\n")
    _, plans = solve(lines([board("a")]), f"--cutlist={tmp_path}/odd.csv", "--default-quantity=1")
    assert [placed["piece"] for placed in plans[0]["placements"]] == ["rail"]
