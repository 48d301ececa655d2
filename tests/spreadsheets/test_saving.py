"""Tests that imports and undos write in batches, so that other people can save meanwhile.

The `between_slices` fixture makes each batch one drive, and runs callbacks between batches.
"""

import sqlite3
import threading

import pytest

from maintenance.spreadsheets import importing
from maintenance.spreadsheets.import_drives import import_drives
from maintenance.spreadsheets.import_records import import_records
from maintenance.store import settings
from maintenance.store.database import Database
from maintenance.store.fleet import drives, edits, new_records, records
from maintenance.store.imports import log, saving, undoing
from maintenance.store.queries import drive_search
from tests.spreadsheets.lists import fleet, lines

CHECKS = lines(
    "Name,Date,As found", *(f"Pump {n},2025-03-0{day},1{day}" for day in (1, 2) for n in (1, 2, 3))
)


@pytest.fixture
def other(db):
    """Open a second connection, which fails immediately if the database is locked."""
    opened = Database(db.path)
    opened.execute("PRAGMA busy_timeout = 0")
    yield opened
    opened.close()


@pytest.fixture
def pumps(register):
    return [register(f"Pump {number}") for number in (1, 2, 3)]


def found(db, drive):
    return sorted(record.content.found[0] for record in records.of_drive(db, drive.id))


def test_others_can_save_during_an_import_and_an_undo_keeps_their_records(
    db, other, load, pumps, between_slices, monkeypatch
):
    saved = []

    def save():
        saved.append(
            new_records.add(
                other, pumps[1].id, {"kind": "check", "found": 9}, new_records.Sender("Crew")
            )
        )

    between_slices.append(save)
    read = importing.Run.values
    monkeypatch.setattr(importing.Run, "values", lambda *given: save() or read(*given))
    assert load(import_records, CHECKS).counts == {"added": 6}
    assert len(saved) > 6
    assert [found(db, pump) for pump in pumps] == [[11, 12], [*[9] * len(saved), 11, 12], [11, 12]]
    assert drives.get(db, pumps[0].id).checked_at.day == 2
    between_slices.clear()
    assert "4 removed, 2 kept" in undoing.undo(db, "Admin")
    assert [len(found(db, pump)) for pump in pumps] == [0, len(saved) + 2, 0]


def test_a_drive_that_is_renamed_meanwhile_gets_all_its_rows(db, other, load, pumps, monkeypatch):
    read = importing.Run.values

    def rename_after_the_first_row(run, entry):
        if entry.number == 3:
            drives.revise(other, pumps[0].id, {"name": "Charge pump"}, "Crew")
        return read(run, entry)

    monkeypatch.setattr(importing.Run, "values", rename_after_the_first_row)
    assert load(import_records, CHECKS).counts == {"added": 6}
    assert drives.get(db, pumps[0].id).name == "Charge pump"
    assert found(db, pumps[0]) == [11, 12]


@pytest.mark.parametrize(
    ("rests_before_the_crash", "error", "saved"),
    [(2, ZeroDivisionError, []), (4, saving.UnfinishedError, [11, 12])],
)
def test_a_crash_saves_the_whole_import_or_none_of_it(
    db, load, pumps, between_slices, rests_before_the_crash, error, saved
):
    countdown = reversed(range(rests_before_the_crash))
    between_slices.append(lambda: 1 / next(countdown))
    with pytest.raises(error):
        load(import_records, CHECKS)
    between_slices.clear()
    assert found(db, pumps[2]) == []
    saving.finish(db)
    assert [found(db, pump) for pump in pumps] == [saved] * 3
    assert load(import_records, CHECKS).counts == {"unchanged" if saved else "added": 6}
    assert db.one("SELECT * FROM staged") is None
    assert list(db.path.parent.glob("trial*")) == []


def test_an_interrupted_import_can_be_undone(db, load, pumps, between_slices):
    between_slices.append(lambda: log.latest(db) and 1 / 0)
    with pytest.raises(saving.UnfinishedError):
        load(import_records, CHECKS)
    between_slices.clear()
    assert "2 removed" in undoing.undo(db, "Admin")
    saving.finish(db)
    assert [found(db, pump) for pump in pumps] == [[]] * 3


def test_an_interrupted_undo_is_finished_later(db, load, pumps, between_slices):
    load(import_records, CHECKS)
    between_slices.append(lambda: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        undoing.undo(db, "Admin")
    between_slices.clear()
    saving.finish(db)
    assert [found(db, pump) for pump in pumps] == [[]] * 3
    assert log.latest(db) is None


def test_a_check_that_is_saved_during_an_undo_stays(db, other, load, register, between_slices):
    """The file's last row is for the drive that is undone first, which frees its row number."""
    pumps = [register(f"Pump {number}") for number in range(12)]
    rows = [f"{pump.tag},2025-03-01,11" for pump in pumps] + [f"{pumps[0].tag},2025-03-02,11"]
    load(import_records, lines("Tag,Date,As found", *rows))
    saved = []

    def check_each_drive_that_is_undone():
        for pump in (pump for pump in pumps if not found(other, pump)):
            sent = {"kind": "check", "found": 9}
            saved.append(new_records.add(other, pump.id, sent, new_records.Sender("Crew")))

    between_slices.append(check_each_drive_that_is_undone)
    assert "13 removed, 0 kept" in undoing.undo(db, "Admin")
    assert [found(db, pump) for pump in pumps] == [[9]] * 12


def test_not_even_an_undo_can_delete_a_record_that_no_import_wrote(db, pumps, record):
    record(pumps[0], found=9)
    with (
        pytest.raises(sqlite3.IntegrityError, match="append-only"),
        db.write(),
        db.rewriting(pumps[0].id),
    ):
        db.execute("DELETE FROM events")


@pytest.mark.parametrize("more_rows", [10, 600])
def test_a_change_of_tag_and_count_is_undone_the_same_way_at_any_size(db, load, pumps, more_rows):
    rows = [f",Fan {number},,2" for number in range(more_rows)]
    load(import_drives, lines("Id,Name,Tag,Belts", f"{pumps[0].id},Pump 1,33333337,7", *rows))
    assert f"{more_rows} removed, 1 reverted, 0 kept" in undoing.undo(db, "Admin")
    reverted = drives.get(db, pumps[0].id)
    assert reverted.revision.fields["belts"] == 6
    assert reverted.tag == "33333337"


def test_a_preview_and_a_bad_row_save_nothing(db, load, pumps):
    assert load(import_records, CHECKS, dry_run=True).counts == {"added": 6}
    assert not load(import_records, CHECKS + b"\nPump 4,2025-03-01,12").saved
    assert [found(db, pump) for pump in pumps] == [[]] * 3


def test_drives_are_added_revised_merged_and_undone(db, other, load, pumps, between_slices):
    between_slices.append(
        lambda: drives.revise(other, pumps[0].id, {"belts": 8, "asset": "A-1"}, "Crew")
    )
    rows = ["Pump 1,North,7,51", "Pump 2,North,7,51", "Pump 4,North,2,40"]
    report = load(import_drives, lines("Name,Site,Belts,Center", *rows), spread=True)
    assert report.counts == {"changed": 2, "added": 1}
    assert fleet(db, "belts", "center") == [(8, 51), (7, 51), (6, 50), (2, 40)]
    assert [dispute.values["belts"] for dispute in edits.disputes(db)] == [7]
    assert drive_search.named(db, "Pump 4", "North")[0].first_due is not None
    between_slices.clear()
    assert "1 removed, 2 reverted, 0 kept" in undoing.undo(db, "Admin")
    assert fleet(db, "belts", "center") == [(8, 50), (6, 50), (6, 50)]
    assert edits.disputes(db) == []


def test_an_undo_is_refused_during_an_imports_trial_run(db, other, load, monkeypatch):
    load(import_drives, lines("Name,Belt", *(f"Pump {number},B75" for number in (1, 2, 3))))
    monkeypatch.setattr(log, "LOCK_TIMEOUT", 0)
    read = importing.Run.values

    def undo_meanwhile(*given):
        with pytest.raises(log.BusyError, match="Another import or undo is running"):
            undoing.undo(other, "Admin")
        return read(*given)

    monkeypatch.setattr(importing.Run, "values", undo_meanwhile)
    assert load(import_records, CHECKS).counts == {"added": 6}
    assert "6 removed" in undoing.undo(db, "Admin")


def test_an_import_waits_for_one_that_ends_soon(db, other, load, pumps):
    has_lock = threading.Event()

    def hold_the_lock():
        with log.exclusively(other):
            has_lock.set()
            threading.Event().wait(0.3)

    thread = threading.Thread(target=hold_the_lock)
    thread.start()
    has_lock.wait(10)
    assert load(import_records, CHECKS).saved
    thread.join()


def test_an_interrupted_interval_change_is_finished_later(db, pumps, record, between_slices):
    for pump in pumps:
        for kind, sent in (("check", {"found": 12}), ("inspection", {})):
            record(pump, kind, at="2025-03-01T12:00Z", **sent)
    between_slices.append(lambda: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        settings.save(db, {"interval_days": "10"})
    between_slices.clear()
    settings.finish(db)
    assert {f"{drives.get(db, pump.id).next_due:%F}" for pump in pumps} == {"2025-03-11"}
