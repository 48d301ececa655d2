"""Undoing the latest import, except where it has been worked on since."""

import json
import secrets
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from typing import TypeVar

from . import drives, revisions, settings, standings, tallies
from .database import Database
from .drives import StoredDrive
from .errors import ConflictError, NotFoundError
from .values import compact, now, stamp

T = TypeVar("T")
_NONE_TO_UNDO = "There is no import to undo, or a later one has replaced it."
_WORKED_ON = """
SELECT 1 FROM events WHERE drive_id = :id AND seq > :records_to
UNION ALL SELECT 1 FROM photos WHERE drive_id = :id AND at >= :at
UNION ALL SELECT 1 FROM edits WHERE drive_id = :id AND at >= :at
UNION ALL SELECT 1 FROM clashes JOIN tags USING (code) WHERE tags.drive_id = :id
"""


@dataclass(frozen=True)
class Import:
    id: str
    subject: str
    file: str
    at: datetime
    by: str
    records_after: int
    records_to: int


def find(db: Database) -> Import | None:
    row = db.one("SELECT * FROM latest_import")
    return row and Import(
        row["id"],
        row["subject"],
        row["file"],
        datetime.fromisoformat(row["at"]),
        row["by_name"],
        row["records_after"],
        row["records_to"],
    )


def _forget(db: Database) -> None:
    db.execute("DELETE FROM latest_import")
    db.execute("DELETE FROM imported_drives")


def last_record(db: Database) -> int:
    return int(db.one("SELECT coalesce(max(seq), 0) FROM events")[0])


def _refuse_if_unfinished(db: Database) -> None:
    if db.one("SELECT 1 FROM staged WHERE import_id = (SELECT id FROM latest_import)"):
        raise ConflictError.on("file", "A long import is still being saved. Try again after it.")


def begin(db: Database, new: Import) -> None:
    """Make it the latest, in place of the one before."""
    _refuse_if_unfinished(db)
    _forget(db)
    db.execute(
        "INSERT INTO latest_import VALUES (?, ?, ?, ?, ?, ?, ?, 0)",
        [new.id, new.subject, new.file, stamp(new.at), new.by, new.records_after, new.records_to],
    )


def note_drive(db: Database, drive_id: str, before: int, after: int) -> None:
    db.execute("INSERT INTO imported_drives VALUES (?, ?, ?)", [drive_id, before, after])


@contextmanager
def noting(db: Database, subject: str, file: str, by: str) -> Iterator[dict[str, tuple[int, int]]]:
    """Round an import, in its transaction. It fills in each drive's revision before and after."""
    records_after, revised = last_record(db), dict[str, tuple[int, int]]()
    yield revised
    records_to = last_record(db)
    if revised or records_to != records_after:
        begin(db, Import(secrets.token_hex(8), subject, file, now(), by, records_after, records_to))
    for drive_id, (before, after) in revised.items():
        note_drive(db, drive_id, before, after)


def _is_worked_on(db: Database, drive_id: str, latest: Import) -> bool:
    since = {"id": drive_id, "records_to": latest.records_to, "at": stamp(latest.at)}
    return bool(db.one(_WORKED_ON, since))


def _withdraw(db: Database, drive: StoredDrive) -> None:
    db.execute(
        "REPLACE INTO withdrawn_drives VALUES (?, ?, ?)",
        [drive.id, drive.revision.by, compact(drive.registration)],
    )
    tallies.replace_parts(db, [tallies.Part(drive.id, drive.site, {})])
    for statement in (
        "UPDATE tags SET drive_id = NULL WHERE drive_id = ?",
        "DELETE FROM reminders WHERE drive_id = ?",
        "DELETE FROM revisions WHERE drive_id = ?",
        "DELETE FROM drive_words WHERE rowid = (SELECT number FROM drives WHERE id = ?)",
        "DELETE FROM drives WHERE id = ?",
    ):
        db.execute(statement, [drive.id])


def _undo_drive(db: Database, latest: Import, drive_id: str, by: str) -> Counter[str]:
    row = db.one("SELECT before, after FROM imported_drives WHERE drive_id = ?", [drive_id])
    db.execute("DELETE FROM imported_drives WHERE drive_id = ?", [drive_id])
    if row is None:  # someone else is undoing it too
        return Counter()
    drive, (before, after) = drives.get(db, drive_id), row
    if drive.revision.number != after or _is_worked_on(db, drive_id, latest):
        return Counter(["kept"])
    if before:
        earlier = drives.read_draft(db, revisions.get(db, drive_id, before).values, True)
        drives.revise_to(db, drive, earlier, by)
        return Counter(["put back"])
    _withdraw(db, drive)
    settings.put(db, "sync_epoch", secrets.token_hex(6))  # phones fetch the fleet afresh
    return Counter(["removed"])


def _undo_records(db: Database, latest: Import, drive_id: str) -> Counter[str]:
    its_own = "FROM events WHERE drive_id = ? AND +seq > ? AND +seq <= ?"
    values = [drive_id, latest.records_after, latest.records_to]
    if _is_worked_on(db, drive_id, latest):
        return Counter(kept=db.one(f"SELECT count(*) {its_own}", values)[0])
    db.execute("UPDATE latest_import SET undoing = 1")
    removed = db.execute(f"DELETE {its_own}", values).rowcount
    db.execute("UPDATE latest_import SET undoing = 0")
    standings.refresh(db, drive_id)
    return Counter(removed=removed)


def _drives_of(db: Database, latest: Import) -> list[str]:
    if latest.subject == "drives":
        rows = db.rows("SELECT drive_id FROM imported_drives")
    else:
        rows = db.rows(
            "SELECT DISTINCT +drive_id FROM events WHERE seq > ? AND seq <= ?",
            [latest.records_after, latest.records_to],
        )
    return [row[0] for row in rows]


def undo(db: Database, by: str, import_id: str | None = None) -> str:
    """Says what was done. With an id, it refuses to undo another import than that one.

    It goes a few drives at a time. If it is stopped, it can be run again.
    """
    latest, counts = find(db), Counter[str]()
    if latest is None or import_id not in (None, latest.id):
        raise NotFoundError(_NONE_TO_UNDO)
    _refuse_if_unfinished(db)
    is_drives = latest.subject == "drives"

    def undo_one(drive_id: str) -> None:
        if find(db) != latest:
            raise NotFoundError(_NONE_TO_UNDO)
        if is_drives:
            counts.update(_undo_drive(db, latest, drive_id, by))
        else:
            counts.update(_undo_records(db, latest, drive_id))

    db.in_slices(_drives_of(db, latest), undo_one)
    with db.write():
        if find(db) == latest:
            _forget(db)
    put_back = f" {counts['put back']} put back as they were," if is_drives else ""
    return (
        f"Undid the {latest.subject} of {latest.file}: {counts['removed']} removed,{put_back}"
        f" {counts['kept']} kept for the work recorded since."
    )


def bring_back(db: Database, drive_id: str) -> StoredDrive | None:
    """The drive, if an undo took it away."""
    row = db.one("SELECT * FROM withdrawn_drives WHERE id = ?", [drive_id.lower()])
    if row is None:
        return None
    given = json.loads(row["registration"]) | {"id": row["id"]}
    return drives.register(db, given, row["by_name"], keep_on_clash=True, keep_incomplete=True)[0]


def on_drive(db: Database, drive_id: str, work: Callable[[], T]) -> T:
    """Do work on a drive. If an undo took it away before the work arrived, it comes back."""
    try:
        return work()
    except NotFoundError:
        with db.write():
            if bring_back(db, drive_id) is None:
                raise
            return work()
