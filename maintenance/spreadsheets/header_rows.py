"""Finding a sheet's headers: one row, two stacked, or one with its units below."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, zip_longest

from ..belts import InputError
from ..belts.quantities import is_blank, unit_in
from ..belts.tables import table as constants
from ..store.text_keys import folded
from .files.sheet import MOST_COLUMNS, Row, Sheet
from .headers import Column, chosen_column, column_for, dimensions, header_in
from .questions import Answers

HEADER_WITHIN = 30  # rows


@dataclass(frozen=True)
class Headers:
    rows: tuple[Row, ...]  # as they are in the file, where a long list may repeat them
    last_row: int
    labels: list[str]  # each different, so that an answer can name it
    columns: list[Column]  # several may claim one field

    @property
    def fields(self) -> set[str]:
        return {column.field for column in self.columns}


def _letters(index: int) -> str:
    return (_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def _labels(texts: list[str]) -> list[str]:
    counts = Counter(map(folded, texts))
    return [
        text if text and counts[folded(text)] == 1 else f"{text or 'Column'} {_letters(at)}"
        for at, text in enumerate(texts)
    ]


@dataclass(frozen=True)
class _Finder:
    subject: str
    answers: Answers

    def headers(
        self, rows: tuple[Row, ...], last_row: int, names: list[tuple[str, str]]
    ) -> Headers:
        """`names` has each column's whole text, and the part of it to be known by."""
        labels, columns = _labels([text for text, _ in names]), []
        for at, (label, (_, name)) in enumerate(zip(labels, names, strict=True)):
            chosen = self.answers.columns.get(folded(label))
            if chosen:
                columns.append(chosen_column(at, label, chosen))
            elif chosen is None and (column := column_for(self.subject, at, name)):
                columns.append(Column(at, label, column.field, column.unit, column.called))
        return Headers(rows, last_row, labels, columns)

    def single(self, number: int, row: Row) -> Headers:
        return self.headers((row,), number, [(text, text) for text in _texts(row)])

    def stacked(self, number: int, upper: Row, lower: Row) -> Headers | None:
        """As "Motor" over "RPM" and "HP". A blank in the upper row continues its neighbour."""
        if any(not isinstance(cell, str | None) or (cell and cell[0].isdigit()) for cell in lower):
            return None
        names, group, are_joined = [], "", False
        for above, below in zip_longest(_texts(upper), _texts(lower), fillvalue=""):
            group = above or (group if below else "")
            if below in ("", group) or not group:
                names.append((below or group, below or group))
                continue
            joined = f"{group} {below}"
            known = next((n for n in (joined, f"{below} {group}") if self.knows(n)), None)
            are_joined |= bool(known)
            names.append((joined, known or below))
        return self.headers((upper, lower), number, names) if are_joined else None

    def knows(self, name: str) -> bool:
        column = column_for(self.subject, 0, name)
        return bool(column and column.unit != "?")

    def with_units(self, found: Headers, below: Row) -> Headers:
        texts = [str(cell or "").strip(" ()[]") for cell in below[: len(found.labels)]]
        units = {
            column.index: texts[column.index]
            for column in found.columns
            if column.index < len(texts) and texts[column.index] and dimensions(column.field)
        }
        if not units or not all(map(_is_unit, units.values())):
            return found
        names = [
            f"{text} ({units[at]})" if at in units else text for at, text in enumerate(found.labels)
        ]
        return self.headers((*found.rows, below), found.last_row + 1, [(n, n) for n in names])


def _is_unit(text: str) -> bool:
    return any(unit_in(dimension, text) for dimension in constants("units"))


def _texts(row: Row) -> list[str]:
    return [header_in(cell) for cell in row[:MOST_COLUMNS]]


def _top_rows(sheet: Sheet) -> Iterator[tuple[int, Row]]:
    """The rows among which the headers must be. A wrong delimiter may make them unreadable."""
    try:
        yield from enumerate(islice(sheet.rows(), HEADER_WITHIN), 1)
    except InputError as error:
        if "quote" not in str(error):
            raise


def width(row: Row) -> int:
    return sum(not is_blank(cell) for cell in row[:MOST_COLUMNS])


def find_headers(sheet: Sheet, subject: str, answers: Answers) -> Headers | None:
    """The row with the most known headers. With fewer than two known, the first of the widest."""
    finder, top = _Finder(subject, answers), dict(_top_rows(sheet))
    singles = [finder.single(number, row) for number, row in top.items() if width(row)]
    if not singles:
        return None
    best = max(singles, key=lambda each: len(each.fields))
    if len(best.fields) < 2:
        best = max(singles, key=lambda each: (width(each.rows[0]), len(each.fields)))
    pairs = (
        finder.stacked(n, top[n - 1], top[n])
        for n in (best.last_row, best.last_row + 1)
        if {n - 1, n} <= top.keys()
    )
    best = max((*filter(None, pairs), best), key=lambda each: len(each.fields))
    return finder.with_units(best, top.get(best.last_row + 1, ()))
