"""Cut lists in .xlsx files."""
import re
import struct
from functools import partial

import pytest

from reading import Reading
from workbooks import pack, parts, sheet, workbook

HEADER = ["Part", "Length", "Width", "Qty"]
LIST = sheet(HEADER, ["side", 900, 400, 2])
SIDE = [("side", 900, 400, 2)]


@pytest.fixture
def read(tmp_path):
    return partial(Reading, tmp_path)


@pytest.mark.parametrize("name, text", [
    ('<c t="s"><v>0</v></c>', "plain"),
    ('<c t="s"><v>1</v></c>', "left side"),
    ('<c t="s"><v>2</v></c>', "棚"),
    ('<c t="s"><v>3</v></c>', "a\nb_x000D_ & c"),
    ('<c t="inlineStr">\n <is><r><t>in</t></r>\n <r><t>line</t></r></is></c>', "inline"),
    ('<c t="str"><f>A1&amp;"x"</f><v>joined</v></c>', "joined"),
    ("<c><v>1.125</v></c>", "1.125"),
    ('<c t="n"><v>1.0E3</v></c>', "1000"),
])
def test_texts(read, name, text):
    strings = ["<t> plain\u00a0</t>", '<r><rPr><b/></rPr><t xml:space="preserve">left </t></r><r><t>side</t></r>',
               '<t>棚</t><rPh sb="0" eb="1"><t>タナ</t></rPh>', "<t>a_x000D_\nb_x005F_x000D_ &amp; c</t>"]
    assert read(workbook(sheet(HEADER, [name, 9, 4, 1]), strings)).pieces("id") == [(text,)]


def test_numbers_formulas_and_truths(read):
    found = read(workbook(sheet(
        [*HEADER, "Rotate"],
        ["a", "<c><f>600-2*18</f><v>563.99999999999989</v></c>", 1.125, 3.0000000000000004, '<c t="b"><v>1</v></c>'],
        ["b", "1.200", "412,5", "2 pcs", '<c t="b"><v>0</v></c>'],
        ['<c t="str"><f>IF(1,"")</f><v></v></c>', '<c s="9"/>'])))
    assert found.pieces("length", "width", "quantity", "rotate") == [(564, 1.125, 3, True), (1200, 412.5, 2, False)]
    assert found.warnings == ""


def test_a_date_is_no_size(read):
    styles = ('<numFmts><numFmt numFmtId="164" formatCode="0.0\\ &quot;mm dyed&quot;"/>'
              '<numFmt numFmtId="165" formatCode="[$-409]dd/mm/yy"/></numFmts><cellStyleXfs><xf numFmtId="14"/>'
              '</cellStyleXfs><cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="16"/>'
              "</cellXfs>")
    length, due, typed = (f'<c s="{style}"><v>{number}</v></c>' for style, number in ((1, 900), (2, 45355), (3, 45355)))
    found = read(workbook(sheet([*HEADER, "Due"], ["side", length, 400, 2, due]), styles=styles))
    assert found.pieces("length", "columns") == [(900, {"Due": "2024-03-04"})]
    assert '"2024-03-04" is not one number' in read(workbook(sheet(HEADER, ["a", 9, typed, 2]), styles=styles)).refusal


def formatted(codes, *rows, built_in=()):
    """Style 1 has the first code, and so on. The built-in formats follow."""
    formats = "".join(f"<numFmt numFmtId='{164 + n}' formatCode='{code}'/>" for n, code in enumerate(codes))
    styles = "".join(f'<xf numFmtId="{n}"/>' for n in (0, *range(164, 164 + len(codes)), *built_in))
    return workbook(sheet(*rows), styles=f"<numFmts>{formats}</numFmts><cellXfs>{styles}</cellXfs>")


@pytest.mark.parametrize("code, length", [
    ('0" cm"', 600), (r"#,##0.0\ \c\m;\-0", 600), ('General" cm"', 600), (r'# ?/?\"', 1524), ('[Blue]0.0_)"m"', 60000),
    ('0" pcs"', 60), ("0000", 60),
])
def test_a_format_may_give_the_unit(read, code, length):
    content = formatted([code], HEADER, ["a", '<c s="1"><v>60</v></c>', 4, 1])
    assert read(content, "--unit=mm").pieces("length") == [(length,)]


def test_names_and_labels_are_as_the_cells_show_them(read):
    name, share, built_in = (f'<c s="{style}"><v>{n}</v></c>' for style, n in ((1, 42), (2, 0.085), (3, 0.07)))
    content = formatted(["0000", "0.0%"], [*HEADER, "Moisture"], [name, 9, 4, 1, share],
                        ["T_x00FC_r _xD83D__xDE00__xD83D_", 9, 4, 1, built_in], built_in=[9])
    assert read(content).pieces("id", "columns") == [("0042", {"Moisture": "8.5%"}), ("Tür 😀", {"Moisture": "7%"})]


@pytest.mark.parametrize("inside", ["<v>2</v><is><t>2</t></is>", "<is><t>2</t></is><v>2</v>", "<v>2</v>"])
def test_an_inline_string_is_read_once(read, inside):
    assert read(workbook(sheet(HEADER, ["side", 900, 400, f'<c t="inlineStr">{inside}</c>']))).pieces() == SIDE


@pytest.mark.parametrize("slash, start", [("\\", ""), ("/", "../xl/"), ("/", ".\\"), ("/", "/xl/../../xl/")])
def test_any_path_to_a_part(read, slash, start):
    assert read(pack({name.replace("/", slash): text.replace('"worksheets/', f'"{start}worksheets/')
                      for name, text in parts(LIST).items()})).pieces() == SIDE


def test_cells_and_rows_are_where_they_say(read):
    def row(number, **cells):
        return f'<row r="{number}">' + "".join(
            f'<c r="{letter}{number}" t="str"><v>{text}</v></c>' for letter, text in cells.items()) + "</row>"

    rows = row(3, B="Part", C="Length", E="Width", AB="Qty"), row(7, B="side", C=900, E=400, AB=2, AD="a note", XFD=1)
    found = read(workbook(sheet(*rows, '<row r="1048576"><c r="A1048576" s="1"/></row>')))
    assert found.pieces() == SIDE and found.report["columns"][-1]["letter"] == "AB"
    assert 'row 9, column "Width": is empty' in read(workbook(sheet(*rows, row(9, C=5)))).refusal


def test_any_prefix_and_the_strict_namespace(read):
    def respell(text):
        text = re.sub("<(/?)(?=[a-zA-Z])", r"<\1x:", text).replace("xmlns=", "xmlns:x=")
        return text.replace("schemas.openxmlformats.org/officeDocument/2006", "purl.oclc.org/ooxml/officeDocument")

    assert read(pack({name: respell(text) for name, text in parts(LIST).items()})).pieces() == SIDE


def test_merged_cells_count_for_each_row(read):
    merges = '<mergeCells><mergeCell ref="E2:E4"/><mergeCell ref="B3:B4"/><mergeCell ref="C3:C4"/></mergeCells>'
    found = read(workbook(sheet([*HEADER, "Material", "Note"], ["a", 9, 4, 1, "oak"], ["b", 8, 4, 1],
                                [None] * 5 + ["more"], ["c", 7, 4, 1, "ash"], after=merges)))
    assert found.groups() == [("oak", None, ["a", "b"]), ("ash", None, ["c"])]


def test_the_sheet_with_the_list_is_found(read):
    other = sheet(HEADER, ["other", 2440, 1220, 5])
    content = workbook({"Cover": sheet(["Kitchen"]), "Old": other, "Stock": other, "Oak": LIST, "Ash": other},
                       hidden=["Old"])
    found = read(content)
    assert found.pieces() == SIDE and found.report["sheets"] == ["Cover", "Stock", "Oak", "Ash"]
    assert re.findall('"(.*)" that is not read', found.warnings) == ["Stock", "Ash"]
    found = read(content, "--sheet=old")
    assert (found.pieces("id"), found.report["sheet"], found.warnings) == ([("other",)], "Old", "")
    assert 'has no sheet "Elm"' in read(content, "--sheet=Elm").refusal


@pytest.mark.parametrize("first, second", [
    ("Sheets", "Parts"), ("Sheet1", "Kitchen cut list"), ("Boards", "Oak"), ("Platten", "Zuschnittliste")])
def test_the_name_of_a_sheet_tells_parts_from_stock(read, first, second):
    found = read(workbook({first: sheet(HEADER, ["ply", 2440, 1220, 5]), second: LIST}))
    assert found.pieces() == SIDE and f'"{first}" that is not read' in found.warnings


def test_the_stock_does_not_stand_in_for_parts_that_cannot_be_read(read):
    stock = sheet(HEADER, ["ply", 2440, 1220, 5])
    odd = sheet(["What", "Up", "Over"], ["side", 900, 400])
    assert 'A "What"' in read(workbook({"Sheets": stock, "Parts": odd})).refusal
    assert "damaged" in read(workbook({"Sheets": stock, "Parts": LIST[:-30]})).refusal
    assert "may hold the boards in store" in read(workbook({"Sheets": stock, "Oak": odd})).warnings


def test_the_search_for_a_header_in_long_texts_is_bounded(read):
    prose = [['<c t="s"><v>0</v></c>'] * 500] * 30
    strings = ["<t>" + "a " * 31 + "</t>"]
    late = sheet(*prose, HEADER + prose[0], ["side", 900, 400, 2])
    assert "has no column for the length" in read(workbook(late, strings)).refusal
    assert "too many rows of text" in read(workbook(sheet(HEADER, *prose), strings)).refusal


def test_a_hidden_row_is_read_with_a_warning(read):
    found = read(workbook(LIST.replace("</row><row>", '</row><row hidden="1">')))
    assert found.pieces() == SIDE and "is hidden" in found.warnings


def test_a_huge_sheet_beside_the_list_does_no_harm(read):
    found = read(workbook({"List": LIST, "Prices": sheet(" " * (17 << 20))}))
    assert found.pieces() == SIDE and '"Prices" that is not read' in found.warnings


def uncalculated():
    """As XlsxWriter leaves a formula."""
    files = parts(sheet(HEADER, ["a", 9, 4, "<c><f>1+1</f><v>0</v></c>"]))
    files["xl/workbook.xml"] = files["xl/workbook.xml"].replace("</sheets>", '</sheets><calcPr fullCalcOnLoad="1"/>')
    return pack(files)


def understated():
    """Its directory claims that the last part is small."""
    content = workbook(sheet(" " * (17 << 20)))
    at = content.rindex(b"PK\1\2") + 24
    return content[:at] + struct.pack("<I", 500) + content[at + 4:]


@pytest.mark.parametrize("make, words", [
    (lambda: workbook(sheet(" " * (17 << 20))), "over 16 MiB unpacked"),
    (lambda: workbook(sheet(*['<row><c r="SA1"><v>1</v></c></row>'] * 600)), "over 250000 cells"),
    (lambda: workbook({f"s{n}": LIST for n in range(300)}), "too many sheets"),
    (uncalculated, 'column "Qty": is a formula with no result'),
    (lambda: workbook(sheet(HEADER, ["<c><f>A1</f></c>", 9, 4, 1])), 'column "Part": is a formula with no result'),
    (understated, "damaged"),
    (lambda: workbook(sheet("<a>" * 100 + "</a>" * 100)), "damaged"),
    (lambda: workbook('<!DOCTYPE a [<!ENTITY b "c">]>' + LIST), "damaged"),
    (lambda: workbook(LIST[:-30]), "damaged"),
    (lambda: workbook(LIST)[:-30], "cut short"),
    (lambda: workbook(sheet(['<c t="s"><v>7</v></c>'])), "damaged"),
    (lambda: workbook(sheet()), "is empty"),
    (lambda: workbook(sheet(HEADER, ["a", "<c><f>B1*2</f><v/></c>", "<c><f>2</f></c>", 1])), "formula with no result"),
    (lambda: workbook(sheet(HEADER, ["a", '<c t="e"><v>#REF!</v></c>', 4, 1])), '"#REF!" is the error of a formula'),
    (lambda: pack({"content.xml": "<a/>"}), "not .xlsx; save it as CSV"),
    (lambda: b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "is a workbook; save it as CSV"),
])
def test_refusals(read, make, words):
    assert words in read(make()).refusal
