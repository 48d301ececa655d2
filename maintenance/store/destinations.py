"""Where messages are sent, how that has gone, and what each recipient has yet to be told."""

import json
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from datetime import datetime
from typing import Any

from ..belts import InputError
from ..belts.parsing.quantities import quoted
from ..upkeep.reminders import DANGER, RUN_IN
from .database import Database
from .errors import ConflictError, NotFoundError
from .queries import drive_search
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
WHERE NOT EXISTS (
  SELECT 1 FROM told WHERE destination = :id AND told.what = waiting.what
  AND recipient IN ('', :recipient)
)
ORDER BY due_at
"""


@dataclass(frozen=True)
class Delivery:
    """How sending to one recipient has gone. Each time is empty if there has been none."""

    recipient: str  # empty where a destination has only one
    name: str = ""  # what may be shown of the recipient
    sent_at: str = ""
    failures: int = 0  # tries in a row that have failed
    failing_since: str = ""
    failed_at: str = ""
    failure: str = ""  # the cause, and what to do about it
    undelivered: tuple[str, ...] = ()  # what the messages that failed would have told


@dataclass(frozen=True)
class Address:
    """How a destination is reached."""

    url: str = field(repr=False)  # it holds a password
    shown: str  # what may be said of the URL
    certificate: str = ""  # a mail server's own, as PEM


@dataclass(frozen=True)
class Destination:
    id: int
    address: Address
    site: str  # empty for all
    deliveries: tuple[Delivery, ...]

    @property
    def shown(self) -> str:
        return self.address.shown

    @property
    def sent_at(self) -> str:
        return max((each.sent_at for each in self.deliveries), default="")

    @property
    def failure(self) -> str | None:
        """Each cause once, however many recipients it stops."""
        return " ".join(dict.fromkeys(each.failure for each in self.deliveries)).strip() or None

    def delivery_to(self, recipient: str) -> Delivery:
        known = (each for each in self.deliveries if each.recipient == recipient)
        return next(known, Delivery(recipient))


def every(db: Database) -> list[Destination]:
    deliveries: dict[int, list[Delivery]] = {}
    for row in map(dict, db.rows("SELECT * FROM deliveries")):
        row["undelivered"] = tuple(json.loads(row["undelivered"]))
        deliveries.setdefault(row.pop("destination"), []).append(Delivery(**row))
    return [
        Destination(
            row["id"],
            Address(row["url"], row["shown"], row["certificate"]),
            row["site"],
            tuple(deliveries.get(row["id"], ())),
        )
        for row in db.rows("SELECT * FROM destinations ORDER BY id")
    ]


def find(db: Database, destination_id: int) -> Destination | None:
    return next((each for each in every(db) if each.id == destination_id), None)


def get(db: Database, destination_id: int) -> Destination:
    if found := find(db, destination_id):
        return found
    raise NotFoundError("There is no such place to send to.")


def _known_site(db: Database, typed: str) -> str:
    """A misspelled site would never be told anything."""
    known = {folded(site): site for site in drive_search.sites(db)}
    if typed.strip() and folded(typed) not in known:
        raise InputError.on("site", f"No drive is at “{quoted(typed)}”.")
    return known.get(folded(typed), "")


def _already_there() -> ConflictError:
    return ConflictError.on("url", "Reminders already go there.")


def add(db: Database, address: Address, site: str) -> Destination:
    with db.write():
        if len(every(db)) >= MOST_DESTINATIONS:
            raise InputError.on("url", f"There are {MOST_DESTINATIONS} already. Remove one.")
        added = db.execute(
            "INSERT OR IGNORE INTO destinations (url, shown, certificate, site)"
            " VALUES (:url, :shown, :certificate, :site)",
            asdict(address) | {"site": _known_site(db, site)},
        )
        if not added.rowcount:
            raise _already_there()
        return get(db, int(added.lastrowid or 0))


def change(db: Database, to: Destination, address: Address, site: str) -> Destination:
    """What it has been told stays told. What failed is tried again at once."""
    with db.write():
        changed = db.execute(
            "UPDATE OR IGNORE destinations SET url = :url, shown = :shown,"
            " certificate = :certificate, site = :site WHERE id = :id",
            asdict(address) | {"site": _known_site(db, site), "id": to.id},
        )
        if not changed.rowcount:
            raise _already_there()
        db.execute("DELETE FROM deliveries WHERE destination = ? AND failures", [to.id])
        return get(db, to.id)


def remove(db: Database, destination_id: int) -> None:
    with db.write():
        db.execute("DELETE FROM destinations WHERE id = ?", [get(db, destination_id).id])


def move_to_site(db: Database, old: str, new: str) -> None:
    """One that both sites had becomes one, which knows all that either was told."""
    twins = db.rows(
        "SELECT b.id, a.id FROM destinations a JOIN destinations b USING (url)"
        " WHERE a.site = ? AND b.site = ? AND a.id != b.id",
        [old, new],
    )
    for kept, dropped in twins:
        db.execute(
            "UPDATE OR IGNORE told SET destination = ? WHERE destination = ?", [kept, dropped]
        )
        remove(db, dropped)
    db.execute("UPDATE destinations SET site = ? WHERE site = ?", [new, old])


def _untold(
    db: Database, to: Destination, recipient: str, urgency: int, between: tuple[str, str]
) -> list[Any]:
    place = {"id": to.id, "all_sites": not to.site, "site": drive_search.site_value(to.site)}
    which = {"recipient": recipient, "urgency": urgency, "start": between[0], "end": between[1]}
    return db.rows(_UNTOLD, place | which)


def untold_dangers(db: Database, to: Destination, recipient: str = "") -> list[Any]:
    return _untold(db, to, recipient, DANGER, ("0", "9"))


def untold_run_ins(
    db: Database, to: Destination, recipient: str, start: datetime, end: datetime
) -> list[Any]:
    return _untold(db, to, recipient, RUN_IN, (stamp(start), stamp(end)))


def was_told(db: Database, to: Destination, recipient: str, what: str) -> bool:
    query = "SELECT 1 FROM told WHERE destination = ? AND what = ? AND recipient IN ('', ?)"
    return bool(db.one(query, [to.id, what, recipient]))


def hold(db: Database, to: Destination, now: datetime, until: datetime) -> bool:
    """Whether this sender has it: the server and the command line may both be sending."""
    with db.write():
        held = db.execute(
            "UPDATE destinations SET held_until = ? WHERE id = ? AND held_until <= ?",
            [stamp(until), to.id, stamp(now)],
        )
        return bool(held.rowcount)


def keep_holding(db: Database, to: Destination, until: datetime | None) -> None:
    """With no time, the sender lets go of it."""
    with db.write():
        held_until = stamp(until) if until else ""
        db.execute("UPDATE destinations SET held_until = ? WHERE id = ?", [held_until, to.id])


def note_delivery(db: Database, to: Destination, delivery: Delivery, told: Iterable[str]) -> None:
    with db.write():
        if not db.one("SELECT 1 FROM destinations WHERE id = ?", [to.id]):
            return  # it was removed while the message was on its way
        # Format 4 and earlier kept one state for all of a destination's recipients.
        db.execute(
            "DELETE FROM deliveries WHERE destination = ? AND recipient IN ('', ?)",
            [to.id, delivery.recipient],
        )
        row = asdict(delivery) | {"undelivered": json.dumps(delivery.undelivered)}
        db.put("deliveries", row | {"destination": to.id})
        for what in told:
            db.execute(
                "INSERT OR IGNORE INTO told VALUES (?, ?, ?)", [to.id, what, delivery.recipient]
            )
