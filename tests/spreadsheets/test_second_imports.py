"""Tests importing over existing drives, skipping bad rows, and undoing an import."""

import sqlite3
import uuid
from datetime import datetime

import pytest

from maintenance.spreadsheets.import_drives import import_drives
from maintenance.spreadsheets.import_records import import_records
from maintenance.store import phone_copy
from maintenance.store.errors import NotFoundError
from maintenance.store.fleet import drives, edits
from maintenance.store.imports import undoing
from maintenance.store.values import now
from tests.spreadsheets.lists import CHECKS, DRIVES, as_text, fleet, history, stored
from tests.support import jpeg


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ([["Name", "Belt"], ["EF-1", "B75"]], [["Name", "Site"], ["EF-1", "North"]]),
        ([["Name", "Site"], ["EF #1", "North"]], [["Name", "Site"], ["EF-1", "North"]]),
        ([["Name", "Site"], ["EF-1", "North"]], [["Name", "Site"], ["EF-1", "North Lease"]]),
        ([["Name", "Belt"], ["EF-1", "B75"]], [["Name", "Belt"], ["EF-1", "C120"]]),
        ([["Name", "Site"], ["EF-1", "North"]], [["Name", "Site", "Belt"], ["EF-1", "", "C120"]]),
        (
            [["Name", "Site", "Asset No"], ["EF-7", "North", 1]],
            [["Name", "Site", "Asset No"], ["EF-1", "South", 1]],
        ),
    ],
)
@pytest.mark.parametrize(("answer", "outcome"), [("same", "changed"), ("new", "added")])
def test_a_weak_match_is_asked_about(db, load, first, second, answer, outcome):
    load(import_drives, first)
    report = load(import_drives, second)
    assert not report.saved
    assert list(report.questions) == ["name:ef-1"]
    for expected in (outcome, "unchanged"):
        assert load(import_drives, second, values={"name:EF-1": answer}).counts == {expected: 1}


def test_the_asset_number_separates_same_named_drives_and_survives_a_rename(db, load):
    headers = ["Asset No", "Equipment", "Location", "Belt size"]
    rows = [[1, "Fan", "Roof", "B75"], [2, "Fan", "Roof", "B80"], [2, "Its pump", "Roof", "A42"]]
    assert load(import_drives, [headers, *rows]).counts == {"added": 3}
    assert load(import_drives, [headers, *rows]).counts == {"unchanged": 3}
    assert load(import_drives, [headers, [1, "East fan", "Roof", "B75"]]).counts == {"changed": 1}


def test_importing_the_old_list_again_keeps_later_measurements(db, load):
    rows = [["Name", "Belt", "Qty", "Motor sheave", "Center"], ["EF-1", "B75", 2, "", ""]]
    load(import_drives, rows)
    drive = stored(db)["EF-1"]
    after = drive.revision.values | {
        "driver": 5.4,
        "driven": 12.4,
        "center": 24,
        "rpm": 1750,
        "method": "table",
    }
    edits.add(
        db,
        drive.id,
        {"id": str(uuid.uuid4()), "before": drive.revision.values, "after": after},
        "Sender",
    )
    assert load(import_drives, rows).counts == {"unchanged": 1}


def test_skipped_rows_come_back_as_a_file_that_can_be_fixed(db, run, tmp_path):
    rows = [
        ["Well", "Belts"],
        ["North lease"],
        ["W1", "four"],
        ["W2", 4],
        ["South lease"],
        ["=W3", "x"],
    ]
    (tmp_path / "list.csv").write_bytes(as_text(rows))
    assert run("import", "drives", tmp_path / "list.csv")[0] == 2
    assert run("import", "drives", tmp_path / "list.csv", "--skip-bad")[0] == 0
    assert fleet(db, "name") == [("W2",)]
    skipped = tmp_path / "list-skipped.csv"
    assert '\'=W3,x,South lease,"Row 6, Belts: “x” is not a number."' in skipped.read_text("utf-8")
    assert (
        run("import", "drives", skipped, "--value", "belts:four=4", "--value", "belts:x=")[0] == 0
    )
    assert fleet(db, "name", "site", "belts") == [
        ("W1", "North lease", 4),
        ("W2", "North lease", 4),
        ("=W3", "South lease", None),
    ]


def test_a_skipped_row_leaves_nothing_half_done(db, load, register):
    drive = register()
    rows = [["Id", "Belts", "Tag"], [drive.id, 7, register("Other").tag]]
    assert load(import_drives, rows, skip_bad=True).counts == {"refused": 1}
    assert drives.get(db, drive.id) == drive


def test_the_command_line_names_the_flag_that_answers(run, tmp_path):
    (tmp_path / "list.csv").write_text("Name,RPM\nEF-1,762\n", "utf-8")
    code, _, errors = run("import", "drives", tmp_path / "list.csv")
    assert code == 2
    assert '--column "RPM=rpm"' in errors
    assert (
        "need measuring: 1" in run("import", "drives", tmp_path / "list.csv", "--column", "RPM=")[1]
    )
    assert run("import", "drives", tmp_path / "list.csv", "--column", "RPM")[0] == 2
    assert "1 removed" in run("undo-import")[1]
    assert run("undo-import")[0] == 2


def test_first_checks_are_spread_over_the_interval(db, load):
    load(import_drives, DRIVES, spread=True)
    due = [{r["due_at"] for r in drives.reminders_of(db, d.id)} for d in stored(db).values()]
    days = [(datetime.fromisoformat(at) - now()).total_seconds() / 86400 for (at,) in due]
    assert sorted(map(round, days)) == [30, 60, 90]


def test_undo_keeps_drives_with_later_records_and_reverts_changed_ones(db, load, register, record):
    register("Made-up fan", site="Yard")
    load(import_drives, DRIVES)
    load(import_drives, DRIVES)  # this changes nothing, so the undo skips it
    cursor = phone_copy.since(db, "").cursor
    record(stored(db)["Made-up Peña 1"], found=12)
    assert "1 removed, 1 reverted, 1 kept" in undoing.undo(db, "Admin")
    assert fleet(db, "name", "belt") == [("Made-up Peña 1", "C162"), ("Made-up fan", "C162")]
    assert phone_copy.since(db, cursor).reset
    with pytest.raises(NotFoundError):
        undoing.undo(db, "Admin")
    assert load(import_drives, DRIVES).counts == {"added": 1, "changed": 1, "unchanged": 1}


def test_undo_keeps_a_drive_whose_photo_is_dated_before_the_import(db, load, api):
    load(import_drives, DRIVES)
    url = f"/api/v1/drives/{stored(db)['Made-up Peña 1'].id}/photos/{uuid.uuid4()}"
    assert api.put(f"{url}?at=2020-01-01T00:00Z", data=jpeg()).status_code == 201
    undoing.undo(db, "Admin")
    assert list(stored(db)) == ["Made-up Peña 1"]


def test_an_unsent_record_recovers_a_drive_that_an_undo_removed(db, load, api):
    load(import_drives, DRIVES)
    drive = stored(db)["Made-up Peña 1"]
    undoing.undo(db, "Admin")
    sent = {"kind": "check", "found": 12, "revision": 1}
    assert api.post(f"/api/v1/drives/{drive.id}/events", json=sent).json["verdict_found"] == "ok"
    assert [(each.id, each.tag) for each in stored(db).values()] == [(drive.id, drive.tag)]


def test_undo_removes_only_imported_records_and_history_stays_append_only(db, load, record):
    load(import_drives, DRIVES)
    earlier = record(stored(db)["Made-up fan"], "note", note="Before")
    load(import_records, CHECKS)
    with pytest.raises(sqlite3.IntegrityError, match="append-only"), db.write():
        db.execute("DELETE FROM events WHERE seq > 1")
    assert "3 removed" in undoing.undo(db, "Admin")
    assert history(db) == [earlier]
    assert load(import_records, CHECKS).counts == {"added": 3}
