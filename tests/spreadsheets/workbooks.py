"""Writes one made-up drive list, with a merged site cell and a date, in each workbook format."""

import io
import zipfile
from datetime import datetime

import openpyxl
import xlwt

REGISTERED = datetime(2025, 3, 14)
ROWS = [
    ["Name", "Site", "Belt", "Belts", "Motor sheave", "Registered"],
    ["Fan & hood", "North", "B75", 2, 5.4, REGISTERED],
    ["Pump 2", None, "C162", 6, 10, REGISTERED],
]


def xlsx(sheets, merged=()):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        for cells in merged:
            sheet.merge_cells(cells)
    book.save(file)
    return file.getvalue()


def usual_xlsx():
    return xlsx({"List": ROWS}, ["B2:B3"])


def strict_xlsx():
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(usual_xlsx())) as usual, zipfile.ZipFile(file, "w") as strict:
        for name in usual.namelist():
            part = usual.read(name).decode()
            for kind in ("spreadsheetml", "officeDocument"):
                usual_name = f"http://schemas.openxmlformats.org/{kind}/2006/"
                part = part.replace(usual_name, f"http://purl.oclc.org/ooxml/{kind}/")
            strict.writestr(name, part)
    return file.getvalue()


def xls():
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet, as_date = book.add_sheet("List", True), xlwt.easyxf(num_format_str="D-MMM-YY")
    for number, row in enumerate(ROWS):
        for at, cell in enumerate(row):
            sheet.write(number, at, cell, *[as_date] * (cell == REGISTERED))
    sheet.write_merge(1, 2, 1, 1, "North")
    book.save(file)
    return file.getvalue()


def _ods_cell(cell):
    if cell is None:
        return "<t:covered-table-cell/>"
    if cell == REGISTERED:
        return '<t:table-cell o:value-type="date" o:date-value="2025-03-14"/>'
    if not isinstance(cell, str):
        return f'<t:table-cell o:value-type="float" o:value="{cell}"><x:p>#</x:p></t:table-cell>'
    span = ' t:number-rows-spanned="2"' if cell == "North" else ""
    text = cell.replace("&", "&amp;").replace(" ", "<x:s/>")
    comment = "<o:annotation><x:p>A comment</x:p></o:annotation>"
    return f"<t:table-cell{span}>{comment}<x:p>{text}</x:p></t:table-cell>"


def ods(repeats=1):
    """Build an ODS file, padding the rows and the sheet with empty cells as LibreOffice does."""
    padding = '<t:table-cell t:number-columns-repeated="16000"/>'
    rows = [f"{''.join(map(_ods_cell, row))}{padding}" for row in ROWS]
    counted = zip([*rows, padding], (1, 1, repeats, 1_048_000), strict=True)
    table = "".join(
        f'<t:table-row t:number-rows-repeated="{n}">{r}</t:table-row>' for r, n in counted
    )
    names = " ".join(
        f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for prefix, name in (("o", "office"), ("t", "table"), ("x", "text"))
    )
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        content = f'<o:document-content {names}><t:table t:name="List">{table}</t:table>'
        archive.writestr("content.xml", f"{content}</o:document-content>")
    return file.getvalue()


def web_page():
    return (
        "<html><head><style>td {}</style></head><table><tr><td colspan=6>Belts, 2025"
        "<tr><th>Name<th>Site<th>Belt<th>Belts<th>Motor<br>sheave<th>Registered"
        "<tr><td><b>Fan</b> &amp;&nbsp;hood<td rowspan=2>North<td>B75<td>2<td>5.4<td>3/14/2025"
        "<tr><td>Pump 2</td><td>C162</td><td>6</td><td>10</td><td>3/14/2025</td></tr></table>"
    ).encode("utf-16")


WRITERS = (usual_xlsx, strict_xlsx, xls, ods, web_page)
