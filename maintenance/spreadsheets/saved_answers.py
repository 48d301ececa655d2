"""The answers that an import was given, kept for the next file with the same headers."""

import hashlib
import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict, dataclass, field

from ..store import settings
from ..store.database import Database
from ..store.imports import log
from ..store.text_keys import folded
from .questions import ANY

_ABOUT_ONE_FILES_ROWS = ("name:", "row:")


@dataclass(frozen=True)
class Remembered:
    columns: Mapping[str, str] = field(default_factory=dict)
    values: Mapping[str, str] = field(default_factory=dict)
    dates: str = ""  # used only where the file's own dates leave it open

    def unless_answered(
        self, columns: Mapping[str, str], values: Mapping[str, str]
    ) -> "Remembered":
        """Those that today's answers do not replace. A field may have moved to another column."""
        labels, keys = set(map(folded, columns)), set(map(folded, values))
        moved = set(columns.values()) - {""}
        return Remembered(
            {k: v for k, v in self.columns.items() if folded(k) not in labels and v not in moved},
            {k: v for k, v in self.values.items() if folded(k) not in keys},
            self.dates,
        )

    def in_words(self, meanings: Mapping[str, str]) -> Iterator[str]:
        for label, name in self.columns.items():
            yield f"“{label}” holds “{meanings[name]}”" if name else f"“{label}” is ignored"
        for key, answer in self.values.items():
            yield f"“{key.partition(':')[2]}” means “{answer.replace('_', ' ') or 'not known'}”"


def name_for(subject: str, labels: Iterable[str]) -> str:
    headers = json.dumps([subject, sorted(set(map(folded, labels)))])
    return f"import answers {hashlib.sha256(headers.encode()).hexdigest()}"


def recall(db: Database, name: str) -> Remembered:
    """An import that was undone may have been undone for its answers, so they do not count."""
    kept = json.loads(settings.get(db, name) or "{}")
    made = log.find(db, kept.pop("import", ""))
    return Remembered(**kept) if made and made.state == "saved" else Remembered()


def keep(db: Database, name: str, import_id: str, answers: Remembered) -> None:
    """Not an answer for all the rest, since the next file's rest has not been seen."""
    values = {
        key: answer
        for key, answer in answers.values.items()
        if not folded(key).startswith(_ABOUT_ONE_FILES_ROWS) and not key.endswith(f":{ANY}")
    }
    settings.put(db, name, json.dumps(asdict(answers) | {"values": values, "import": import_id}))
