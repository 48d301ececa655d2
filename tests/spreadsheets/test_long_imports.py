"""Imports that are saved in slices. Here every import is long, and every slice is one drive."""

import pytest

from maintenance.belts import InputError
from maintenance.spreadsheets import importing
from maintenance.spreadsheets.import_drives import import_drives
from maintenance.spreadsheets.import_records import import_records
from maintenance.store import database, drives, edits, latest_import, long_import, records, settings
from maintenance.store.database import Database
from tests.spreadsheets.lists import fleet, lines
from tests.support import SIX_BELTS

CHECKS = lines(
    "Name,Date,As found", *(f"Pump {n},2025-03-0{day},1{day}" for day in (1, 2) for n in (1, 2, 3))
)


@pytest.fixture(autouse=True)
def rests(monkeypatch):
    """Whatever a test puts in this list is called at each rest between slices."""
    at_each = []
    monkeypatch.setattr(importing, "MOST_AT_ONCE", 0)
    monkeypatch.setattr(database, "SLICE", -1)
    monkeypatch.setattr(database.time, "sleep", lambda _: [do() for do in at_each])
    return at_each


@pytest.fixture
def other(db):
    """A second connection, which fails at once if the database is locked."""
    opened = Database(db.path)
    opened.execute("PRAGMA busy_timeout = 0")
    yield opened
    opened.close()


@pytest.fixture
def pumps(register):
    return [register(f"Pump {number}") for number in (1, 2, 3)]


def found(db, drive):
    return sorted(record.content.found[0] for record in records.of_drive(db, drive.id))


def test_others_save_throughout_and_an_undo_spares_their_work(
    db, other, load, pumps, rests, monkeypatch
):
    saved = []

    def save():
        saved.append(
            records.add(other, pumps[1].id, {"kind": "check", "found": 9}, records.Sender("Crew"))
        )

    rests.append(save)
    read = importing.Run.values
    monkeypatch.setattr(importing.Run, "values", lambda *given: save() or read(*given))
    assert load(import_records, CHECKS).counts == {"added": 6}
    assert len(saved) > 6
    assert [found(db, pump) for pump in pumps] == [[11, 12], [*[9] * len(saved), 11, 12], [11, 12]]
    assert drives.get(db, pumps[0].id).checked_at.day == 2
    rests.clear()
    assert "4 removed, 2 kept" in latest_import.undo(db, "Admin")
    assert [len(found(db, pump)) for pump in pumps] == [0, len(saved) + 2, 0]


@pytest.mark.parametrize(("rests_before_the_crash", "saved"), [(2, []), (4, [11, 12])])
def test_a_crash_leaves_all_of_it_or_none(db, load, pumps, rests, rests_before_the_crash, saved):
    countdown = reversed(range(rests_before_the_crash))
    rests.append(lambda: 1 / next(countdown))
    with pytest.raises(ZeroDivisionError):
        load(import_records, CHECKS)
    rests.clear()
    assert found(db, pumps[0]) == []
    long_import.finish(db)
    assert [found(db, pump) for pump in pumps] == [saved] * 3
    assert load(import_records, CHECKS).counts == {"unchanged" if saved else "added": 6}
    assert (db.one("SELECT * FROM staged"), list(db.path.parent.glob("rehearsal*"))) == (None, [])


def test_a_preview_and_a_bad_row_save_nothing(db, load, pumps):
    assert load(import_records, CHECKS, dry_run=True).counts == {"added": 6}
    assert not load(import_records, CHECKS + b"\nPump 4,2025-03-01,12").saved
    assert [found(db, pump) for pump in pumps] == [[]] * 3


def test_drives_are_added_revised_merged_and_undone(db, other, load, pumps, rests):
    rests.append(lambda: drives.revise(other, pumps[0].id, {"belts": 8, "asset": "A-1"}, "Crew"))
    rows = ["Pump 1,North,7,51", "Pump 2,North,7,51", "Pump 4,North,2,40"]
    report = load(import_drives, lines("Name,Site,Belts,Center", *rows), spread=True)
    assert report.counts == {"changed": 2, "added": 1}
    assert fleet(db, "belts", "center") == [(8, 51), (7, 51), (6, 50), (2, 40)]
    assert [dispute.values["belts"] for dispute in edits.disputes(db)] == [7]
    assert drives.named(db, "Pump 4", "North")[0].first_due is not None
    rests.clear()
    assert "1 removed, 1 put back as they were, 1 kept" in latest_import.undo(db, "Admin")
    assert fleet(db, "belts")[1:] == [(SIX_BELTS["belts"],)] * 2


def test_an_import_that_another_overtakes_saves_nothing(db, other, load, pumps, rests):
    load(import_drives, lines("Name,Belt", "Fan,B75"))
    rests.append(lambda: (rests.clear(), latest_import.undo(other, "Admin")))
    with pytest.raises(InputError, match="ran meanwhile"):
        load(import_records, CHECKS)
    assert found(db, pumps[0]) == []


def test_a_new_interval_that_was_cut_short_is_finished(db, pumps, record, rests):
    for pump in pumps:
        for kind, sent in (("check", {"found": 12}), ("inspection", {})):
            record(pump, kind, at="2025-03-01T12:00Z", **sent)
    rests.append(lambda: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        settings.save(db, {"interval_days": "10"})
    rests.clear()
    settings.finish(db)
    assert {f"{drives.get(db, pump.id).next_due:%F}" for pump in pumps} == {"2025-03-11"}
