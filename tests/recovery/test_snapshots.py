"""After a restore, the phones' snapshots return the server to its old state, in any order."""

import random
import uuid
from contextlib import closing
from datetime import timedelta
from itertools import permutations

import pytest

from maintenance.belts import InputError
from maintenance.store import backup, schema
from maintenance.store.fleet import drives, edits, new_records, records, revisions, tag_replacement
from maintenance.store.recovery import seen, snapshots
from maintenance.store.values import stamp
from tests.support import SIX_BELTS, ago


@pytest.fixture
def restored(db, tmp_path):
    """A function that takes a backup, and returns another that restores and opens it."""
    opened = []

    def restore():
        backup.restore(tmp_path / "backup.db", folder := tmp_path / f"restored-{len(opened)}")
        opened.append(schema.open_database(folder))
        return opened[-1]

    yield lambda: backup.back_up(db, tmp_path / "backup.db") or restore
    for each in opened:
        each.close()


def recover_from(db, *signed):
    with db.write():
        return [snapshots.recover(db, each) for each in signed]


def all_of(db, drive_id):
    drive = drives.get(db, drive_id)
    return (
        (drive.tag, drive.status, drive.registered_at, drive.revision.values),
        [(each.at, each.by, each.values) for each in revisions.all_of(db, drive_id)],
        records.of_drive(db, drive_id),
        drives.reminders_of(db, drive_id),
        [dispute.values for dispute in edits.disputes_of(db, drive)],
    )


def do_random_work(db, drive_id, rng):
    drive, sender = drives.get(db, drive_id), new_records.Sender(rng.choice(["Day", "Night"]))
    voidable = [r.id for r in records.of_drive(db, drive_id) if r.content.found and not r.voided]
    before = revisions.get(db, drive_id, rng.randint(1, drive.revision.number)).values
    edit = {"id": uuid.uuid4(), "before": before, "after": before | {"belts": rng.randint(4, 8)}}
    match rng.choice(["check", "check", "void", "edit", "edit", "settle", "tag"]):
        case "void" if voidable:
            new_records.add(
                db, drive_id, {"kind": "void", "voids": voidable[0], "reason": "x"}, sender
            )
        case "edit":
            edits.add(db, drive_id, edit, sender.name)
        case "settle" if disputes := edits.disputes_of(db, drive):
            edits.settle(db, disputes[0].id, rng.random() < 0.5, sender.name)
        case "tag":
            tag_replacement.replace_tag(db, drive_id, "new", sender.name)
        case _:
            sent = {
                "kind": "check",
                "found": rng.randint(8, 18),
                "at": ago(hours=rng.random()),
            }
            new_records.add(db, drive_id, sent, sender)


@pytest.mark.parametrize("seed", range(8))
def test_snapshots_of_any_age_in_any_order_restore_the_drive(db, register, restored, seed):
    rng, held = random.Random(seed), []
    restore = restored()
    drive_id = register(registered_at=ago(days=1)).id
    for step in range(24):
        do_random_work(db, drive_id, rng)
        if step == 5 and seed % 2:  # with an even seed, the backup does not have the drive at all
            restore = restored()
        if step % 8 == 7:
            held.append(snapshots.of_drive(db, drive_id))
    for order in rng.sample(list(permutations(held)), 3):
        after = restore()
        recover_from(after, *order)
        assert all_of(after, drive_id) == all_of(db, drive_id)
        assert recover_from(after, *order) == [{}] * 3


def test_what_the_office_changed_after_the_restore_is_kept_and_a_conflict_is_disputed(
    db, register, record, restored
):
    drive, restore = register(), restored()
    drives.revise(db, drive.id, {"belts": 7, "center": 51}, "Day")
    check = record(drive, found=12)
    record(drive, "void", voids=record(drive, found=9).id, reason="Wrong drive")
    after = restore()
    drives.revise(after, drive.id, {"belts": 5, "units": "si"}, "Office")
    assert recover_from(after, snapshots.of_drive(db, drive.id)) == [{"changes": 1, "records": 3}]
    fields = drives.get(after, drive.id).revision.fields
    assert fields["belts"] == 5
    assert fields["center"] == pytest.approx(51 * 25.4)
    assert records.find(after, check.id).content == check.content
    (dispute,) = edits.disputes(after)
    assert dispute.lines == ["Number of belts or bands: 5 now; Day gave 7"]


def test_a_snapshot_holds_thirty_days_and_only_its_own_server_accepts_it(
    db, register, record, restored, tmp_path, monkeypatch
):
    drive, restore = register(), restored()
    record(drive, found=12)
    signed = snapshots.of_drive(db, drive.id)
    with closing(schema.open_database(tmp_path / "other")) as other:
        for into, given in ((other, signed), (db, signed[:-2])):
            with pytest.raises(InputError, match="did not make it"):
                recover_from(into, given)
    today = snapshots.now()
    for days, expected in ((29.9, {"records": 1}), (30.1, {})):
        monkeypatch.setattr(snapshots, "now", lambda days=days: today + timedelta(days))
        assert recover_from(restore(), snapshots.of_drive(db, drive.id)) == [expected]


def test_unsent_work_brings_its_lost_drive_and_is_judged_as_it_was_seen(db, register, restored):
    restore, registration = restored(), {"id": uuid.uuid4(), "name": "Pump", **SIX_BELTS}
    first = drives.register(db, registration, "Day")[0]
    later = drives.revise(db, first.id, {"design_power": 200}, "Office")
    after = restore()

    def judged(drive):
        shown = {"at": stamp(drive.revision.at), "values": drive.revision.values, "tag": drive.tag}
        with after.write():
            revision, counts = seen.recover(after, drive.id, shown)
        sender = new_records.Sender("Night", seen=revision)
        check = new_records.add(after, drive.id, {"kind": "check", "found": 12}, sender)[0]
        return check.content.verdict_found, counts

    verdict, counts = judged(later)
    assert verdict == "loose"
    assert counts == {"drives": 1}
    verdict, counts = judged(first)
    assert verdict == "ok"
    assert counts == {"changes": 1}
    assert not drives.register(after, registration, "Day")[1]  # a resend after a lost reply
    recover_from(after, snapshots.of_drive(db, first.id))
    assert drives.by_tag(after, first.tag).revision.values == later.revision.values
