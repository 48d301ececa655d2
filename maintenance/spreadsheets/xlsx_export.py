"""Rows as an XLSX workbook that is sent as it is made.

openpyxl makes the workbook and its header row. The other rows are written here, since it takes
five times as long over each as all the rest of an export.
"""

import io
import re
from collections.abc import Iterator, Sequence
from datetime import date, datetime
from itertools import islice
from typing import TYPE_CHECKING
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

from ..belts import InputError
from .exporting import Rows, guarded

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

EXCEL_ROWS = 1_048_576
_SHEET = "xl/worksheets/sheet1.xml"
_DAY_ZERO = date(1899, 12, 30).toordinal()
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_WIDE = ("name", "site", "note", "at")


class _Pipe(io.RawIOBase):
    """Holds what has been written until it is taken."""

    def __init__(self) -> None:
        self._held = bytearray()

    def write(self, data: "ReadableBuffer") -> int:
        self._held += memoryview(data)
        return len(memoryview(data))

    def take(self) -> bytes:
        held, self._held = self._held, bytearray()
        return bytes(held)


def check_fits(count: int) -> None:
    if count >= EXCEL_ROWS:
        cause = f"Excel holds {EXCEL_ROWS - 1:,} rows. Filter the records, or export CSV."
        raise InputError.on("out", cause)


def _frame(headers: Sequence[object], title: str) -> tuple[ZipFile, list[str], int]:
    """A workbook of the headers alone, the letters of its columns, and the style of a date."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.utils import get_column_letter

    book, file = Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet(title)
    sheet.freeze_panes = "A2"
    letters = [get_column_letter(number) for number in range(1, len(headers) + 1)]
    for letter, header in zip(letters, headers, strict=True):
        sheet.column_dimensions[letter].width = 28 if header in _WIDE else 14
    sheet.append(headers)
    a_date = WriteOnlyCell(sheet)
    a_date.number_format = "yyyy-mm-dd"
    date_style = a_date.style_id
    book.save(file)
    return ZipFile(file), letters, date_style


def _cell(place: str, value: object, date_style: int) -> str:
    """Text is only ever text: never a formula, nor an error such as #N/A."""
    if isinstance(value, int | float):
        return f'<c r="{place}"><v>{value}</v></c>'
    if isinstance(value, date) and not isinstance(value, datetime):
        return f'<c r="{place}" s="{date_style}"><v>{value.toordinal() - _DAY_ZERO}</v></c>'
    text = escape(guarded(text) if (text := str(value)).startswith("'") else text)
    return f'<c r="{place}" t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'


def _row(number: int, row: Sequence[object], letters: list[str], date_style: int) -> str:
    cells = [
        _cell(f"{letter}{number}", value, date_style)
        for letter, value in zip(letters, row, strict=True)
        if value is not None and value != ""
    ]
    return f'<row r="{number}">{"".join(cells)}</row>'


def xlsx_chunks(rows: Rows, title: str) -> Iterator[bytes]:
    numbered = enumerate(rows, 1)
    frame, letters, date_style = _frame(next(numbered)[1], title)
    start, end_of_rows, end = frame.read(_SHEET).partition(b"</sheetData>")
    pipe = _Pipe()
    with frame, ZipFile(pipe, "w", ZIP_DEFLATED, compresslevel=3) as archive:
        for name in (name for name in frame.namelist() if name != _SHEET):
            archive.writestr(name, frame.read(name))
        with archive.open(_SHEET, "w") as sheet:
            sheet.write(start)
            while batch := list(islice(numbered, 500)):
                check_fits(batch[-1][0] - 1)
                text = "".join([_row(*each, letters, date_style) for each in batch])
                sheet.write(_NOT_IN_XML.sub("\ufffd", text).encode())
                yield pipe.take()
            sheet.write(end_of_rows + end)
    yield pipe.take()
