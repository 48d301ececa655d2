"""Which columns are taken, which are asked about, and which are left alone.

A column is taken unasked only if its whole header is a known name, its cells fit the field, and it
has no rival. One that is not taken is asked about if it could change what a row means.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from ...belts.parsing.quantities import quoted
from ..questions import IGNORE, Answers, Question
from ..rows.vocabulary import mentions
from .cell_fit import are_typical, are_unmistakable, can_be_read, could_change_a_row, fits
from .header_rows import Headers
from .headers import (
    LISTS,
    NOTES,
    READINGS,
    Column,
    KnownName,
    columns_for_parts,
    dimensions,
    has_words,
    is_about_something_else,
    meanings,
)

_MATTERS = (
    "belts?|sheaves?|tension(ed|ing)?|uom|units|status|results?|outcome|cancell?ed|fail(ed)?"
    "|gauge|force|readings?|lbf|guard|online|offline|active|inactive"
)
_ALWAYS_MATTERS = "removed|retired|decommissioned|disposed|scrapped"  # even in a date's header
# Any text can be read as these, so they get the columns that no other field wants.
_SETTLED_LAST = ("belt_details", "status", "name", "asset", "site", "work", "by", *NOTES)
_WORTH_ASKING_FOR = ("belt", "site", "at", "pumping_unit")  # besides every figure
_SHORT_OF_ANY_NAME = KnownName("", re.compile(""), is_short=True)


@dataclass
class _Settling:
    subject: str
    headers: Headers
    answers: Answers
    cells: Mapping[int, Sequence[object]]  # the different ones in each column that has any
    taken: list[Column] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    settled: set[int] = field(default_factory=set)  # the columns that need no more thought
    asked_for: set[str] = field(default_factory=set)  # fields

    def cells_of(self, column: Column) -> Sequence[object]:
        return self.cells.get(column.index, ())

    def words_for(self, name: str) -> str:
        return f"“{meanings(self.subject)[name]}”"

    def ask(
        self, index: int, doubt: str, fields: Iterable[str], rivals: Sequence[str] = ()
    ) -> None:
        label, names = self.headers.labels[index], list(fields)
        choices = {name: meanings(self.subject)[name] for name in names} | IGNORE
        self.questions.append(
            Question("column", label, f"Column “{label}” {doubt}", choices, rivals)
        )
        self.settled.add(index)
        self.asked_for.update(names[:1])

    def take(self, columns: Iterable[Column]) -> None:
        for column in columns:
            self.taken.append(column)
            self.settled.add(column.index)

    def a_header_has(self, pattern: str) -> bool:
        return bool(pattern) and any(has_words(label, pattern) for label in self.headers.labels)

    def is_in_doubt(self, column: Column) -> bool:
        known = column.known_as
        if known is None or self.headers.are_our_own or self.a_header_has(known.settled_by):
            return False
        neighbors = {c.field for c in self.headers.columns if abs(c.index - column.index) == 1}
        cells = self.cells_of(column)
        return (
            bool(
                cells
                and self.a_header_has(known.asked_if_beside)
                and not are_unmistakable(column, cells)
            )
            or bool(known.beside and neighbors.isdisjoint(known.beside))
            or not are_typical(column, cells)
        )

    def exactness(self, column: Column) -> tuple[bool, bool, int]:
        """The least wins: a column that someone chose, else one with cells, else by its name."""
        known = column.known_as
        return bool(known), not self.cells_of(column), known.rank if known else 0

    def settle_field(self, name: str, fitting: list[Column]) -> None:
        claims = [c for c in fitting if c.field == name and c.index not in self.settled]
        if name in LISTS or name in NOTES or not claims:
            self.take(claims)
            return
        most_exact = min(map(self.exactness, claims))
        best = [column for column in claims if self.exactness(column) == most_exact]
        best = best if self.cells_of(best[0]) else best[:1]
        if name in READINGS and _are_one_for_each_belt(best):
            self.take(best)
        elif name == "belt" and len(best) > 1 and best[0].known_as is None:  # section and length
            self.take([best[0], *(replace(each, field="belt_details") for each in best[1:])])
        elif len(best) > 1:
            first, *others = sorted(best, key=lambda column: -len(column.header))
            labels = [column.header for column in others]
            listed = " and ".join(f"“{label}”" for label in labels)
            doubt = f"and {listed} could each be read as {self.words_for(name)}. Which one is?"
            self.ask(first.index, doubt, [name], labels)
            self.settled.update(column.index for column in others)
        elif self.is_in_doubt(best[0]):
            fields = [column.field for column in fitting if column.index == best[0].index]
            doubt = f"may hold {' or '.join(map(self.words_for, fields))}, or something else."
            self.ask(best[0].index, f"{doubt} What does it hold?", fields)
        else:
            self.take(best)
            if best[0].known_as is None:  # that choice was the answer for its rivals too
                self.settled.update(c.index for c in claims if self.is_only_a_rival(c, fitting))

    def is_only_a_rival(self, column: Column, fitting: list[Column]) -> bool:
        return all(other == column for other in fitting if other.index == column.index)

    def is_lacking(self, name: str) -> bool:
        return name not in self.asked_for and all(column.field != name for column in self.taken)

    def settle_unfit(self, column: Column) -> None:
        """Its name is exact, but its cells do not fit. Unless all are bad, each spoils its row."""
        cells = self.cells_of(column)
        if len(cells) == 1 or any(
            can_be_read(column, cell) or self.answers.value(column.field, cell) is not None
            for cell in cells
        ):
            self.take([column])
            return
        doubt = f"has cells such as “{quoted(cells[0])}”, which {self.words_for(column.field)}"
        self.ask(column.index, f"{doubt} cannot be. What does it hold?", self.offers(column.field))

    def offers(self, *first: str) -> list[str]:
        return [*first, "notes" if self.subject == "drives" else "note"]

    def likely_fields(self, index: int, by_exact_names: bool) -> list[str]:
        """Those that a part of its header names, or that its cells alone look like."""
        label, cells = self.headers.labels[index], self.cells[index]
        columns = columns_for_parts(self.subject, index, label)
        if by_exact_names:
            loose = ("site", "center", "service_factor")  # as in "Area served" and "Cost center"
            columns = [c for c in columns if not (c.is_by_a_short_name or c.field in loose)]
        elif self.subject == "drives":
            columns = [column for column in columns if column.field != "belt"]
            columns.append(Column(index, label, "belt", known_as=_SHORT_OF_ANY_NAME))
            follows_the_belt = any((c.field, c.index) == ("belt", index - 1) for c in self.taken)
            are_counts = all(str(cell).isdigit() and 0 < int(str(cell)) < 10 for cell in cells)
            if (
                follows_the_belt
                and are_counts
                and all(column.field != "belts" for column in columns)
            ):
                columns.append(Column(index, label, "belts", known_as=_SHORT_OF_ANY_NAME))
        return [
            column.field
            for column in columns
            if (dimensions(column.field) or column.field in _WORTH_ASKING_FOR)
            and self.is_lacking(column.field)
            and fits(column, cells)
        ]

    def cells_matter(self, cells: Sequence[object], claims: list[Column]) -> bool:
        if all(claim.field != "name" for claim in claims):
            return could_change_a_row(self.subject, cells)
        # A description is free text. It matters only if the belts are nowhere else.
        names_a_belt = (mentions("a_marking", cell) and mentions("belts", cell) for cell in cells)
        return self.subject == "drives" and self.is_lacking("belt") and any(names_a_belt)

    def settle_leftover(self, index: int) -> None:
        label, cells = self.headers.labels[index], self.cells[index]
        claims = [column for column in self.headers.columns if column.index == index]
        for column in claims:
            has_figures = dimensions(column.field) and all(str(c)[0].isdigit() for c in cells)
            is_ours = column.field in ("id", "drive_id", "tag")  # other systems have these too
            if (
                (has_figures or not column.is_by_a_short_name)
                and not is_ours
                and self.is_lacking(column.field)
            ):
                self.settle_unfit(column)
                return
        is_something_else = not claims and is_about_something_else(self.subject, label)
        matters = has_words(label, _ALWAYS_MATTERS) or (
            not is_something_else
            and (has_words(label, _MATTERS) or self.cells_matter(cells, claims))
        )
        if likely := [] if claims else self.likely_fields(index, is_something_else):
            doubt = f"may hold {' or '.join(map(self.words_for, likely))}. What does it hold?"
            self.ask(index, doubt, self.offers(*likely))
        elif matters:
            doubt = f"could change what a row means, with cells such as “{quoted(cells[0])}”."
            fields = ["belt_details"] if self.subject == "drives" else ["kind", *READINGS]
            offers = [*self.offers(), "status", "unit", *fields]
            self.ask(index, f"{doubt} What does it hold?", offers)


def _are_one_for_each_belt(readings: list[Column]) -> bool:
    return all(re.search("[0-9]", column.header) or not column.known_as for column in readings)


def settle(
    subject: str, headers: Headers, answers: Answers, cells: Mapping[int, Sequence[object]]
) -> tuple[list[Column], list[Question]]:
    """The columns that are taken, in the file's order, and the questions about others."""
    settling = _Settling(subject, headers, answers, cells, settled=set(headers.ignored))
    fitting = [
        column
        for column in headers.columns
        if column.known_as is None
        or (headers.are_our_own and column.field == column.header != "tag")
        or fits(column, settling.cells_of(column))
    ]
    first = [name for name in meanings(subject) if name not in _SETTLED_LAST]
    for name in (*first, *_SETTLED_LAST):
        settling.settle_field(name, fitting)
    for index in sorted(cells):
        if index < len(headers.labels) and index not in settling.settled:
            settling.settle_leftover(index)
    return sorted(settling.taken, key=lambda column: column.index), settling.questions
