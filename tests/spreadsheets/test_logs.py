"""Tests that importing logs and work orders records only what the file says."""

import csv

import pytest

from maintenance.spreadsheets.import_records import import_records
from maintenance.spreadsheets.questions import UnresolvedColumnsError
from maintenance.store.fleet import drives
from tests.spreadsheets.lists import history, lines
from tests.support import ago


@pytest.fixture
def pump(register):
    return register(asset="A-7", site="Ridge")


def defects(db, drive):
    return [
        each["detail"] for each in drives.reminders_of(db, drive.id) if each["kind"] == "defect"
    ]


def test_only_the_order_that_was_done_is_recorded_on_the_day_it_was_done(db, load, pump):
    content = lines(
        "Well,Work Type,Date,Status,Completed",
        "Pump 1,Replace belts,2025-10-05,Complete,2025-10-19",
        "Pump 1,Replace belts,2025-11-02,Cancelled,",
        "Pump 1,Replace belts,2025-12-20,Open,",
    )
    with pytest.raises(UnresolvedColumnsError, match="“Completed” and “Date”"):
        load(import_records, content)
    report = load(import_records, content, columns={"Completed": "at"})
    assert [(r.content.kind, f"{r.at:%F}") for r in history(db)] == [("install", "2025-10-19")]
    assert [line.row for line in report.left_out] == [3, 4]


def test_an_open_order_with_a_reading_is_asked_about(db, load, pump):
    content = lines("Well,Date,Status,Reading", "Pump 1,2025-10-05,Open,12")
    assert list(load(import_records, content).questions) == ["status:open"]
    load(import_records, content, values={"status:Open": "done"})
    assert history(db)[0].content.found == (12,)


@pytest.mark.parametrize(("header", "cell"), [("Flag", "Canceled"), ("Remark 2b", "New belts")])
def test_an_unknown_column_that_changes_a_row_is_asked_about(load, pump, header, cell):
    with pytest.raises(UnresolvedColumnsError, match=f"“{header}” could change"):
        load(import_records, lines(f"Well,Date,Reading,{header}", f"Pump 1,2025-10-05,12,{cell}"))


def test_a_failed_inspection_is_a_defect_until_a_later_one_passes(db, load, pump):
    headers = "Date,Well,Type,Result,Comments"
    load(import_records, lines(headers, "2025-12-01,Pump 1,Inspection,FAIL,guard missing"))
    assert defects(db, pump) == ["Failed its inspection"]
    load(import_records, lines(headers, "2025-11-01,Pump 1,Inspection,Pass,"))
    assert defects(db, pump) == ["Failed its inspection"]
    load(import_records, lines(headers, "2025-12-08,Pump 1,Inspection,Pass,"))
    assert defects(db, pump) == []
    assert [record.content.passed for record in history(db)] == [(), (), ()]


@pytest.mark.parametrize(("left", "count"), [("", 1), ("13", 0)])
def test_a_failed_check_is_a_defect_unless_it_was_retensioned(db, load, pump, left, count):
    load(
        import_records, lines("Date,Well,Found,Left,Pass/Fail", f"2025-12-01,Pump 1,9,{left},Fail")
    )
    assert len(defects(db, pump)) == count


def test_each_reading_is_in_its_rows_unit(db, load, pump):
    rows = [f"2025-12-0{n},Pump 1,{cells}" for n, cells in enumerate(("48,N", "5,kg", "14,Hz"), 1)]
    load(import_records, lines("Date,Well,Reading,UOM", *rows))
    assert sorted((r.content.unit, round(r.content.found[0], 2)) for r in history(db)) == [
        ("Hz", 14),
        ("lbf", 10.79),
        ("lbf", 11.02),
    ]
    report = load(import_records, lines("Date,Well,Reading,UOM", "2025-12-09,Pump 1,48,psi"))
    assert "“psi” is not a unit of any figure" in report.problems[0].text


@pytest.mark.parametrize("typed", ["4.8e+01", "\uff14\uff18", "48"])
def test_a_number_takes_its_columns_unit_however_it_is_written(db, load, pump, typed):
    load(import_records, lines("Date,Well,Reading (N)", f"2025-12-01,Pump 1,{typed}"))
    assert history(db)[0].content.found == pytest.approx((10.79,), abs=0.01)


def test_tension_before_and_after_are_as_found_and_as_left(db, load, pump):
    headers = (
        "ID,Title,Status,Work Type,Asset,Location,Created on,Due date,Completed on,"
        "Total Time Hours,Belt tension before (lbs),Belt tension after (lbs)"
    )
    row = "8801,Belt PM,Done,Preventive,Pump 1,Ridge,2025-09-01,2025-09-15,2025-09-22,0.5,9,14"
    load(import_records, lines(headers, row))
    (record,) = history(db)
    assert f"{record.at:%F}" == "2025-09-22"
    assert record.content.found == (9,)
    assert record.content.left == (14,)


def test_a_belt_change_passes_no_item_but_still_clears_the_worn_belt_defect(
    db, load, pump, record, run, tmp_path
):
    record(pump, kind="inspection", failed=["necked", "guard"], at=ago(days=9))
    load(import_records, lines("Well,Date,Work", f"Pump 1,{ago(days=2)},New belts"))
    assert defects(db, pump) == ["Unsafe to run. Guard missing, loose or blocked"]
    run("export", "records", "--out", tmp_path / "out.csv")
    rows = csv.DictReader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines())
    assert [row["passed"] for row in rows if row["kind"] == "install"] == [""]


@pytest.mark.parametrize(
    ("title", "comments", "kind"),
    [
        ("Replace drive belts", "", "install"),
        ("Fan not moving air", "Belt broke. Installed new A48.", "install"),
        ("Quarterly belt inspection", "", "inspection"),
        ("Belt PM", "Inspected belts and guard", "inspection"),
        ("Belt PM", "Replace belts next visit", "note"),
        ("Belt PM", "Belts were replaced last week", "note"),
        ("Change filters", "Replaced pre-filters", "note"),
        ("Replace belts", "Belts fine; not replaced", None),
        ("Inspect or replace belts as needed", "", None),
        ("Squeal", "Changed the sheave and both of its belts", None),
    ],
)
def test_a_work_orders_words_give_its_kind_or_a_question(db, load, pump, title, comments, kind):
    content = lines(
        "Asset,Completed on,Type,Title,Comments", f"A-7,2025-03-14,CM,{title},{comments}"
    )
    report = load(import_records, content)
    assert [record.content.kind for record in history(db)] == ([kind] if kind else [])
    assert bool(report.questions) == (kind is None)


def test_a_reading_in_a_note_is_pointed_out(load, pump):
    report = load(import_records, lines("Well,Date,Notes", "Pump 1,2025-03-14,Found 4 lbs"))
    assert "Its note has a reading" in report.warnings[0].text


@pytest.mark.parametrize("written", ["Pump #1", "A-7 - Pump 1", "Pump 1 (A-7)", "Ridge Pump 1"])
def test_a_drive_is_found_as_crews_write_it(db, load, pump, written):
    load(import_records, lines("Well,Date,Reading", f"{written},2025-03-14,12"))
    assert [record.drive_id for record in history(db)] == [pump.id]
