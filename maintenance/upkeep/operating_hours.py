"""Which hour-meter readings can be believed. The rules are ours."""

from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta

from .history import STATUS_AFTER, RecordSummary, in_order

SLACK_HOURS, SLACK_SHARE = 2, 0.02  # that a meter may gain on the time that has passed
DROPPED_TENTHS = 1  # hours that it may seem to lose, read once with its tenths and once without


def follows(first: RecordSummary, later: RecordSummary) -> bool:
    """Whether one meter could have given both readings."""
    if first.hour_meter is None or later.hour_meter is None:
        return False
    passed = (later.at - first.at).total_seconds() / 3600
    gained = later.hour_meter - first.hour_meter
    return -DROPPED_TENTHS < gained <= passed * (1 + SLACK_SHARE) + SLACK_HOURS


class Meters:
    """A history's readings, sorted into runs that one meter could have given.

    A reading that follows from no run is doubted, and starts its own. If it was a slip, the next
    reading goes back to the run before it. If it was a new meter, the next one carries it on.
    """

    def __init__(self, ordered: Iterable[RecordSummary]) -> None:
        self.doubted: set[str] = set()
        self._run: dict[str, str] = {}  # by each record's id, that of the first in its run
        believed = previous = None
        for work in (work for work in ordered if work.hour_meter is not None):
            before = next((w for w in (believed, previous) if w and follows(w, work)), None)
            self._run[work.id] = self._run[before.id] if before else work.id
            if before or not previous:
                believed = work
            else:
                self.doubted.add(work.id)
            previous = work

    def agree(self, first: RecordSummary, later: RecordSummary) -> bool:
        return follows(first, later) and self._run.get(first.id) == self._run.get(later.id)


def cannot_be_right(work: RecordSummary, others: list[RecordSummary]) -> bool:
    """Whether a new reading is at odds with those before it or, if back-dated, those after."""
    doubted = Meters(in_order([*others, work])).doubted
    return work.id in doubted or len(doubted) > len(Meters(in_order(others)).doubted)


class Clock:
    """By the hour meter, or else elapsed time × hours_per_day/24, less any time out of service."""

    def __init__(self, ordered: Sequence[RecordSummary], hours_per_day: float) -> None:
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

    def since(self, first: RecordSummary, later: RecordSummary) -> float:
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
