"""The append-only history: adding a record, and reading records back."""

import json
import re
import uuid
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from typing import Any

from ..belts import InputError, Limits
from ..belts.quantities import is_blank
from ..belts.specification import specify
from ..belts.verdict import suits_run_in
from ..upkeep.belt_sets import during_run_in
from ..upkeep.history import Work
from ..upkeep.hour_meter import cannot_be_right
from ..upkeep.record import Content, Record, Voiding
from ..upkeep.record_input import judged, read_content
from . import revisions, standings
from .database import Database
from .errors import ConflictError, NotFoundError
from .revisions import Revision
from .values import compact, fingerprint, now, read_id, read_time, stamp

CLOCK_TOLERANCE = timedelta(minutes=10)
UNSET_CLOCK = datetime(2010, 1, 1, tzinfo=UTC)  # a phone that lost its clock says 1970 or 2000
_IN_BODY = (
    *("found", "left", "slack_length", "unjudged_measure", "warnings"),
    *("note", "make", "matched", "reason", "plucked"),
)

SELECT = """
SELECT e.*, v.at AS void_at, v.by_name AS void_by, v.body AS void_body,
  (SELECT group_concat(id) FROM (
    SELECT p.id FROM photos p WHERE p.drive_id = e.drive_id AND p.event_id = e.id
    ORDER BY p.at, p.rowid
  )) AS photos
FROM events e LEFT JOIN events v ON v.voids = e.id
"""


@dataclass(frozen=True)
class Sender:
    """Who made a record, and how it came."""

    name: str
    clock: datetime | None = None  # what the phone's clock read as it sent
    flags: tuple[str, ...] = ()
    seen: Revision | None = None  # what its maker's screen showed, in place of a revision's number


def from_row(row: Any) -> Record:
    body = json.loads(row["body"])
    kept: dict[str, Any] = {
        name: tuple(body[name]) if isinstance(body[name], list) else body[name]
        for name in _IN_BODY
        if name in body
    }
    limits = body.get("limits")
    content = Content(
        kind=row["kind"],
        units=body["units"],
        limits=limits and Limits(limits[0], body["units"], *limits[1:]),
        verdict_found=row["verdict_found"],
        verdict_left=row["verdict_left"],
        danger=bool(row["danger"]),
        hour_meter=row["hour_meter"],
        failed=tuple(row["failed"].split()),
        passed=tuple(row["passed"].split()),
        **kept,
    )
    voided = None
    if row["void_at"]:
        why = json.loads(row["void_body"])
        voided = Voiding(
            datetime.fromisoformat(row["void_at"]), row["void_by"], why.get("reason") or why["note"]
        )
    return Record(
        id=row["id"],
        drive_id=row["drive_id"],
        revision=row["revision"],
        at=datetime.fromisoformat(row["at"]),
        claimed_at=datetime.fromisoformat(body.get("claimed_at", row["at"])),
        received_at=datetime.fromisoformat(row["received_at"]),
        by=row["by_name"],
        content=content,
        flags=tuple(body.get("flags", ())),
        voids=row["voids"],
        voided=voided,
        photos=tuple(row["photos"].split(",")) if row["photos"] else (),
    )


def find(db: Database, record_id: str) -> Record | None:
    row = db.one(f"{SELECT} WHERE e.id = ?", [record_id])
    return from_row(row) if row else None


def of_drive(db: Database, drive_id: str, limit: int = -1) -> list[Record]:
    """Newest first."""
    rows = db.rows(
        f"{SELECT} WHERE e.drive_id = ? ORDER BY e.at DESC, e.seq DESC LIMIT ?", [drive_id, limit]
    )
    return [from_row(row) for row in rows]


def append(db: Database, record: Record, content_print: str = "") -> None:
    """Store a record as it is. The caller refreshes the drive's standing before it commits."""
    content, limits = record.content, record.content.limits
    body = {name: getattr(content, name) for name in _IN_BODY} | {
        "units": content.units,
        "limits": limits and (limits.measure, limits.low, limits.high, limits.new),
        "flags": record.flags,
        "claimed_at": stamp(record.claimed_at) if record.claimed_at != record.at else None,
    }
    db.put(
        "events",
        {
            "id": record.id,
            "drive_id": record.drive_id,
            "revision": record.revision,
            "kind": content.kind,
            "at": stamp(record.at),
            "received_at": stamp(record.received_at),
            "by_name": record.by,
            "hour_meter": content.hour_meter,
            "verdict_found": content.verdict_found,
            "verdict_left": content.verdict_left,
            "danger": content.danger,
            "failed": " ".join(content.failed),
            "passed": " ".join(content.passed),
            "voids": record.voids,
            "fingerprint": content_print,
            "body": compact(
                {name: value for name, value in body.items() if value not in (None, "", ())}
            ),
        },
    )


def against_history(db: Database, record: Record, revision: Revision) -> Record:
    """With what only earlier records can tell: a meter that cannot be right, or a run-in."""
    content, drive_id = record.content, record.drive_id
    work = Work(record.id, content.kind, record.at, content.hour_meter)
    if content.hour_meter is not None and cannot_be_right(
        work, standings.meter_readings_near(db, drive_id, record.at)
    ):
        record = replace(record, flags=(*record.flags, "meter"))
    limits, sides = content.limits, (content.found, content.left)
    is_tight = "tight" in (content.verdict_found, content.verdict_left)
    if is_tight and limits and any(suits_run_in(side, limits) for side in sides if side):
        others = standings.fittings_and_stops(db, drive_id)
        if during_run_in(work, others, revision.hours_per_day):
            content = judged(content, limits, revision.targets.aramid, running_in=True)
            record = replace(record, content=content)
    return record


def time_that_counts(claimed: datetime, received: datetime, clock: datetime | None) -> datetime:
    """Allow for a clock that is off. No work is dated after it arrived."""
    if clock and abs(clock - received) > CLOCK_TOLERANCE:
        claimed -= max(min(clock - received, claimed - UNSET_CLOCK), claimed - received)
    elif claimed > received + CLOCK_TOLERANCE or (clock and claimed < UNSET_CLOCK):
        return received
    return claimed


def voided_id(db: Database, drive_id: str, typed: object) -> str:
    """Phones hold only the first eight characters of an id, which are enough within a drive."""
    start = str(typed or "").strip().lower()
    rows = []
    if re.fullmatch("[0-9a-f-]{8,36}", start):
        rows = db.rows(f"{SELECT} WHERE e.drive_id = ? AND e.id LIKE ?", [drive_id, f"{start}%"])
    if len(rows) != 1:
        raise InputError.on("voids", "Give the id of one of this drive's records.")
    if rows[0]["kind"] in ("void", "tag"):
        raise InputError.on(
            "voids", "This kind of record cannot be voided. Record the right thing again."
        )
    if rows[0]["void_at"]:
        raise ConflictError.on("voids", f"{rows[0]['void_by']} has already voided that record.")
    return str(rows[0]["id"])


def _resent(db: Database, record_id: str, content_print: str) -> Record | None:
    """The record if it is already stored. Other content under its id is a conflict."""
    known = db.one("SELECT fingerprint FROM events WHERE id = ?", [record_id])
    if known and known[0] != content_print:
        raise ConflictError.on("id", "Another record was saved under this id.")
    return find(db, record_id) if known else None


def _revision_seen(
    db: Database, drive_id: str, sent: Mapping[str, object], at: datetime, seen: Revision | None
) -> Revision:
    """After an edit on a phone it has that edit's targets, whatever else was merged into it."""
    if not is_blank(sent.get("edit")):
        row = db.one(
            "SELECT revision, seen FROM edits WHERE id = ? AND drive_id = ?",
            [read_id("edit", sent["edit"]), drive_id],
        )
        if row is None:
            raise InputError.on("edit", "This drive has no such edit.")
        edited = specify(json.loads(row["seen"]), keep_incomplete=True)
        return replace(revisions.get(db, drive_id, row["revision"]), targets=edited.targets)
    if seen:
        return seen
    if is_blank(sent.get("revision")):
        return revisions.of_that_day(db, drive_id, at)
    return revisions.get(db, drive_id, sent["revision"])


def _judged(
    db: Database, drive_id: str, record_id: str, sent: Mapping[str, object], sender: Sender
) -> tuple[Record, Revision]:
    current = db.one("SELECT revision FROM drives WHERE id = ?", [drive_id])
    if current is None:
        raise NotFoundError("There is no such drive.")
    received = now()
    claimed = received if is_blank(sent.get("at")) else read_time("at", sent["at"])
    at = time_that_counts(claimed, received, sender.clock)
    revision = _revision_seen(db, drive_id, sent, at, sender.seen)
    content = read_content(sent, revision.targets)
    raised = {
        "clock": at != claimed,
        "older_revision": revision.number < current[0] and content.limits,
    }
    flags = (*sender.flags, *(flag for flag, holds in raised.items() if holds))
    return Record(
        record_id, drive_id, revision.number, at, claimed, received, sender.name, content, flags
    ), revision


def add(
    db: Database,
    drive_id: str,
    sent: Mapping[str, object],
    sender: Sender,
    to_refresh: set[str] | None = None,
) -> tuple[Record, Revision, bool]:
    """The record, the revision that judged it, and whether it is new: a resend changes nothing.

    Given `to_refresh`, it puts the drive there for the caller to refresh before it commits.
    """
    drive_id = drive_id.lower()
    record_id = str(uuid.uuid4()) if is_blank(sent.get("id")) else read_id("id", sent["id"])
    content_print = fingerprint(
        drive_id, {name: value for name, value in sent.items() if name != "id"}
    )
    try:
        # Before taking the lock, which others are waiting for.
        record, revision = _judged(db, drive_id, record_id, sent, sender)
    except InputError:
        # What an earlier release took is still a resend, even if this one would refuse it.
        if known := _resent(db, record_id, content_print):
            return known, revisions.get(db, drive_id, known.revision), False
        raise
    with db.write():
        if known := _resent(db, record_id, content_print):
            return known, revisions.get(db, drive_id, known.revision), False
        if record.content.kind == "void":
            record = replace(record, voids=voided_id(db, drive_id, sent.get("voids")))
        record = against_history(db, record, revision)
        append(db, record, content_print)
        if to_refresh is None:
            standings.refresh(db, drive_id)
        else:
            to_refresh.add(drive_id)
    return record, revision, True
