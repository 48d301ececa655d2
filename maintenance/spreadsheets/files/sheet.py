"""What every kind of file is read into, and the limits on all of them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, zip_longest
from typing import NamedTuple

from ...belts import InputError

LARGEST_FILE = 100_000_000
LARGEST_UNPACKED = 500_000_000
LARGEST_PART = 50_000_000  # of anything that is read whole: all but CSV and an XLSX sheet
MOST_ROWS = 250_000
MOST_COLUMNS = 200
MOST_SHEETS = 200

Row = Sequence[object]
NO_VALUE = "#FORMULA!"  # stands for a formula whose result was not saved


@dataclass(frozen=True)
class Sheet:
    """One way to read the file. `rows` starts again from the top each time it is called."""

    described: str
    rows: Callable[[], Iterator[Row]]
    title: str | None = None  # in a workbook; the ways to read a text file have none


class Merged(NamedTuple):
    """A merged cell's column, and its first and last rows, all from 0."""

    column: int
    top: int
    bottom: int


def refuse(cause: str) -> InputError:
    return InputError.on("file", cause)


def too_many_rows() -> InputError:
    return refuse(f"It has more than {MOST_ROWS:,} rows. Split it.")


def in_workbook(title: str, rows: Callable[[], Iterator[Row]]) -> Sheet:
    return Sheet(f"sheet “{title}”", rows, title)


def on_its_side(sheet: Sheet) -> Sheet | None:
    """Its columns as rows. None if it is too long for that, or cannot be read this way."""
    try:
        rows = [row[:MOST_COLUMNS] for row in islice(sheet.rows(), MOST_COLUMNS + 1)]
    except InputError:
        return None
    if len(rows) > MOST_COLUMNS:
        return None
    described = f"{sheet.described}, with each column as a row"
    return Sheet(described, lambda: zip_longest(*rows), sheet.title)


def with_cell(row: Row, column: int, value: object) -> Row:
    return (*row[:column], *[None] * (column - len(row)), value, *row[column + 1 :])


def filled_down(rows: Iterable[Row], merged: Iterable[Merged]) -> Iterator[Row]:
    """A merged cell's value goes to each of its rows. A row that is otherwise empty stays so."""
    starting: dict[int, list[Merged]] = {}
    for cell in (cell for cell in merged if cell.bottom > cell.top and cell.column < MOST_COLUMNS):
        starting.setdefault(cell.top, []).append(cell)
    carried: dict[Merged, object] = {}
    for number, row in enumerate(rows):
        carried = {cell: value for cell, value in carried.items() if cell.bottom >= number}
        whole = row
        if carried and any(value not in (None, "") for value in row):
            for cell, value in carried.items():
                whole = with_cell(whole, cell.column, value)
        for cell in starting.get(number, ()):
            carried[cell] = row[cell.column] if cell.column < len(row) else None
        yield whole
