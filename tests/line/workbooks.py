"""Writes .xlsx files part by part, so that a test decides how each cell is stored."""
import io
import zipfile
from xml.sax.saxutils import escape

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
PACKAGE = "http://schemas.openxmlformats.org/package/2006/relationships"


def cell(value):
    """A number, a text, or a whole element."""
    if not isinstance(value, str):
        return "<c/>" if value is None else f"<c><v>{value!r}</v></c>"
    return value if value.startswith("<c") else f'<c t="inlineStr"><is><t>{escape(value)}</t></is></c>'


def sheet(*rows, after=""):
    """Each row is a list of cells, or a whole element."""
    data = "".join(row if isinstance(row, str) else f"<row>{''.join(map(cell, row))}</row>" for row in rows)
    return f'<worksheet xmlns="{MAIN}"><sheetData>{data}</sheetData>{after}</worksheet>'


def links(*targets):
    return f'<Relationships xmlns="{PACKAGE}">' + "".join(
        f'<Relationship Id="id{n}" Type="{OFFICE}/{kind}" Target="{target}"/>'
        for n, (kind, target) in enumerate(targets)) + "</Relationships>"


def parts(sheets, strings=(), styles="", hidden=()):
    """The sheets' files are numbered backwards, as if their tabs had been moved."""
    sheets = sheets if isinstance(sheets, dict) else {"List": sheets}
    files = [f"worksheets/sheet{n}.xml" for n in range(len(sheets), 0, -1)]
    tabs = "".join(f'<sheet name="{name}" state="{"hidden" if name in hidden else "visible"}" r:id="id{n}"/>'
                   for n, name in enumerate(sheets))
    return {
        "_rels/.rels": links(("officeDocument", "xl/workbook.xml")),
        "xl/workbook.xml": f'<workbook xmlns="{MAIN}" xmlns:r="{OFFICE}"><sheets>{tabs}</sheets></workbook>',
        "xl/_rels/workbook.xml.rels": links(*(("worksheet", file) for file in files),
                                            ("sharedStrings", "/xl/sharedStrings.xml"), ("styles", "styles.xml")),
        "xl/sharedStrings.xml": f'<sst xmlns="{MAIN}">{"".join(f"<si>{text}</si>" for text in strings)}</sst>',
        "xl/styles.xml": f'<styleSheet xmlns="{MAIN}">{styles}</styleSheet>',
        **{f"xl/{file}": text for file, text in zip(files, sheets.values())},
    }


def pack(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return content.getvalue()


def workbook(*arguments, **options):
    return pack(parts(*arguments, **options))
