"""A drive's operating hours."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from .history import STATUS_AFTER, Work
from .hour_meter import Meters


class Clock:
    """By the hour meter, or else elapsed time × hours_per_day/24, less any time out of service."""

    def __init__(self, ordered: Sequence[Work], hours_per_day: float) -> None:
        self.duty = hours_per_day / 24
        self.meters = Meters(ordered)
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

    def _in_service(self, start: datetime, end: datetime) -> float:
        if self._stopped and self._stopped < end:
            end = self._stopped
        seconds = (end - start).total_seconds()
        for stop, restart in self._stops:
            seconds -= max((min(restart, end) - max(stop, start)).total_seconds(), 0)
        return seconds / 3600 if seconds > 0 else 0

    def between(self, start: datetime, end: datetime) -> float:
        """By the calendar."""
        return self._in_service(start, end) * self.duty

    def since(self, first: Work, later: Work) -> float:
        """By the meter where both readings can be believed, up to the time spent in service."""
        in_service = self._in_service(first.at, later.at)
        if first.hour_meter is None or not self.meters.agree(first, later):
            return in_service * self.duty
        return min(max((later.hour_meter or 0) - first.hour_meter, 0), in_service)

    def after(self, start: datetime, hours: float) -> datetime:
        """When the drive will have run this much more, if it is not stopped again."""
        end = start + timedelta(hours=hours / self.duty)
        for stop, restart in self._stops:
            if restart > start and stop < end:
                end += restart - max(stop, start)
        return end
