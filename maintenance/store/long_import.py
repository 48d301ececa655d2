"""An import too long for one transaction, which would keep every phone waiting.

It is rehearsed on a copy. What it did there is staged here, becomes the latest import in one short
commit, and is then applied a few drives at a time. Before that commit a failure saves nothing.
After it, whoever next calls `finish` completes the import.
"""

import json
import shutil
import tempfile
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Any

from . import drives, edits, latest_import, revisions, schema, standings, tag_replacement
from .database import Database, address_of
from .errors import ConflictError
from .latest_import import Import
from .values import compact, now

Change = dict[str, Any]  # to one drive
_READ_BY_IMPORTS = ("settings", "drives", "revisions", "tags", "edits")
_ABANDONED_AFTER = 86400  # seconds
_WAITING = "FROM staged WHERE import_id = (SELECT id FROM latest_import)"


@contextmanager
def rehearsal(db: Database, with_records: bool) -> Iterator[Database]:
    """A copy to import into. It is beside the database: the system's folder may be small."""
    for old in db.path.parent.glob("rehearsal-*"):
        if old.stat().st_mtime < time.time() - _ABANDONED_AFTER:
            shutil.rmtree(old, ignore_errors=True)
    with (
        tempfile.TemporaryDirectory(prefix="rehearsal-", dir=db.path.parent) as folder,
        closing(schema.open_database(Path(folder))) as copy,
    ):
        for setting in ("journal_mode = MEMORY", "synchronous = OFF", "foreign_keys = OFF"):
            copy.execute(f"PRAGMA {setting}")
        copy.execute("DELETE FROM settings")
        copy.execute("ATTACH ? AS live", [address_of(db.path, "mode=ro")])
        copy.begin()  # deferred, so that it takes no lock on the live database
        for table in (*_READ_BY_IMPORTS, *["events"] * with_records):
            copy.execute(f"INSERT INTO main.{table} SELECT * FROM live.{table}")
        copy.commit()
        copy.execute("DETACH live")
        yield copy


def _changed_drives(copy: Database) -> Iterator[Change]:
    listed = "SELECT drive_id, before FROM imported_drives JOIN drives ON id = drive_id"
    for drive_id, before in copy.rows(f"{listed} ORDER BY seq"):
        drive = drives.get(copy, drive_id)
        change = {"id": drive_id, "revision": before, "after": drive.revision.values}
        if before:
            is_tagged = copy.one("SELECT 1 FROM events WHERE drive_id = ?", [drive_id])
            earlier = revisions.get(copy, drive_id, before).values
            yield change | {"before": earlier, "tag": is_tagged and drive.tag}
        else:
            first_due = drive.first_due and drive.first_due.isoformat()
            yield change | {"after": drive.registration, "first_due": first_due}


def _added_records(copy: Database, done: Import) -> Iterator[Change]:
    """The drive with the last record comes first, so that saving it reserves all their places."""
    order = "SELECT drive_id FROM events WHERE seq > ? GROUP BY 1 ORDER BY max(seq) DESC"
    for (drive_id,) in copy.rows(order, [done.records_after]):
        rows = copy.rows(
            "SELECT * FROM events WHERE drive_id = ? AND +seq > ? ORDER BY seq",
            [drive_id, done.records_after],
        )
        yield {
            "id": drive_id,
            "records": [[seq - done.records_after, *rest] for seq, *rest in rows],
        }


def _apply_records(db: Database, change: Change, latest: Import) -> None:
    """One that has arrived or been voided meanwhile is left as it is."""
    rows = [[latest.records_after + place, *rest] for place, *rest in change["records"]]
    db.conn.executemany(
        f"INSERT OR IGNORE INTO events VALUES ({', '.join('?' * len(rows[0]))})", rows
    )
    standings.refresh(db, change["id"])


def _apply_revision(db: Database, change: Change, by: str) -> None:
    drive = drives.get(db, change["id"])
    if drive.revision.number == change["revision"]:
        drives.revise_to(db, drive, drives.read_draft(db, change["after"], True), by)
    else:  # someone has changed it since the rehearsal, so the two are merged
        sides = {side: change[side] for side in ("before", "after")}
        edits.add(db, drive.id, sides | {"id": str(uuid.uuid4())}, by)
    if change["tag"]:
        tag_replacement.claim(db, drives.get(db, drive.id), change["tag"], by)


def _apply_drive(db: Database, change: Change, latest: Import) -> None:
    drive_id = change["id"]
    if change["revision"]:
        before = drives.get(db, drive_id).revision.number
        _apply_revision(db, change, latest.by)
        latest_import.note_drive(db, drive_id, before, drives.get(db, drive_id).revision.number)
    elif not drives.find(db, drive_id):
        drives.register(db, change["after"] | {"id": drive_id}, latest.by, True, True)
        if change["first_due"]:
            drives.put_off_first_checks(db, drive_id, datetime.fromisoformat(change["first_due"]))
        latest_import.note_drive(db, drive_id, 0, 1)


def _apply(db: Database, row: Any) -> None:
    if latest := latest_import.find(db):
        apply = _apply_drive if latest.subject == "drives" else _apply_records
        apply(db, json.loads(row["change"]), latest)
    db.execute("DELETE FROM staged WHERE position = ?", [row["position"]])


def _next(db: Database) -> Any:
    return db.one(f"SELECT position, change {_WAITING} ORDER BY position LIMIT 1")


def finish(db: Database, applied_one: Callable[[], object] = lambda: None) -> None:
    """Apply what the latest import has left. Several may do so at once."""

    def apply(row: Any) -> None:
        _apply(db, row)
        applied_one()

    if _next(db):
        db.in_slices(iter(lambda: _next(db), None), apply)


def save(
    db: Database, copy: Database, previous: Import | None, progress: Callable[[float], object]
) -> None:
    """Do here what was done in the rehearsal, which began after the import `previous`."""
    if (done := latest_import.find(copy)) is None:
        return
    changes = _changed_drives(copy) if done.subject == "drives" else _added_records(copy, done)
    positions: list[int | None] = []

    def stage(change: Change) -> None:
        staged = db.execute("INSERT INTO staged VALUES (NULL, ?, ?)", [done.id, compact(change)])
        positions.append(staged.lastrowid)

    with db.write():  # what an import left when it was stopped before it counted
        db.execute(f"DELETE FROM staged WHERE position NOT IN (SELECT position {_WAITING})")
    db.in_slices(changes, stage)
    with db.write():
        (count,) = db.one("SELECT count(*) FROM staged WHERE import_id = ?", [done.id])
        if latest_import.find(db) != previous or count != len(positions):
            raise ConflictError.on("file", "Another import or undo ran meanwhile. Import it again.")
        after = latest_import.last_record(db)
        added = 0 if done.subject == "drives" else done.records_to - done.records_after
        latest_import.begin(
            db, replace(done, at=now(), records_after=after, records_to=after + added)
        )
        _apply(db, _next(db))
    shares = (number / count for number in range(1, count + 1))
    finish(db, lambda: progress(next(shares)))
