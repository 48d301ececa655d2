"""Sending what is waiting: once, or for as long as the server runs.

Each destination is served on a thread of its own, and each message is tried for each recipient
by itself. So one that fails or hangs repeats nothing, and holds up nothing else.
"""

import logging
import threading
import time
import uuid
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from pathlib import Path
from typing import NamedTuple

from ..store import destinations, settings
from ..store.database import Database
from ..store.destinations import Delivery, Destination
from ..store.errors import explain
from ..store.values import now, stamp
from .composing import Composer, Waiting
from .message import Message
from .problems import OLD_BACKUP, Problem, problems
from .recipients import PATIENCE, DeliveryError, Recipient, ServerError
from .services import recipients_of

LOOK_EVERY = 2  # seconds
FIRST_RETRY, LONGEST_WAIT = timedelta(seconds=15), timedelta(minutes=15)
_HELD_FOR = timedelta(seconds=10 * PATIENCE)  # longer than the slowest single email
_TIME_FOR_A_BACKUP = 3600  # seconds after a start, in which an old backup is being replaced


class Outcome(NamedTuple):
    to: Destination
    recipient: str  # its name
    title: str
    failure: str | None


@dataclass(frozen=True)
class Round:
    """One look at what is waiting."""

    at: datetime
    base_url: str
    problems: list[Problem]
    is_patient: bool = False  # whether a message that has failed is left alone for a while


def _is_resting(delivery: Delivery, waiting: Waiting, at: datetime) -> bool:
    if not delivery.failures or not set(waiting.tells) <= set(delivery.undelivered):
        return False
    wait = min(FIRST_RETRY * 2 ** min(delivery.failures - 1, 10), LONGEST_WAIT)
    return timedelta() <= at - datetime.fromisoformat(delivery.failed_at) < wait


def _after(
    delivery: Delivery, tells: tuple[str, ...], failure: str | None, at: datetime
) -> Delivery:
    if failure:
        return replace(
            delivery,
            failures=delivery.failures + (delivery.failed_at != stamp(at)),
            failing_since=delivery.failing_since or stamp(at),
            failed_at=stamp(at),
            failure=failure,
            undelivered=tuple(dict.fromkeys(delivery.undelivered + tells)),
        )
    if left := tuple(what for what in delivery.undelivered if what not in tells):
        return replace(delivery, sent_at=stamp(at), undelivered=left)
    return Delivery(delivery.recipient, delivery.name, sent_at=stamp(at))


class _Sender:
    """Serves one destination for one round."""

    def __init__(self, db: Database, to: Destination, this_round: Round) -> None:
        self.db, self.to, self.round = db, to, this_round
        self.composer = Composer(db, to, this_round.at, this_round.base_url, this_round.problems)
        self.server_failure: str | None = None
        self.began = time.monotonic()

    def _work_for(self, recipient: Recipient) -> tuple[Delivery, list[Waiting]]:
        """Its state, less what no longer needs telling, and the messages to try now."""
        delivery = replace(self.to.delivery_to(recipient.key), name=recipient.name)
        waiting = list(self.composer.waiting(delivery))
        untold = {what for each in waiting for what in each.tells}
        delivery = replace(delivery, undelivered=tuple(untold & set(delivery.undelivered)))
        if self.round.is_patient:
            waiting = [each for each in waiting if not _is_resting(delivery, each, self.round.at)]
        return delivery, waiting

    def has_work(self) -> bool:
        return any(self._work_for(each)[1] for each in recipients_of(self.to.address))

    def attempt(self, recipient: Recipient, message: Message, identity: str) -> str | None:
        """Why it failed, if it did. A wrong password is not tried again for every recipient."""
        if self.server_failure:
            return self.server_failure
        try:
            recipient.send(message, f"{settings.get(self.db, 'fleet_id')} {identity}")
        except DeliveryError as error:
            self.server_failure = str(error) if isinstance(error, ServerError) else None
            return str(error)
        return None

    def send_all(self) -> Iterator[Outcome]:
        """Those who could be reached last time come first."""
        db, to, at = self.db, self.to, self.round.at
        recipients = recipients_of(to.address)
        for recipient in sorted(recipients, key=lambda each: to.delivery_to(each.key).failures):
            delivery, waiting = self._work_for(recipient)
            for each in waiting:
                taken = timedelta(seconds=time.monotonic() - self.began)
                destinations.keep_holding(db, to, at + taken + _HELD_FOR)
                message = each.write()
                failure = self.attempt(recipient, message, f"{to.id} {' '.join(each.tells)}")
                delivery = _after(delivery, each.tells, failure, at)
                destinations.note_delivery(db, to, delivery, () if failure else each.tells)
                yield Outcome(to, recipient.name, message.title, failure)


def _serve(database: Path, to: Destination, this_round: Round) -> list[Outcome]:
    with closing(Database(database)) as db:
        if not destinations.hold(db, to, this_round.at, this_round.at + _HELD_FOR):
            return []
        try:
            current = destinations.find(db, to.id)  # another sender may just have finished
            return list(_Sender(db, current, this_round).send_all()) if current else []
        finally:
            destinations.keep_holding(db, to, None)


def _those_with_work(db: Database, this_round: Round) -> list[Destination]:
    """It writes nothing, so an idle server does not touch its disk."""
    return [to for to in destinations.every(db) if _Sender(db, to, this_round).has_work()]


def send_waiting(
    db: Database, base_url: str = "", at: datetime | None = None, patient: bool = False
) -> list[Outcome]:
    """If `patient`, a message that has failed is left alone for a while."""
    at = at or now()
    this_round = Round(at, base_url or settings.load(db).base_url, problems(db, at), patient)
    with ThreadPoolExecutor(destinations.MOST_DESTINATIONS) as threads:
        jobs = [
            threads.submit(_serve, db.path, to, this_round)
            for to in _those_with_work(db, this_round)
        ]
    return [outcome for job in jobs for outcome in job.result()]


def send_test(db: Database, to: Destination) -> list[Outcome]:
    """To each of its recipients."""
    at, outcomes = now(), []
    sender = _Sender(db, to, Round(at, "", []))
    message = Message(
        "Beltcheck: a test", (f"Reminders for {to.site or 'all sites'} will come here.",)
    )
    for recipient in recipients_of(to.address):
        failure = sender.attempt(recipient, message, str(uuid.uuid4()))
        # Once a test gets through, whatever failed before need not wait for its next try.
        before = replace(to.delivery_to(recipient.key), name=recipient.name)
        after = _after(before, () if failure else before.undelivered, failure, at)
        destinations.note_delivery(db, to, after, ())
        outcomes.append(Outcome(to, recipient.name, message.title, failure))
    return outcomes


def _log(error: Exception) -> None:
    """The text of an unknown error might hold a URL."""
    cause = explain(error) or type(error).__name__
    logging.getLogger("beltcheck").warning("Reminders were not sent: %s", cause)


def _serve_and_log(database: Path, to: Destination, this_round: Round) -> None:
    try:
        _serve(database, to, this_round)
    except Exception as error:
        _log(error)
        time.sleep(FIRST_RETRY.seconds)


def keep_sending(database: Path, base_url: str, own_url: str, stopped: threading.Event) -> None:
    """On a thread of its own. Links use `own_url` only if no base URL is given or set."""
    threads: dict[int, threading.Thread] = {}
    started = time.monotonic()
    with closing(Database(database)) as db:
        while not stopped.wait(LOOK_EVERY):
            try:
                found = problems(db, now())
                if time.monotonic() - started < _TIME_FOR_A_BACKUP:
                    found = [problem for problem in found if problem.kind != OLD_BACKUP]
                links = base_url or settings.load(db).base_url or own_url
                this_round = Round(now(), links, found, is_patient=True)
                threads = {key: thread for key, thread in threads.items() if thread.is_alive()}
                for to in (to for to in _those_with_work(db, this_round) if to.id not in threads):
                    job = (database, to, this_round)
                    threads[to.id] = threading.Thread(target=_serve_and_log, args=job, daemon=True)
                    threads[to.id].start()
            except Exception as error:
                _log(error)
                stopped.wait(FIRST_RETRY.seconds)
    for thread in threads.values():  # or a message on its way would go again after a restart
        thread.join()
