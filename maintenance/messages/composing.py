"""What a recipient should be told now. Nothing is queued, so nothing stale is ever sent."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property, partial

from ..store import destinations, settings
from ..store.database import Database
from ..store.destinations import Delivery, Destination
from . import digest
from .alerts import AlertWriter, Reminder
from .message import Message
from .problems import Problem

# Our rules.
AHEAD = timedelta(hours=1)  # of a run-in check
STALE = timedelta(hours=48)  # a run-in check older than this is left to the digest
MORNING = range(6, 12)  # hours, in the fleet's zone


@dataclass(frozen=True)
class Waiting:
    tells: tuple[str, ...]  # what is not to be told again, once this has gone
    write: Callable[[], Message]  # a long digest takes a while, so it is written only to be sent


class Composer:
    """For one destination, at one moment."""

    def __init__(
        self, db: Database, to: Destination, now: datetime, base_url: str, problems: list[Problem]
    ) -> None:
        zone = settings.load(db).zone
        self.db, self.to, self.now = db, to, now.astimezone(zone)
        self.base_url, self.problems = base_url, problems
        self.writer = AlertWriter(db, zone, base_url)

    @cached_property
    def _has_work(self) -> bool:
        return digest.has_work(self.db, self.to.site, self.now)

    def _alerts(
        self, what: str, found: Sequence[Reminder], delivery: Delivery
    ) -> Iterator[Waiting]:
        """What has failed before goes apart, so that it cannot hold up what is new."""
        failed = set(delivery.undelivered)
        for has_failed in (False, True):
            if group := [each for each in found if (each["what"] in failed) == has_failed]:
                tells = tuple(each["what"] for each in group)
                yield Waiting(tells, partial(self.writer.alert, what, group))

    def _about(self, problem: Problem) -> Message:
        link = self.base_url and f"{self.base_url}/settings"
        return Message("Beltcheck needs an admin's attention", (problem.text,), link=link)

    def waiting(self, delivery: Delivery) -> Iterator[Waiting]:
        """The most urgent first."""
        db, to, now, recipient = self.db, self.to, self.now, delivery.recipient
        yield from self._alerts("danger", destinations.untold_dangers(db, to, recipient), delivery)
        run_ins = destinations.untold_run_ins(db, to, recipient, now - STALE, now + AHEAD)
        yield from self._alerts("new belts to check", run_ins, delivery)
        problems = [problem for problem in self.problems if problem.concerns(to, recipient)]
        for problem in problems:
            if not destinations.was_told(db, to, recipient, problem.what):
                yield Waiting((problem.what,), partial(self._about, problem))
        todays = f"digest {now.date()}"
        is_time = now.hour in MORNING or todays in delivery.undelivered
        if is_time and not destinations.was_told(db, to, recipient, todays) and self._has_work:
            texts = [problem.text for problem in problems]
            yield Waiting((todays,), partial(digest.digest, db, to.site, now, self.base_url, texts))
