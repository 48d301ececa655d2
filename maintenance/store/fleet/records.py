"""Adds records to a drive's append-only history, and reads them back."""

import json
import re
import uuid
from collections.abc import Container, Mapping
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from typing import Any

from ...belts import InputError, Limits, Targets
from ...belts.parsing.quantities import is_blank
from ...belts.specification import specify
from ...belts.tension.verdict import is_ok_for_break_in
from ...upkeep.belt_sets import during_run_in
from ...upkeep.history import RecordSummary
from ...upkeep.operating_hours import is_suspect_reading
from ...upkeep.record import Content, Record, Voiding
from ...upkeep.record_input import judged, read_content
from ..database import Database
from ..derived import drive_state
from ..errors import ConflictError, NotFoundError
from ..values import compact, fingerprint, now, read_id, read_time, stamp
from . import revisions
from .revisions import Revision

CLOCK_TOLERANCE = timedelta(minutes=10)
# An earlier time than this means that a phone's clock was reset, since it then reports 1970 or
# 2000.
UNSET_CLOCK = datetime(2010, 1, 1, tzinfo=UTC)
_FLAG_ORDER = ("imported", "relayed", "clock", "older_revision", "meter")
_IN_BODY = (
    *("found", "left", "slack_length", "unjudged_measure", "warnings"),
    *("note", "make", "matched", "reason", "plucked"),
)

# The columns of `events` that make up a record. An import stores each record that it has yet to
# write as a list of values in this order.
COLUMNS = (
    *("id", "drive_id", "revision", "kind", "at", "received_at", "by_name", "hour_meter"),
    *(
        "verdict_found",
        "verdict_left",
        "danger",
        "failed",
        "passed",
        "voids",
        "fingerprint",
        "body",
    ),
)
SELECT = """
SELECT e.*, v.at AS void_at, v.by_name AS void_by, v.body AS void_body,
  (SELECT group_concat(id) FROM (
    SELECT p.id FROM photos p WHERE p.drive_id = e.drive_id AND p.event_id = e.id
    ORDER BY p.at, p.rowid
  )) AS photos
FROM events e LEFT JOIN events v
  ON v.seq = (SELECT seq FROM events WHERE voids = e.id ORDER BY received_at LIMIT 1)
"""


@dataclass(frozen=True)
class Sender:
    """Who made a record, and how it reached the server."""

    name: str
    # `clock` is the time on the phone's clock when it sent the record.
    clock: datetime | None = None
    flags: tuple[str, ...] = ()
    # `seen` is the version of the drive's fields that the sender's phone showed. If it is set,
    # readings are judged by it instead of by the revision number in the record.
    seen: Revision | None = None
    # `edited` holds the targets that the phone showed after an edit that has not reached the server
    # yet.
    edited: Targets | None = None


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
        limits=limits and Limits.from_figures(limits[0], body["units"], limits[1:]),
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
    """Returns a drive's records, newest first."""
    rows = db.rows(
        f"{SELECT} WHERE e.drive_id = ? ORDER BY e.at DESC, e.seq DESC LIMIT ?", [drive_id, limit]
    )
    return [from_row(row) for row in rows]


def _body(record: Record) -> str:
    content, limits = record.content, record.content.limits
    body = {name: getattr(content, name) for name in _IN_BODY} | {
        "units": content.units,
        "limits": limits and (limits.measure, *limits.figures),
        "flags": record.flags,
        "claimed_at": stamp(record.claimed_at) if record.claimed_at != record.at else None,
    }
    return compact({name: value for name, value in body.items() if value not in (None, "", ())})


def append(
    db: Database, record: Record, content_hash: str = "", as_of: datetime | None = None
) -> None:
    """Stores a record without checking it. The caller must refresh the drive's state.

    `as_of` is the time of the revision that the record's author saw. Unlike a revision number, it
    stays valid after a restore.
    """
    content = record.content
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
            "fingerprint": content_hash,
            "body": _body(record),
            "as_of": as_of and stamp(as_of),
        },
    )


def against_history(
    db: Database, record: Record, revision: Revision, known_by: datetime | None = None
) -> Record:
    """Returns the record with the flag and warnings that depend on the drive's other records.

    It flags a suspect hour meter reading, and judges the tension again if the belts are new enough
    to be running in. With `known_by`, only records received before that time are considered.
    """
    content, drive_id = record.content, record.drive_id
    summary = RecordSummary(record.id, content.kind, record.at, content.hour_meter)
    if content.hour_meter is not None and is_suspect_reading(
        summary, drive_state.meter_readings_near(db, drive_id, record.at, known_by)
    ):
        record = replace(record, flags=(*record.flags, "meter"))
    limits, sides = content.limits, (content.found, content.left)
    if (
        limits
        and content.kind != "install"
        and any(is_ok_for_break_in(side, limits) for side in sides if side)
    ):
        others = drive_state.installs_and_status_changes(db, drive_id, known_by)
        if during_run_in(summary, others, revision.hours_per_day):
            content = judged(content, limits, revision.targets.aramid, running_in=True)
            record = replace(record, content=content)
    return record


def _received_since(db: Database, drive_id: str, since: datetime) -> list[Record]:
    """Returns a drive's records received since a time, so that their flags can be rechecked.

    Imported records are left out, because they keep the flags and warnings from their import.
    """
    rows = db.rows(
        f"{SELECT} WHERE e.drive_id = ? AND e.received_at >= ?", [drive_id, stamp(since)]
    )
    return [record for record in map(from_row, rows) if "imported" not in record.flags]


def _with_flag(record: Record, flag: str, holds: object) -> Record:
    flags = {*record.flags, flag} if holds else set(record.flags) - {flag}
    return replace(record, flags=tuple(sorted(flags, key=_FLAG_ORDER.index)))


def _rewrite(db: Database, record: Record) -> None:
    db.execute("UPDATE events SET body = ? WHERE id = ?", [_body(record), record.id])


def flag_older_revisions(
    db: Database, drive_id: str, history: list[Revision], since: datetime
) -> None:
    """Updates which records are flagged as judged by an out-of-date revision of their drive.

    Call this after recovering revisions that a restore from backup lost.
    """
    for record in _received_since(db, drive_id, since):
        is_older = record.revision < revisions.in_force(history, record.received_at).number
        _rewrite(db, _with_flag(record, "older_revision", is_older and record.content.limits))


def judge_again(db: Database, drive_id: str, since: datetime, except_for: Container[str]) -> None:
    """Rechecks a drive's later records after lost ones have been recovered from a phone.

    Their hour meter flags and warnings depend on earlier records. Their verdicts do not change.
    """
    for record in _received_since(db, drive_id, since):
        if record.id in except_for:
            continue
        revision, content = revisions.get(db, drive_id, record.revision), record.content
        alone = _with_flag(record, "meter", holds=False)
        if content.limits and "may_be_left" in content.warnings:
            alone = replace(alone, content=judged(content, content.limits, revision.targets.aramid))
        found = against_history(db, alone, revision, record.received_at)
        _rewrite(db, replace(found, content=replace(content, warnings=found.content.warnings)))


def corrected_time(claimed: datetime, received: datetime, clock: datetime | None) -> datetime:
    """Returns a record's time, corrected for a wrong clock on the phone.

    The result is never more than `CLOCK_TOLERANCE` after the record was received.
    """
    if clock and abs(clock - received) > CLOCK_TOLERANCE:
        claimed -= max(min(clock - received, claimed - UNSET_CLOCK), claimed - received)
    elif claimed > received + CLOCK_TOLERANCE or (clock and claimed < UNSET_CLOCK):
        return received
    return claimed


def voided_id(db: Database, drive_id: str, typed: object, may_repeat: bool = False) -> str:
    """Returns the full id of the record to void.

    Phones keep only the first eight characters of an id, which are enough within one drive.
    """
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
    if rows[0]["void_at"] and not may_repeat:
        raise ConflictError.on("voids", f"{rows[0]['void_by']} has already voided that record.")
    return str(rows[0]["id"])


def comparable_content(content: Content) -> tuple[object, ...]:
    """Returns the parts of a record that survive an export and an import, for comparing copies."""
    readings = [[round(reading, 6) for reading in side] for side in (content.found, content.left)]
    return content.kind, readings, content.hour_meter, content.note


def _resent(db: Database, record_id: str, content_hash: str) -> Record | None:
    """Returns the record if it is already stored. Raises ConflictError if its content differs."""
    known = db.one("SELECT fingerprint FROM events WHERE id = ?", [record_id])
    if known and known[0] != content_hash:
        raise ConflictError.on("id", "Another record was saved under this id.")
    return find(db, record_id) if known else None


def _adopt_imported_copy(db: Database, sent: Record, content_hash: str) -> None:
    """Marks an imported record as sent by a phone, if the phone sends the same record.

    If a restore from backup loses a record, someone may import it from a spreadsheet before the
    phone resends it. Clearing the import id keeps an undo of that import from removing the record.
    """
    copy = find(db, sent.id)
    is_imported = copy and copy.drive_id == sent.drive_id and "imported" in copy.flags
    if (
        copy
        and is_imported
        and comparable_content(copy.content) == comparable_content(sent.content)
    ):
        with db.rewriting(sent.drive_id):
            db.execute(
                "UPDATE events SET import_id = NULL, fingerprint = ? WHERE id = ?"
                " AND fingerprint = ''",
                [content_hash, sent.id],
            )


def _revision_seen(
    db: Database, drive_id: str, sent: Mapping[str, object], at: datetime, sender: Sender
) -> Revision:
    """Returns the revision of a drive to judge a record by: the one that the record's author saw.

    A record made after an edit on a phone gets that edit's targets and time, even if the edit was
    then merged with other changes.
    """
    if not is_blank(sent.get("edit")):
        row = db.one(
            "SELECT revision, seen, at FROM edits WHERE id = ? AND drive_id = ?",
            [read_id("edit", sent["edit"]), drive_id],
        )
        if row:
            targets = specify(json.loads(row["seen"]), keep_incomplete=True).targets
            merged_into = revisions.get(db, drive_id, row["revision"])
            return replace(merged_into, targets=targets, at=datetime.fromisoformat(row["at"]))
        if not sender.edited:
            raise InputError.on("edit", "This drive has no such edit.")
        unedited = sender.seen or revisions.of_that_day(db, drive_id, at)
        return replace(unedited, targets=sender.edited)
    if sender.seen:
        return sender.seen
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
    at = corrected_time(claimed, received, sender.clock)
    revision = _revision_seen(db, drive_id, sent, at, sender)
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
    keep_second_void: bool = False,
) -> tuple[Record, Revision, bool]:
    """Saves a record. Returns it, the revision that judged it, and whether it is new.

    A resend changes nothing. `keep_second_void` accepts a void of a record that is already voided,
    which an offline phone could not have known.
    """
    drive_id = drive_id.lower()
    record_id = str(uuid.uuid4()) if is_blank(sent.get("id")) else read_id("id", sent["id"])
    content_hash = fingerprint(
        drive_id, {name: value for name, value in sent.items() if name != "id"}
    )
    with db.write():
        try:
            record, revision = _judged(db, drive_id, record_id, sent, sender)
        except InputError:
            # A record that an earlier release accepted is still a resend, even if it is invalid
            # now.
            if known := _resent(db, record_id, content_hash):
                return known, revisions.get(db, drive_id, known.revision), False
            raise
        _adopt_imported_copy(db, record, content_hash)
        if known := _resent(db, record_id, content_hash):
            return known, revisions.get(db, drive_id, known.revision), False
        if record.content.kind == "void":
            voids = voided_id(db, drive_id, sent.get("voids"), keep_second_void)
            record = replace(record, voids=voids)
        record = against_history(db, record, revision)
        append(db, record, content_hash, revision.at)
        drive_state.refresh(db, drive_id)
    return record, revision, True
