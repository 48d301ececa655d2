"""What an import did or would do, and the rows that it could not take."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from ..belts.parsing.fields import RULES
from ..store.fleet.drives import StoredDrive
from .questions import ColumnView, Question

MOST_LISTED = 200
_OFTEN_SHARED = ("site", "service", "prime_mover", "rpm")
MOST_ASKED = 50  # at a time; the rest come once these are answered


@dataclass(frozen=True)
class Line:
    row: int
    label: str  # a problem's column; otherwise what happened
    text: str
    sheet: str = ""  # where there are several
    in_full: str = ""  # all that was read from the row, if `text` is not that

    @property
    def place(self) -> str:
        return f"{self.row} of {self.sheet}" if self.sheet else str(self.row)


@dataclass
class Report:
    read_as: str
    columns: list[ColumnView]
    understood: list[str]  # how each header that is not a field's own name was taken
    notes: list[str] = field(default_factory=list)
    # Of the rows that are added, changed, unchanged, refused and left_out.
    counts: Counter[str] = field(default_factory=Counter)
    unmeasured: int = 0  # of the drives added or changed
    lines: list[Line] = field(default_factory=list)
    warnings: list[Line] = field(default_factory=list)
    problems: list[Line] = field(default_factory=list)
    questions: dict[str, Question] = field(default_factory=dict)
    skipped: list[dict[str, object]] = field(default_factory=list)  # each row by its labels
    saved: bool = False
    left_out: list[Line] = field(default_factory=list)
    lacking: dict[str, list[str]] = field(default_factory=dict)  # drives' names, by what they lack
    drives_lacking: dict[str, int] = field(default_factory=dict)  # by field
    remembered: list[str] = field(default_factory=list)  # the earlier answers that were used

    @property
    def is_full(self) -> bool:
        """Whether further rows are only counted."""
        return len(self.lines) >= MOST_LISTED

    @property
    def worth_setting(self) -> dict[str, int]:
        """The fields that most drives lack and may well share, with how many lack each."""
        drives = self.counts["added"] + self.counts["changed"]
        lacking = {name: self.drives_lacking.get(name, 0) for name in _OFTEN_SHARED}
        return {name: count for name, count in lacking.items() if count > drives / 2}

    def note_what_is_lacking(self, drive: StoredDrive) -> None:
        needs = drive.revision.targets.needs
        for name in needs if drive.site else ("site", *needs):
            self.drives_lacking[name] = self.drives_lacking.get(name, 0) + 1
        self.unmeasured += bool(needs)
        if needs and self.unmeasured <= MOST_LISTED:
            labels = ", ".join(RULES[name]["label"].lower() for name in needs)
            self.lacking.setdefault(labels, []).append(drive.name)

    @property
    def samples(self) -> list[Line]:
        """The first, the middle and the last of the rows that are listed."""
        places = sorted({0, len(self.lines) // 2, len(self.lines) - 1}) if self.lines else []
        return [self.lines[place] for place in places]

    @property
    def ignored(self) -> list[str]:
        return [column.label for column in self.columns if not column.field]

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def ask(self, question: Question) -> None:
        if len(self.questions) < MOST_ASKED:
            self.questions.setdefault(question.key.casefold(), question)

    def skipped_rows(self) -> Iterator[Sequence[object]]:
        """With their headers, to be mended and imported in their turn."""
        labels = list(dict.fromkeys(label for row in self.skipped for label in row))
        yield labels
        yield from ([row.get(label) for label in labels] for row in self.skipped)


def listed(lines: list[Line], line: Line) -> None:
    if len(lines) < MOST_LISTED:
        lines.append(line)
