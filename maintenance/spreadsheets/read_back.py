"""Describes an imported row in words, so that the user can check it against the file."""

from datetime import datetime
from textwrap import shorten

from ..belts.parsing.fields import RULES
from ..belts.tension.limits import headline
from ..belts.units import fixed
from ..printed.wording import readings_in_words
from ..store.fleet.drives import StoredDrive
from ..store.fleet.revisions import field_in_words
from ..upkeep.checklist import ITEMS, KINDS
from ..upkeep.history import STATUSES
from ..upkeep.record import Content, Record

_LONGEST_NOTE = 120  # The description of an imported row shortens its note to this many characters.
_PHRASES = {
    "driver": "{} motor sheave",
    "driven": "{} driven sheave",
    "center": "{} centers",
    "span": "{} span",
    "power": "{} motor",
    "rpm": "{}",
    "spm": "{}",
    "service": "{}",
    "pumping_unit": "unit {}",
    "interval_days": "checked every {}",
    "asset": "number {}",
}
_NOT_READ_BACK = ("units", "belt", "belts", "ribs", "notes", "latitude", "longitude")


def _sentences(*parts: object) -> str:
    """Format each non-empty part as a sentence on its own line."""
    return "\n".join(
        f"{part[0].upper()}{part[1:]}." for part in parts if isinstance(part, str) and part
    )


def drive_and_site(drive: StoredDrive) -> str:
    return f"{drive.name}{drive.site and f' at {drive.site}'}"


def drive_in_full(drive: StoredDrive) -> str:
    fields, targets = drive.revision.fields, drive.revision.targets
    phrases = _PHRASES | {
        name: f"{rule['label'].lower()} {{}}"
        for name, rule in RULES.items()
        if name not in _PHRASES
    }
    figures = [
        phrase.format(field_in_words(name, fields))
        for name, phrase in phrases.items()
        if name in fields and name not in _NOT_READ_BACK
    ]
    details = _sentences(
        targets.belts_in_words,
        ", ".join(figures),
        drive.status != "in_service" and STATUSES[drive.status],
        "It has no targets yet" if targets.needs else ". ".join(headline(targets)),
    )
    return f"{drive_and_site(drive)}.\n{details}"


def record_in_brief(drive: str, content: Content, written: datetime) -> str:
    readings = (
        f"{side.lower()} {figures}, {verdict.word.lower()}"
        for side, figures, verdict in readings_in_words(content)
    )
    faults = (ITEMS[item]["fault"].lower() for item in content.failed)
    return "; ".join((f"{drive}: {KINDS[content.kind]}, {written:%d %b %Y}", *readings, *faults))


def record_in_full(brief: str, record: Record) -> str:
    content = record.content
    target = content.limits and content.limits.in_words(new_belts=content.kind == "install")
    details = _sentences(
        target and f"Target {target}",
        content.hour_meter is not None and f"Hour meter {fixed(content.hour_meter, 1)}",
        f"By {record.by}",
        content.note and f"Note: “{shorten(content.note, _LONGEST_NOTE, placeholder='…')}”",
    )
    return f"{brief}.\n{details}"
