"""What would otherwise fail in silence. Admins see these on every office page, and all are told."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from ..printed.wording import minute
from ..store import daily_backups, destinations, settings
from ..store.database import Database
from ..store.destinations import Delivery, Destination
from ..store.fleet import sites

# Our rule: a recipient keeps failing after this many tries, or after this long.
MANY_FAILURES, LONG_FAILING = 4, timedelta(minutes=30)
OLD_BACKUP = "old backup"


@dataclass(frozen=True)
class Problem:
    kind: str
    case: str  # it stays the same for as long as this occurrence lasts, so that it is told once
    text: str
    destination: int | None = None  # the one that it is about
    recipients: tuple[str, ...] = ()  # those of it that cannot be reached

    @property
    def what(self) -> str:
        return f"{self.kind} {self.case}"

    def concerns(self, to: Destination, recipient: str) -> bool:
        """An empty site is told only to those who wait to hear of it, a failure to all others."""
        if self.destination is not None and not self.recipients:
            return self.destination == to.id
        is_unreachable = self.destination == to.id and {recipient, ""} & set(self.recipients)
        return not is_unreachable


def _of_backups(db: Database, now: datetime) -> Iterator[Problem]:
    last = daily_backups.status(db)
    if last.failure:
        text = f"The daily backup has failed, and is tried again every half hour. {last.failure}"
        yield Problem("failed backup", last.at, text)
    elif last.at and last.is_old(now):
        taken = minute(datetime.fromisoformat(last.latest), settings.load(db).zone)
        advice = "Restart the server, or run “beltcheck backup”."
        yield Problem(OLD_BACKUP, last.latest, f"The last good backup is from {taken}. {advice}")


def _keeps_failing(delivery: Delivery, now: datetime) -> bool:
    return delivery.failures >= MANY_FAILURES or bool(
        delivery.failures and now - datetime.fromisoformat(delivery.failing_since) >= LONG_FAILING
    )


def _of_destination(db: Database, to: Destination, now: datetime) -> Iterator[Problem]:
    by_cause: dict[str, list[Delivery]] = {}
    for delivery in (each for each in to.deliveries if _keeps_failing(each, now)):
        by_cause.setdefault(delivery.failure, []).append(delivery)
    for cause, failing in by_cause.items():
        who = ", ".join(each.name for each in failing if each.name) or to.shown
        recipients = tuple(each.recipient for each in failing)
        case = f"{to.id} {min((each.failing_since, each.recipient) for each in failing)}"
        text = f"Messages are not reaching {who}. {cause}"
        yield Problem("failing", case, text, to.id, recipients)
    if sites.is_empty(db, to.site):
        text = (
            f"There are no drives at {to.site}, so {to.shown} will hear of none."
            " An admin can choose another site for it in Settings."
        )
        yield Problem("empty site", to.site, text, to.id)


def problems(db: Database, now: datetime) -> list[Problem]:
    of_each = (problem for to in destinations.every(db) for problem in _of_destination(db, to, now))
    return [*_of_backups(db, now), *of_each]
