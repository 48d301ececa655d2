"""A file as tables: the sheets that hold the list, each with its columns settled."""

from itertools import islice

from ..belts import InputError
from ..belts.quantities import is_blank, quoted
from ..store.text_keys import folded
from .cell_fit import fits
from .cells import as_shown, says_something
from .columns import settle
from .files.sheet import MOST_COLUMNS, Row, Sheet, refuse
from .header_rows import HEADER_WITHIN, Headers, find_headers, width
from .headers import chosen_column, meanings
from .questions import IGNORE, Answers, ColumnView, Question, UnsettledColumnsError
from .table import Table

_SAMPLED = 50  # cells of each column, and then as many again that are unlike those
_ALIKE = 0.75  # our rule: the share of the best sheet's fields that another sheet of the list has
_NEEDED = {"drives": ("name", "id", "tag", "asset"), "records": ("at",)}
_WHAT_IS_NEEDED = {"drives": "the drive's name", "records": "the date"}

Samples = dict[int, list[object]]  # by column


def _add_cells(samples: Samples, row: Row) -> None:
    for at, cell in enumerate(map(as_shown, row[:MOST_COLUMNS])):
        seen = samples.get(at, [])
        is_wanted = len(seen) < _SAMPLED or (len(seen) < 2 * _SAMPLED and cell not in seen)
        if is_wanted and says_something(cell):
            samples[at] = [*seen, cell]


def _samples(table: Table) -> Samples:
    """From the whole file, since one late "Canceled" matters, but not from headings."""
    of_full_rows, of_lone_cells = Samples(), Samples()
    for _, row in islice(table.rows(), _SAMPLED if table.headers.are_our_own else None):
        _add_cells(of_full_rows if width(row) > 1 else of_lone_cells, row)
    return of_full_rows or of_lone_cells


def _what_is_missing(table: Table, subject: str, samples: Samples) -> list[Question]:
    if any(map(table.has, _NEEDED[subject])):
        return []
    examples = "name, belt, driver, driven" if subject == "drives" else "name, date, as found"
    text = f"It has no column for {_WHAT_IS_NEEDED[subject]}. Choose one."
    if not table.columns:
        text = f"None of its first {HEADER_WITHIN} rows has headers like {examples}. {text}"
    needed, labels = _NEEDED[subject][0], table.headers.labels
    unused = [view.label for view in table.views if not view.field] or labels
    fitting = [
        labels[at]
        for at in sorted(samples)
        if at < len(labels) and fits(chosen_column(at, labels[at], needed), samples[at])
    ]
    first = next((label for label in unused if label in fitting), unused[0])
    return [Question("column", first, text, {needed: meanings(subject)[needed]} | IGNORE)]


def _understood(
    sheet: Sheet, headers: Headers, subject: str, answers: Answers
) -> tuple[Table, list[Question]]:
    if not all(is_blank(cell) for row in headers.rows for cell in row[MOST_COLUMNS:]):
        raise refuse(f"It has more than {MOST_COLUMNS} columns.")
    samples = _samples(Table(sheet, headers, headers.likeliest))
    columns, questions = settle(subject, headers, answers, samples)
    fields = {column.index: column.field for column in columns}
    views = [
        ColumnView(
            label, fields.get(at, ""), list(dict.fromkeys(map(quoted, samples.get(at, ()))))[:3]
        )
        for at, label in enumerate(headers.labels)
        if at in samples or not label.startswith("Column ")
    ]
    table = Table(sheet, headers, columns, views)
    return table, questions or _what_is_missing(table, subject, samples)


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


def sheets_of_the_list(
    sheets: list[Sheet], subject: str, answers: Answers
) -> list[tuple[Sheet, Headers]]:
    """The sheet or delimiter with the most known headers, and any sheets that are like it."""
    found = [(s, headers) for s in sheets if (headers := find_headers(s, subject, answers))]
    if not found:
        raise refuse(
            f"None of its first {HEADER_WITHIN} rows has headers. Start from the template."
        )
    top, best = max(found, key=lambda each: (len(each[1].fields), width(each[1].rows[0])))
    return [(s, h) for s, h in found if s is top or (s.title is not None and _is_alike(h, best))]


def tables_in(sheets: list[Sheet], subject: str, answers: Answers) -> list[Table]:
    tables, questions = [], dict[str, Question]()
    for sheet, headers in sheets_of_the_list(sheets, subject, answers):
        table, asked = _understood(sheet, headers, subject, answers)
        tables.append(table)
        questions |= {question.key: question for question in asked}
    _check_answers(answers, subject, tables)
    if questions:
        raise UnsettledColumnsError(list(questions.values()), views_of(tables))
    return tables
