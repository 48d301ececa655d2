"""Keeping each drive's reminders and summary in step with its history."""

import json
from datetime import datetime

from ..upkeep.history import Work
from ..upkeep.reminders import DEFAULT_INTERVAL_DAYS, standing
from .database import Database
from .values import stamp

NEXT_SEQ = "(SELECT coalesce(max(seq), 0) + 1 FROM drives)"
INTERVAL = (
    "coalesce(interval_days, (SELECT value + 0 FROM settings WHERE settings.name ="
    f" 'interval_days'), {DEFAULT_INTERVAL_DAYS})"
)


# Rows come back as one JSON value. Python's sqlite3 gives up the interpreter at every row, and
# getting it back again and again from busy threads would keep the write lock held far longer.
_WORK = """(SELECT json_group_array(json_array(
  id, kind, at, hour_meter, verdict_found, verdict_left, danger, failed, passed, voids
)) FROM events WHERE drive_id = :id)"""
_REMINDERS = """(SELECT json_group_array(json_array(
  drive_id, kind, item, due_at, urgency, detail, hour_meter
)) FROM reminders WHERE drive_id = :id)"""


_SUMMARY = (
    "status, due_at, out_of_range, defects, unchecked, checked_at, verdict,"
    " eats_belts, often_loose, run_ins, run_ins_on_time"
)


def _not_voided(events: str) -> list[Work]:
    rows = json.loads(events)
    voided = {row[9] for row in rows}
    return [
        Work(
            id_,
            kind,
            datetime.fromisoformat(at),
            meter,
            found,
            left,
            danger,
            tuple(failed.split()),
            tuple(passed.split()),
        )
        for id_, kind, at, meter, found, left, danger, failed, passed, _ in rows
        if id_ not in voided
    ]


def work_done(db: Database, drive_id: str) -> list[Work]:
    """The drive's records, less those voided."""
    return _not_voided(db.one(f"SELECT {_WORK}", {"id": drive_id})[0])


def touch(db: Database, drive_id: str) -> None:
    """Have phones fetch the drive again."""
    db.execute(f"UPDATE drives SET seq = {NEXT_SEQ} WHERE id = ?", [drive_id])


def refresh(db: Database, drive_id: str) -> None:
    """Derive everything again. Call it in the transaction that changed the drive or its history."""
    registered, hours_per_day, interval, first_status, events, reminders, *before = db.one(
        f"SELECT registered_at, hours_per_day, {INTERVAL}, first_status, {_WORK}, {_REMINDERS},"
        f" {_SUMMARY} FROM drives WHERE id = :id",
        {"id": drive_id},
    )
    found = standing(
        _not_voided(events),
        datetime.fromisoformat(registered),
        hours_per_day,
        interval,
        first_status,
    )
    wanted = {
        (drive_id, r.kind, r.item, stamp(r.due_at), r.urgency, r.detail, r.hour_meter)
        for r in found.reminders
    }
    stored = set(map(tuple, json.loads(reminders)))
    for key in {row[:3] for row in stored} - {row[:3] for row in wanted}:
        db.execute("DELETE FROM reminders WHERE drive_id = ? AND kind = ? AND item = ?", key)
    for row in wanted - stored:
        db.execute("REPLACE INTO reminders VALUES (?, ?, ?, ?, ?, ?, ?)", row)
    kinds = [reminder.kind for reminder in found.reminders]
    check = found.last_check
    summary = {
        "status": found.status,
        "due_at": min(
            (row[3] for row in wanted if row[1] not in ("out_of_range", "defect")), default=None
        ),
        "out_of_range": "out_of_range" in kinds,
        "defects": kinds.count("defect"),
        "unchecked": check is None and found.status != "retired",
        "checked_at": stamp(check.at) if check else None,
        "verdict": check.outcome if check else None,
        "eats_belts": found.eats_belts,
        "often_loose": found.often_loose,
        "run_ins": len(found.run_ins),
        "run_ins_on_time": found.run_ins.count("on_time"),
    }
    # Setting a column rewrites its index even when the value is the same.
    stored_summary = dict(zip(_SUMMARY.split(", "), before, strict=True))
    changed = {name: value for name, value in summary.items() if value != stored_summary[name]}
    columns = "".join(f", {name} = ?" for name in changed)
    db.execute(
        f"UPDATE drives SET seq = {NEXT_SEQ}{columns} WHERE id = ?", [*changed.values(), drive_id]
    )
