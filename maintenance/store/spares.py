"""A drive's recent work, signed, for a phone to hold and to hand back after a restore.

Handing one back only ever adds what is missing, so any number of phones may, in any order. It holds
everyone's work on the drive, so a record comes back together with whatever voided it.
"""

import json
from collections import Counter
from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Any

from itsdangerous import BadData, URLSafeSerializer

from ..belts import InputError
from . import drives, lost_revisions, revisions, settings, standings, tag_replacement, tags
from .database import Database
from .lost_revisions import Known
from .values import now, stamp

FORMAT = 1
KEPT_FOR = timedelta(days=30)
MOST_RECORDS, MOST_REVISIONS = 1000, 50
Row = dict[str, Any]

# Imported records have no fingerprint. They are left to their file, unless one has been voided.
_RECENT = f"""WITH recent AS (
  SELECT id, voids FROM events
  WHERE drive_id = :id AND received_at > :since AND (fingerprint != '' OR kind = 'tag')
  ORDER BY seq DESC LIMIT {MOST_RECORDS}
) SELECT * FROM events WHERE id IN (SELECT id FROM recent UNION SELECT voids FROM recent)
ORDER BY seq"""
_HOLDS = " OR ".join(
    f"EXISTS (SELECT 1 FROM {table} WHERE id = value)"
    for table in ("drives", "events", "edits", "photos")
)


def _signer(db: Database) -> URLSafeSerializer:
    """Only this fleet's server can make one, so whoever hands it back need not be trusted."""
    return URLSafeSerializer(settings.get(db, "secret_key"), salt="spare")


def of_drive(db: Database, drive_id: str) -> str | None:
    drive = db.one("SELECT * FROM drives WHERE id = ?", [drive_id])
    if drive is None:
        return None
    recent = {"id": drive_id, "since": stamp(now() - KEPT_FOR)}
    edits = db.rows("SELECT * FROM edits WHERE drive_id = :id AND at > :since", recent)
    return _signer(db).dumps(
        {
            "format": FORMAT,
            **{
                name: drive[name]
                for name in (
                    "id",
                    "tag",
                    "registered_at",
                    "first_status",
                    "first_due",
                    "fingerprint",
                )
            },
            "codes": tags.codes_of(db, drive_id),
            "revisions": [
                (revision.number, stamp(revision.at), revision.by, revision.values)
                for revision in revisions.all_of(db, drive_id)[-MOST_REVISIONS:]
            ],
            "events": [
                {name: row[name] for name in row.keys()[1:]} for row in db.rows(_RECENT, recent)
            ],
            "edits": list(map(dict, edits)),
        }
    )


def lacking(db: Database, ids: Sequence[str]) -> list[str]:
    """Those that are of no drive, record, edit or photo here."""
    rows = db.rows(f"SELECT value FROM json_each(?) WHERE NOT ({_HOLDS})", [json.dumps(ids)])
    return [row[0] for row in rows]


def _put_back_drive(db: Database, spare: Row, first: Known) -> None:
    registration = {name: spare[name] for name in ("tag", "registered_at")}
    registration["status"] = spare["first_status"]
    lost_revisions.put_back_drive(db, spare["id"], first, registration, spare["fingerprint"])
    if spare["first_due"]:
        drives.put_off_first_checks(db, spare["id"], datetime.fromisoformat(spare["first_due"]))


def _put_back_rows(db: Database, table: str, rows: list[Row], numbers: dict[int, int]) -> list[Row]:
    """Those that were missing. A record that someone has voided again is not voided twice."""
    missing = set(lacking(db, [row["id"] for row in rows]))
    added = []
    for row in (row for row in rows if row["id"] in missing):
        if not db.one("SELECT 1 FROM events WHERE voids = ?", [row.get("voids")]):
            db.put(table, row | {"revision": numbers.get(row["revision"], 1)})
            added.append(row)
    return added


def _put_back_tags(db: Database, spare: Row, added: list[Row]) -> None:
    for code in spare["codes"]:
        if tags.holder(db, code) is None:
            tags.bind(db, code, spare["id"])
    (latest,) = db.one(
        "SELECT max(at) FROM events WHERE drive_id = ? AND kind = 'tag'", [spare["id"]]
    )
    if any(row["kind"] == "tag" and row["at"] == latest for row in added):
        tag_replacement.put_back(db, drives.get(db, spare["id"]), spare["tag"])


def _settle_again(db: Database, edits: list[Row]) -> int:
    return sum(
        db.execute(
            "UPDATE edits SET settled_by = :settled_by WHERE id = :id AND settled_by IS NULL", edit
        ).rowcount
        for edit in edits
        if edit["settled_by"]
    )


def _read(db: Database, signed: str) -> Row:
    try:
        spare: Row = _signer(db).loads(signed)
    except BadData:
        raise InputError.on("spare", "This server did not make it, or it is damaged.") from None
    if spare["format"] > FORMAT:
        raise InputError.on("spare", "A newer Beltcheck made it. Upgrade this one.")
    return spare


def put_back(db: Database, signed: str) -> Counter[str]:
    """Inside a transaction. It counts the drives, changes and records that were missing."""
    spare, counts = _read(db, signed), Counter[str]()
    drive_id = spare["id"]
    known = {
        number: Known(datetime.fromisoformat(at), by, values)
        for number, at, by, values in spare["revisions"]
    }
    if not drives.find(db, drive_id):
        _put_back_drive(db, spare, known[min(known)])
        counts["drives"] = 1
    for each in known.values():
        counts["changes"] += lost_revisions.put_back_revision(db, drives.get(db, drive_id), each)
    numbers = {
        old: lost_revisions.in_force(db, drive_id, each).number for old, each in known.items()
    }
    edits = _put_back_rows(db, "edits", spare["edits"], numbers)
    added = _put_back_rows(db, "events", spare["events"], numbers)
    counts["records"] = len(added)
    _put_back_tags(db, spare, added)
    if _settle_again(db, spare["edits"]) or edits or counts.total():
        standings.refresh(db, drive_id)
    return +counts
