"""Replacing a drive's tag, and settling which of two drives keeps one."""

import uuid
from dataclasses import dataclass

from ..belts.limits import label_text
from ..upkeep import tag_codes
from ..upkeep.record import Content, Record
from . import drives, records, standings, tags
from .database import Database
from .drives import StoredDrive
from .errors import ConflictError, NotFoundError
from .values import now


@dataclass(frozen=True)
class Clash:
    code: str
    holder: StoredDrive
    claimant: StoredDrive


def _show_tag(db: Database, drive: StoredDrive, code: str) -> None:
    tags.bind(db, code, drive.id)
    label = label_text(drive.name, code, drive.revision.targets)
    db.execute("UPDATE drives SET tag = ?, label_current = ? WHERE id = ?", [code, label, drive.id])
    drives.index_words(db, drive.id)


def _set_tag(db: Database, drive: StoredDrive, code: str, by: str) -> None:
    _show_tag(db, drive, code)
    at, content = now(), Content("tag", note=f"{drive.tag} → {code}")
    records.append(
        db, Record(str(uuid.uuid4()), drive.id, drive.revision.number, at, at, at, by, content)
    )
    standings.touch(db, drive.id)


def replace_tag(db: Database, drive_id: str, typed: object, by: str) -> StoredDrive:
    """Bind a blank tag, or a newly made one for "new". The old tag still opens the drive."""
    with db.write():
        drive = drives.get(db, drive_id)
        code = tags.mint(db)[0] if typed == "new" else tag_codes.read_code(typed)
        holder = tags.holder(db, code)
        if holder not in (None, drive.id):
            raise ConflictError.on(
                "tag", f"This tag is already on {drives.get(db, str(holder)).name}."
            )
        if code != drive.tag:
            _set_tag(db, drive, code, by)
        return drives.get(db, drive.id)


def _note_clash(db: Database, code: str, holder_id: str, claimant_id: str) -> None:
    db.execute("REPLACE INTO clashes VALUES (?, ?)", [claimant_id, code])
    for drive_id in (holder_id, claimant_id):
        standings.touch(db, drive_id)


def claim(db: Database, drive: StoredDrive, typed: object, by: str) -> None:
    """For a tag that was blank on a phone. If it has been taken since, someone is asked."""
    code = tag_codes.read_code(typed)
    holder = tags.holder(db, code)
    if holder is None or holder == drive.id:
        replace_tag(db, drive.id, code, by)
    else:
        _note_clash(db, code, holder, drive.id)


def put_back(db: Database, drive: StoredDrive, code: str) -> None:
    """Give a drive the tag that it had before a restore. The record of that is already here."""
    holder = tags.holder(db, code)
    if holder is None or holder == drive.id:
        _show_tag(db, drive, code)
    else:
        _note_clash(db, code, holder, drive.id)


def clashes(db: Database) -> list[Clash]:
    rows = db.rows(
        "SELECT code, tags.drive_id, clashes.drive_id FROM clashes CROSS JOIN tags USING (code)"
        " LIMIT 50"
    )
    return [
        Clash(code, drives.get(db, holder), drives.get(db, claimant))
        for code, holder, claimant in rows
    ]


def clash_of(db: Database, drive_id: str) -> str | None:
    """The tag that this drive and another both claim."""
    row = db.one(
        "SELECT code FROM clashes WHERE drive_id = ?1"
        " UNION ALL SELECT code FROM tags JOIN clashes USING (code) WHERE tags.drive_id = ?1",
        [drive_id],
    )
    return row[0] if row else None


def settle(db: Database, claimant_id: str, claimant_wins: bool, by: str) -> StoredDrive:
    """Both drives and all their records stay. Returns the one that now needs a new label."""
    with db.write():
        row = db.one(
            "SELECT code, tags.drive_id FROM clashes JOIN tags USING (code) WHERE"
            " clashes.drive_id = ?",
            [claimant_id],
        )
        if row is None:
            raise NotFoundError("This clash has already been settled.")
        code, holder, claimant = row[0], drives.get(db, row[1]), drives.get(db, claimant_id)
        db.execute("DELETE FROM clashes WHERE drive_id = ?", [claimant.id])
        if claimant_wins:
            _set_tag(db, claimant, code, by)
            if holder.tag == code:
                _set_tag(db, holder, tags.mint(db)[0], by)
        loser = holder if claimant_wins else claimant
        db.execute("UPDATE drives SET label_printed = '' WHERE id = ?", [loser.id])
        for drive in (holder, claimant):
            standings.touch(db, drive.id)
        return drives.get(db, loser.id)
