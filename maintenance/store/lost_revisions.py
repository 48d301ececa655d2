"""Putting back a drive, or a revision of it, that a restore took away and a phone still knows."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import chain, pairwise
from typing import Any

from ..belts import InputError
from . import drives, edits, latest_import, revisions
from .database import Database
from .drives import StoredDrive
from .revisions import Revision
from .values import now, read_time


@dataclass(frozen=True)
class Known:
    """A revision by its time, since its number may have been given out again."""

    at: datetime
    by: str
    values: edits.Values

    def among(self, every: list[Revision]) -> Revision | None:
        """A phone's copy gives the time of a registration only to the minute."""
        exact = (each for each in every if each.at == self.at)
        near = (each for each in every if each.at.replace(second=0, microsecond=0) == self.at)
        return next(chain(exact, near), None)


def put_back_drive(
    db: Database, drive_id: str, first: Known, registration: Mapping[str, object], content: str = ""
) -> None:
    """With no `content` to know it by, the phone that registered it may still send it again."""
    given = {**first.values, **registration, "id": drive_id}
    drives.register(db, given, first.by, keep_on_clash=True, keep_incomplete=True, as_of=first.at)
    db.execute("UPDATE drives SET fingerprint = ? WHERE id = ?", [content, drive_id])


def _changed_since(every: list[Revision], at: datetime) -> set[str]:
    return {
        name
        for before, after in pairwise(every)
        if after.at > at
        for name in edits.changed(before.values, after.values)
    }


def put_back_revision(db: Database, drive: StoredDrive, known: Known) -> bool:
    """Whether anything changed. What has been changed since its time stays as it is."""
    every = revisions.all_of(db, drive.id)
    if known.at <= every[0].at or known.among(every):
        return False
    values = edits.except_for(known.values, _changed_since(every, known.at), drive.revision.values)
    if not edits.changed(drive.revision.values, values):
        return False
    try:
        draft = drives.read_draft(db, values, keep_incomplete=True)
    except InputError:  # the later changes make no drive with it, and they stand
        return False
    drives.add_revision(db, drive, known.by, draft, known.at)
    return True


def in_force(db: Database, drive_id: str, known: Known) -> Revision:
    """The revision itself if it is here, or else the one before its time."""
    every = revisions.all_of(db, drive_id)
    earlier = [revision for revision in every if revision.at <= known.at] or every[:1]
    return known.among(every) or earlier[-1]


def as_seen(
    db: Database, drive_id: str, seen: Mapping[str, Any], by: str
) -> tuple[Revision, Counter[str]]:
    """The drive as a phone showed it, to judge its readings by; and what that put back."""
    known, counts = Known(read_time("seen", seen.get("at")), by, {}), Counter[str]()
    if revision := known.among(revisions.all_of(db, drive_id)):
        return revision, counts
    known = Known(min(known.at, now()), by, edits.read_values("seen", seen.get("values")))
    if drive := drives.find(db, drive_id) or latest_import.bring_back(db, drive_id):
        counts["changes"] += put_back_revision(db, drive, known)
    else:
        registration = {name: seen.get(name) for name in ("tag", "status", "registered_at")}
        put_back_drive(db, drive_id, known, registration)
        counts["drives"] += 1
    targets = drives.read_draft(db, known.values, keep_incomplete=True).specification.targets
    return replace(in_force(db, drive_id, known), targets=targets), +counts
