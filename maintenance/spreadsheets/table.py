"""A file as tables: the sheets that hold the list, each with its columns understood."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice

from ..belts import InputError
from ..belts.quantities import is_blank, quoted
from ..store.text_keys import folded
from ..store.values import read_id
from .ambiguous import IGNORE, Evidence, settle
from .files.sheet import MOST_COLUMNS, MOST_ROWS, Row, Sheet, refuse, too_many_rows, with_cell
from .header_rows import HEADER_WITHIN, Headers, find_headers, width
from .headers import Column, dimensions, meanings
from .questions import Answers, ColumnView, Question, UnsettledColumnsError

DITTO = re.compile(r"""(?i)["“”„〃]|''|-"-|ditto|do[.]|same(?: as above)?|as above""")
_SAMPLED = 50  # rows
_ALIKE = 0.75  # our rule: the share of the best sheet's fields that another sheet of the list has
_NEEDED = {"drives": ("name", "id", "tag", "asset"), "records": ("at",)}
_WHAT_IS_NEEDED = {"drives": "the drive's name", "records": "the date"}


@dataclass(frozen=True)
class Table:
    sheet: Sheet
    headers: Headers
    columns: list[Column]
    views: Sequence[ColumnView] = ()

    def column(self, field: str) -> Column | None:
        return next((column for column in self.columns if column.field == field), None)

    def has(self, field: str) -> bool:
        return self.column(field) is not None

    def is_exported(self, row: Row) -> bool:
        """In a row that Beltcheck wrote, text is only text: a drive may be called "ditto"."""
        column = self.column("id")
        return column is not None and is_our_id(cell_at(row, column))

    def with_units(self, units: dict[str, str]) -> "Table":
        """Give columns that name no unit the one for their dimension."""

        def unit_of(column: Column) -> str:
            return column.unit or next(
                (units[d] for d in dimensions(column.field) if d in units), ""
            )

        return replace(self, columns=[replace(c, unit=unit_of(c)) for c in self.columns])

    def rows(self) -> Iterator[tuple[int, Row]]:
        """Numbered as the spreadsheet shows them, less what is not data, and with dittos filled."""
        start, above = self.headers.last_row, dict[int, object]()
        repeatable = [column.index for column in self.columns if column.field != "note"]
        for number, row in islice(enumerate(self.sheet.rows(), 1), start, None):
            filled = [cell for cell in row if not is_blank(cell)]
            # Excel can pad a sheet with empty rows to its last, number 1,048,576.
            if number - start > (MOST_ROWS if filled else 1 << 20):
                raise too_many_rows()
            if not filled or row in self.headers.rows or _is_total(filled) or _is_rule(filled):
                continue
            whole = row
            for at in (at for at in repeatable if at < len(row)):
                if is_ditto(row[at]) and at in above and not self.is_exported(row):
                    whole = with_cell(whole, at, above[at])
                elif len(filled) > 1:  # a heading between two rows does not part them
                    above[at] = row[at]
            yield number, whole


def cell_at(row: Row, column: Column) -> object:
    return row[column.index] if column.index < len(row) else None


def is_our_id(typed: object) -> bool:
    """Other systems' sheets have an ID column too. Only a UUID is one of ours."""
    with suppress(InputError):
        return bool(typed and read_id("id", typed))
    return False


def is_ditto(cell: object) -> bool:
    return isinstance(cell, str) and bool(DITTO.fullmatch(cell.strip()))


def _is_total(filled: Row) -> bool:
    texts = [
        cell.strip() for cell in filled if isinstance(cell, str) and re.search("[A-Za-z]", cell)
    ]
    return len(texts) == 1 and bool(
        re.fullmatch(
            "(?i)(grand |sub-?)?totals?( (belts|qty|quantity|count|units|drives))?:?", texts[0]
        )
    )


def _is_rule(filled: Row) -> bool:
    return all(isinstance(cell, str) and not cell.strip("-–—=_:+*~`. ") for cell in filled)


def _samples(table: Table) -> dict[int, list[object]]:
    samples: dict[int, list[object]] = {}
    for _, row in islice(table.rows(), _SAMPLED):
        for at, cell in enumerate(row[:MOST_COLUMNS]):
            if not is_blank(cell):
                samples.setdefault(at, []).append(cell)
    return samples


def _understood(sheet: Sheet, headers: Headers, subject: str) -> tuple[Table, list[Question]]:
    if not all(is_blank(cell) for row in headers.rows for cell in row[MOST_COLUMNS:]):
        raise refuse(f"It has more than {MOST_COLUMNS} columns.")
    samples = _samples(Table(sheet, headers, headers.columns))
    columns, questions = settle(Evidence(subject, headers.labels, headers.columns, samples))
    fields = {column.index: column.field for column in columns}
    views = [
        ColumnView(
            label, fields.get(at, ""), list(dict.fromkeys(map(quoted, samples.get(at, ()))))[:3]
        )
        for at, label in enumerate(headers.labels)
        if at in samples or not label.startswith("Column ")
    ]
    return Table(sheet, headers, columns, views), questions


def _what_is_missing(table: Table, subject: str) -> list[Question]:
    if any(map(table.has, _NEEDED[subject])):
        return []
    examples = "name, belt, driver, driven" if subject == "drives" else "name, date, as found"
    text = f"It has no column for {_WHAT_IS_NEEDED[subject]}. Choose one."
    if not table.columns:
        text = f"None of its first {HEADER_WITHIN} rows has headers like {examples}. {text}"
    needed = _NEEDED[subject][0]
    unused = [view.label for view in table.views if not view.field] or table.headers.labels
    return [Question("column", unused[0], text, {needed: meanings(subject)[needed]} | IGNORE)]


def _is_alike(headers: Headers, best: Headers) -> bool:
    wanted = best.fields - {"site"}
    return len(headers.fields & wanted) >= max(_ALIKE * len(wanted), 1) or (
        {"name", "belt"} <= headers.fields & wanted
    )


def _check_answers(answers: Answers, subject: str, tables: list[Table]) -> None:
    labels = {folded(label) for table in tables for label in table.headers.labels}
    for label, field in answers.columns.items():
        if label not in labels:
            raise InputError.on("column", f"The file has no column “{quoted(label)}”.")
        if field and field not in meanings(subject):
            known = ", ".join(meanings(subject))
            raise InputError.on("column", f"“{quoted(field)}” is not one of: {known}.")


def views_of(tables: list[Table]) -> list[ColumnView]:
    """Sheets share their columns by label."""
    views: dict[str, ColumnView] = {}
    for view in (view for table in tables for view in table.views):
        views.setdefault(folded(view.label), view)
    return list(views.values())


def tables_in(sheets: list[Sheet], subject: str, answers: Answers) -> list[Table]:
    """The sheet or delimiter with the most known headers, and any sheets that are like it."""
    found = [(s, headers) for s in sheets if (headers := find_headers(s, subject, answers))]
    if not found:
        raise refuse(
            f"None of its first {HEADER_WITHIN} rows has headers. Start from the template."
        )
    top, best = max(found, key=lambda each: (len(each[1].fields), width(each[1].rows[0])))
    chosen = [(s, h) for s, h in found if s is top or (s.title is not None and _is_alike(h, best))]
    tables, questions = [], dict[str, Question]()
    for sheet, headers in chosen:
        table, asked = _understood(sheet, headers, subject)
        tables.append(table)
        questions |= {
            question.key: question for question in asked or _what_is_missing(table, subject)
        }
    _check_answers(answers, subject, tables)
    if questions:
        raise UnsettledColumnsError(list(questions.values()), views_of(tables))
    return tables
