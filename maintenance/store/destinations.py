"""Where reminders are sent, how that has gone, and what each place has yet to be told."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from ..belts import InputError
from ..belts.quantities import quoted
from ..upkeep.reminders import DANGER, RUN_IN
from . import drive_search
from .database import Database
from .errors import ConflictError, NotFoundError
from .text_keys import folded
from .values import stamp

MOST_DESTINATIONS = 100

# A meter reading moves a run-in check's time, so that is known by its belts instead.
_UNTOLD = f"""
SELECT * FROM (
  SELECT r.*, d.name, d.site, d.tag, r.drive_id || ' ' || r.kind || ' ' || CASE r.urgency
    WHEN {RUN_IN} THEN (
      SELECT e.id FROM events e WHERE e.drive_id = r.drive_id AND e.kind = 'install'
      AND NOT EXISTS (SELECT 1 FROM events v WHERE v.voids = e.id) ORDER BY e.at DESC
    ) ELSE r.due_at END AS what
  FROM reminders r CROSS JOIN drives d ON d.id = r.drive_id
  WHERE r.urgency = :urgency AND r.due_at BETWEEN :start AND :end AND (:all_sites OR d.site = :site)
) waiting
WHERE NOT EXISTS (SELECT 1 FROM told WHERE destination = :id AND told.what = waiting.what)
ORDER BY due_at
"""


@dataclass(frozen=True)
class Destination:
    id: int
    url: str = field(repr=False)  # it holds a password
    shown: str
    site: str  # empty for all
    sent_at: str | None
    failures: int  # since the last success
    failed_at: str | None
    failure: str | None
    held_until: str


def every(db: Database) -> list[Destination]:
    return [Destination(*row) for row in db.rows("SELECT * FROM destinations ORDER BY id")]


def get(db: Database, destination_id: int) -> Destination:
    found = [each for each in every(db) if each.id == destination_id]
    if not found:
        raise NotFoundError("There is no such place to send to.")
    return found[0]


def _known_site(db: Database, typed: str) -> str:
    """A misspelt site would never be told anything."""
    known = {folded(site): site for site in drive_search.sites(db)}
    if typed.strip() and folded(typed) not in known:
        raise InputError.on("site", f"No drive is at “{quoted(typed)}”.")
    return known.get(folded(typed), "")


def add(db: Database, url: str, shown: str, site: str) -> Destination:
    with db.write():
        if len(every(db)) >= MOST_DESTINATIONS:
            raise InputError.on("url", f"There are {MOST_DESTINATIONS} already. Remove one.")
        added = db.execute(
            "INSERT INTO destinations (url, shown, site) VALUES (?, ?, ?) ON CONFLICT DO NOTHING",
            [url, shown, _known_site(db, site)],
        )
        if not added.rowcount:
            raise ConflictError.on("url", "Reminders already go there.")
        return get(db, int(added.lastrowid or 0))


def remove(db: Database, destination_id: int) -> None:
    with db.write():
        db.execute("DELETE FROM destinations WHERE id = ?", [get(db, destination_id).id])


def _untold(db: Database, to: Destination, urgency: int, start: str, end: str) -> list[Any]:
    place = {"id": to.id, "all_sites": not to.site, "site": drive_search.site_value(to.site)}
    return db.rows(_UNTOLD, place | {"urgency": urgency, "start": start, "end": end})


def untold_dangers(db: Database, to: Destination) -> list[Any]:
    return _untold(db, to, DANGER, "0", "9")


def untold_run_ins(db: Database, to: Destination, start: datetime, end: datetime) -> list[Any]:
    return _untold(db, to, RUN_IN, stamp(start), stamp(end))


def was_told(db: Database, to: Destination, what: str) -> bool:
    return bool(db.one("SELECT 1 FROM told WHERE destination = ? AND what = ?", [to.id, what]))


def hold(db: Database, to: Destination, now: datetime, until: datetime) -> bool:
    """Whether this sender has it: the server and the command line may both be sending."""
    with db.write():
        held = db.execute(
            "UPDATE destinations SET held_until = ? WHERE id = ? AND held_until <= ?",
            [stamp(until), to.id, stamp(now)],
        )
        return bool(held.rowcount)


def let_go(db: Database, to: Destination) -> None:
    with db.write():
        db.execute("UPDATE destinations SET held_until = '' WHERE id = ?", [to.id])


def note_sent(db: Database, to: Destination, told: Iterable[str], at: datetime) -> None:
    with db.write():
        is_there = db.execute(
            "UPDATE destinations SET sent_at = ?, failures = 0, failure = NULL WHERE id = ?",
            [stamp(at), to.id],
        ).rowcount
        for what in told if is_there else ():
            db.execute("INSERT OR IGNORE INTO told VALUES (?, ?)", [to.id, what])


def note_failure(db: Database, to: Destination, cause: str, at: datetime) -> None:
    with db.write():
        db.execute(
            "UPDATE destinations SET failures = failures + 1, failed_at = ?, failure = ?"
            " WHERE id = ?",
            [stamp(at), cause, to.id],
        )
