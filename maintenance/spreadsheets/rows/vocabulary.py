"""Recognizes the words that people write in cells, using the patterns in vocabulary.json."""

import json
import re
from functools import lru_cache
from pathlib import Path

from ...belts.parsing.quantities import plain

_ENTRIES = json.loads(Path(__file__).with_name("vocabulary.json").read_bytes())
_LONGEST = 400  # Only this many characters of a cell are matched against the vocabulary.


def _normalized(cell: object) -> str:
    return " ".join(re.findall(r"[^\W_]+", plain(str(cell or "")[:_LONGEST]).lower()))


@lru_cache(maxsize=4096)
def says(entry: str, cell: object) -> bool:
    """Return whether the whole cell matches the vocabulary entry.

    >>> says("direct_drive", "Direct-Drive"), says("direct_drive", "Direct drive until 2024")
    (True, False)
    """
    return bool(re.fullmatch(_ENTRIES[entry], _normalized(cell)))


@lru_cache(maxsize=4096)
def mentions(entry: str, cell: object) -> bool:
    """Return whether the vocabulary entry appears anywhere in the cell, as whole words."""
    return bool(re.search(rf"\b(?:{_ENTRIES[entry]})\b", _normalized(cell)))


@lru_cache(maxsize=4096)
def status_in(subject: str, cell: object) -> str | None:
    """Return the drive status or work status that a cell means, or None if it is not recognized.

    >>> status_in("drives", "Shut-in"), status_in("records", "CANCELLED")
    ('out_of_service', 'not_done')
    """
    patterns = _ENTRIES["drive_status" if subject == "drives" else "work_status"]
    return next((key for key in patterns if re.fullmatch(patterns[key], _normalized(cell))), None)


def as_interval(text: str) -> str:
    """Rewrite a frequency as a length of time.

    >>> as_interval("Quarterly"), as_interval("Every 6 months")
    ('90 days', '6 months')
    """
    for pattern, days in _ENTRIES["intervals"].items():
        if re.fullmatch(pattern, _normalized(text)):
            return f"{days} days"
    return re.sub(r"(?i)^every |(?<=month)ly|(?<=week)ly|(?<=year)ly", "", text)
