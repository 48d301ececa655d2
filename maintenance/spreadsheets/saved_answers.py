"""Saves the answers given for an import, to reuse on the next file with the same headers."""

import hashlib
import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict, dataclass, field

from ..store import settings
from ..store.database import Database
from ..store.imports import log
from ..store.text_keys import folded
from .questions import ANY

_FILE_SPECIFIC_PREFIXES = ("name:", "row:")


@dataclass(frozen=True)
class SavedAnswers:
    columns: Mapping[str, str] = field(default_factory=dict)
    values: Mapping[str, str] = field(default_factory=dict)
    # `dates` is the order of day and month, used only if the file's own dates are ambiguous.
    dates: str = ""

    def without_overridden(
        self, columns: Mapping[str, str], values: Mapping[str, str]
    ) -> "SavedAnswers":
        """Drop the saved import answers that the user's new answers override.

        That includes a column's saved field, if the user has now chosen another column for it.
        """
        labels, keys = set(map(folded, columns)), set(map(folded, values))
        moved = set(columns.values()) - {""}
        return SavedAnswers(
            {k: v for k, v in self.columns.items() if folded(k) not in labels and v not in moved},
            {k: v for k, v in self.values.items() if folded(k) not in keys},
            self.dates,
        )

    def in_words(self, meanings: Mapping[str, str]) -> Iterator[str]:
        for label, name in self.columns.items():
            yield f"“{label}” holds “{meanings[name]}”" if name else f"“{label}” is ignored"
        for key, answer in self.values.items():
            yield f"“{key.partition(':')[2]}” means “{answer.replace('_', ' ') or 'not known'}”"


def setting_name(subject: str, labels: Iterable[str]) -> str:
    headers = json.dumps([subject, sorted(set(map(folded, labels)))])
    return f"import answers {hashlib.sha256(headers.encode()).hexdigest()}"


def recall(db: Database, name: str) -> SavedAnswers:
    """Load the saved answers. Ignore those of an undone import, since they may have been wrong."""
    stored = json.loads(settings.get(db, name) or "{}")
    last_import = log.find(db, stored.pop("import", ""))
    return (
        SavedAnswers(**stored) if last_import and last_import.state == "saved" else SavedAnswers()
    )


def keep(db: Database, name: str, import_id: str, answers: SavedAnswers) -> None:
    """Save the answers, except wildcards and row-specific ones, which may not suit another file."""
    values = {
        key: answer
        for key, answer in answers.values.items()
        if not folded(key).startswith(_FILE_SPECIFIC_PREFIXES) and not key.endswith(f":{ANY}")
    }
    settings.put(db, name, json.dumps(asdict(answers) | {"values": values, "import": import_id}))
