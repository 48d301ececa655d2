"""The part of a history that its reminders, and its pairing with a phone, can still depend on."""

from collections.abc import Iterator

from .history import STATUS_AFTER, RecordSummary
from .plucked import COMPARED


def _settles(work: RecordSummary) -> Iterator[str]:
    """What a record has the last word on, until a later one does."""
    if work.outcome:
        yield "reading"
        if work.hour_meter is None:
            yield "reading timed by the calendar"
    if work.kind in ("install", "inspection"):
        yield work.kind
    yield from (f"item {item}" for item in work.passed)
    for pluck in (work.plucked or {}).values():
        if pluck["use"] in COMPARED:
            yield f"pairing of the {pluck['sensor']}"


def compacted(ordered: list[RecordSummary]) -> list[RecordSummary]:
    """Enough to give the same reminders, whatever work is added to it.

    Stops and meter readings all stay, since back-dated work can make any of them count.
    """
    kept, settled = [], set[str]()
    for work in reversed(ordered):
        last_words = set(_settles(work)) - settled
        is_open_fault = any(f"item {item}" not in settled for item in work.failed)
        if last_words or is_open_fault or work.kind in STATUS_AFTER:
            kept.append(work)
        elif work.hour_meter is not None:
            kept.append(work._replace(readings=(), limits=None, failed=(), passed=()))
        settled |= last_words
    return kept[::-1]
