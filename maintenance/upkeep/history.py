"""A drive's history as upkeep sees it."""

from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

from ..belts import Limits
from .plucked import Plucked

STATUS_AFTER = {"out_of_service": "out_of_service", "in_service": "in_service", "retire": "retired"}
STATUSES = {"in_service": "In service", "out_of_service": "Out of service", "retired": "Retired"}
_FIRST = {"out_of_service": 0, "install": 1}


class RecordSummary(NamedTuple):
    """One record that has not been voided. A tuple, since every save builds a whole history."""

    id: str
    kind: str
    at: datetime
    hour_meter: float | None = None
    found: str | None = None  # verdicts
    left: str | None = None
    danger: bool = False  # aramid left above its maximum
    failed: tuple[str, ...] = ()
    passed: tuple[str, ...] = ()
    readings: tuple[float, ...] = ()  # as the belts were left
    limits: Limits | None = None  # that they were judged by
    slack_length: float | None = None
    make: str = ""  # of new belts
    reason: str = ""  # why the old ones came off
    plucked: Plucked | None = None

    @property
    def outcome(self) -> str | None:
        """How the belts were left; None if they were not measured."""
        return self.left or self.found


def in_order(history: Iterable[RecordSummary]) -> list[RecordSummary]:
    """By the time of the work, never of arrival. In one instant, a cure follows its fault."""
    return sorted(
        history,
        key=lambda work: (
            work.at,
            _FIRST.get(work.kind, 2),
            work.outcome == "ok",
            not work.failed,
            work.id,
        ),
    )
