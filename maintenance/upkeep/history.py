"""A drive's history as upkeep sees it, and its operating hours."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import NamedTuple

STATUS_AFTER = {"out_of_service": "out_of_service", "in_service": "in_service", "retire": "retired"}
STATUSES = {"in_service": "In service", "out_of_service": "Out of service", "retired": "Retired"}
_FIRST = {"out_of_service": 0, "install": 1}


class Work(NamedTuple):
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

    @property
    def outcome(self) -> str | None:
        """How the belts were left; None if they were not measured."""
        return self.left or self.found


def in_order(history: Iterable[Work]) -> list[Work]:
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


class Clock:
    """Operating hours: elapsed time × hours_per_day/24, less any time out of service."""

    def __init__(self, ordered: Iterable[Work], hours_per_day: float) -> None:
        self.duty = hours_per_day / 24
        self.status: str | None = None  # None until a record sets it
        self._stops: list[tuple[datetime, datetime]] = []
        self._stopped: datetime | None = None
        for work in ordered:
            if work.kind not in STATUS_AFTER:
                continue
            self.status = STATUS_AFTER[work.kind]
            if work.kind != "in_service":
                self._stopped = self._stopped or work.at
            elif self._stopped:
                self._stops.append((self._stopped, work.at))
                self._stopped = None

    def between(self, start: datetime, end: datetime) -> float:
        end = min(end, self._stopped or end)
        running = (end - start).total_seconds()
        for stop, restart in self._stops:
            running -= max((min(restart, end) - max(stop, start)).total_seconds(), 0)
        return max(running, 0) / 3600 * self.duty

    def since(self, first: Work, later: Work) -> float:
        """By the hour meter where both carry a reading, unless it has gone backwards."""
        if (
            first.hour_meter is not None
            and later.hour_meter is not None
            and later.hour_meter >= first.hour_meter
        ):
            return later.hour_meter - first.hour_meter
        return self.between(first.at, later.at)

    def after(self, start: datetime, hours: float) -> datetime:
        """When the drive will have run this much more, if it is not stopped again."""
        end = start + timedelta(hours=hours / self.duty)
        for stop, restart in self._stops:
            if restart > start and stop < end:
                end += restart - max(stop, start)
        return end
