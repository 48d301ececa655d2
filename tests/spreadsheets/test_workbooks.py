"""Tests importing XLSX, XLS, ODS and HTML workbooks."""

import random
from contextlib import suppress

import pytest

from maintenance.belts import InputError
from maintenance.spreadsheets.import_drives import import_drives
from maintenance.spreadsheets.import_records import import_records
from tests.spreadsheets import workbooks
from tests.spreadsheets.lists import as_text, fleet, history, stored
from tests.spreadsheets.workbooks import WRITERS, xlsx


@pytest.mark.parametrize("write", WRITERS)
def test_every_kind_of_workbook_gives_the_same_drives(db, load, write):
    assert load(import_drives, write()).counts == {"added": 2}
    assert fleet(db, "name", "site", "belts", "driver") == [
        ("Fan & hood", "North", 2, 5.4),
        ("Pump 2", "North", 6, 10),
    ]
    assert {str(drive.registered_at.date()) for drive in stored(db).values()} == {"2025-03-14"}


@pytest.mark.parametrize("write", [workbooks.xls, workbooks.ods, workbooks.web_page])
def test_a_damaged_workbook_is_read_or_refused_without_crashing(db, load, write):
    rng, read = random.Random(1), 0
    for _ in range(60):
        content = bytearray(write())
        content[rng.randrange(len(content))] = rng.randrange(256)
        with suppress(InputError):
            read += bool(load(import_drives, bytes(content), dry_run=True))
    assert 0 < read < 61
    assert stored(db) == {}


def test_a_row_repeated_past_the_limit_is_refused(load):
    with pytest.raises(InputError, match="more than 250,000 rows"):
        load(import_drives, workbooks.ods(repeats=10**9))


def test_a_sheet_for_each_site_and_records_by_site_or_by_year(db, load):
    headers = ["Equipment", "Belt size", "Qty"]
    sheets = {
        "North": [headers, ["EF-1", "B75", 2]],
        "Phone list": [["Name", "Extension"], ["Front desk", 12]],
        "South": [headers, ["EF-1", "C120", 4]],
    }
    report = load(import_drives, xlsx(sheets))
    assert fleet(db, "name", "site", "belt") == [
        ("EF-1", "North", "B75"),
        ("EF-1", "South", "C120"),
    ]
    assert "sheet “Phone list”" in report.notes[0]
    log = [["Name", "Date", "Note"], ["EF-1", "2025-03-14", "Greased"]]
    (problem,) = load(import_records, xlsx({"South": log, "2025": log}), skip_bad=True).problems
    assert problem.place == "2 of 2025"
    assert problem.text.startswith("2 drives")
    assert len(history(db)) == 1


@pytest.mark.parametrize("as_file", [as_text, lambda rows: xlsx({"List": rows}, ["A1:A2"])])
def test_stacked_headers(db, load, as_file):
    rows = [
        ["Unit name", "Filter", None, "Belt", None, "Sheave dia.", None, "Motor", None, "Fan"],
        [None, "Size", "Qty", "Size", "Qty", "Motor", "Fan", "RPM", "HP", "RPM"],
        ["EF-1", "20x20", 8, "B75", 2, 5.4, 12.4, 1750, 7.5, 762],
    ]
    load(import_drives, as_file(rows))
    assert fleet(db, "belt", "belts", "driver", "driven", "rpm", "power") == [
        ("B75", 2, 5.4, 12.4, 1750, 7.5)
    ]


def test_errors_and_unsaved_formulas_are_named_by_row_and_column(load):
    rows = [["Name", "Site", "Motor HP"], ["#REF!", "N", 1], ["B", "#N/A", 1], ["C", "N", "=2*3"]]
    problems = load(import_drives, xlsx({"List": [*rows, ["D", "N", "#N/A"]]})).problems
    assert [(line.row, line.label) for line in problems] == [
        (2, "Name"),
        (3, "Site"),
        (4, "Motor HP"),
    ]
