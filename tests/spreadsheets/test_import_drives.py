"""Tests importing drives: units, bad rows and previews."""

import pytest

from maintenance.belts import InputError
from maintenance.spreadsheets.import_drives import import_drives
from tests.spreadsheets.lists import DRIVES, stored


def test_a_bare_length_uses_the_other_lengths_unit_but_a_bare_power_is_asked_about(db, load):
    headers, row = (
        [
            "Name",
            "Belt",
            "Belts",
            "Motor sheave (mm)",
            "Driven sheave (mm)",
            "Centre distance",
            "RPM",
        ],
        ["W1", "C162", 6, 254, 762, 1270, 1750],
    )
    with pytest.raises(InputError, match="“Design power” names no unit"):
        load(import_drives, [[*headers, "Design power"], [*row, 125]])
    load(import_drives, [[*headers, "Design HP"], [*row, 125]])
    assert stored(db)["W1"].revision.targets.gauge_min == pytest.approx(10.6407, rel=1e-4)


def test_one_bad_row_stops_them_all_and_every_problem_is_named(db, load):
    rows = [["Title"], *map(list, DRIVES), DRIVES[1], [*DRIVES[1], "extra"]]
    rows[3][4], rows[4][2] = "nine", "5XV1400"
    report = load(import_drives, rows)
    assert [(problem.row, problem.label) for problem in report.problems] == [
        (4, "Motor sheave"),
        (5, "Belt"),
        (6, "Name"),
        (7, "row"),
    ]
    assert not report.saved
    assert stored(db) == {}


def test_a_preview_shows_the_change_and_saves_nothing(db, load):
    load(import_drives, DRIVES)
    change = [["Name", "Belts"], ["made-up peña 1", 7]]
    assert (
        load(import_drives, change, dry_run=True).lines[0].text
        == "Made-up Peña 1 at Côte lease: Number of belts or bands: 6 → 7"
    )
    assert stored(db)["Made-up Peña 1"].revision.number == 1
    load(import_drives, change)
    assert stored(db)["Made-up Peña 1"].revision.number == 2
    assert len(stored(db)) == 3


def test_a_pumping_unit_list_with_nameplates_and_centers_in_feet(db, load):
    headers = [
        "Well",
        "Belt",
        "Belts",
        "Driver",
        "Driven",
        "Center (ft)",
        "RPM",
        "Motor HP",
        "Unit size",
        "SPM",
        "Status",
    ]
    load(
        import_drives,
        [headers, ["W1", "4/C210", 1, 12, 44, 60.5 / 12, 1120, 40, "228D", 9, "Shut in"]],
    )
    drive = stored(db)["W1"]
    assert drive.revision.targets.gauge_min == pytest.approx(20.5934, rel=1e-4)
    assert drive.status == "out_of_service"


def test_bare_lengths_beside_millimeters_use_the_unit_that_gives_a_valid_drive(db, load):
    headers = [
        "Name",
        "Belt",
        "Belts",
        "Motor sheave (mm)",
        "Driven",
        "Centre distance",
        "RPM",
        "Design HP",
    ]
    load(import_drives, [headers, ["W1", "C162", 6, 254, 30, 50, 1750, 125]])
    assert stored(db)["W1"].revision.targets.gauge_min == pytest.approx(10.6407, rel=1e-4)
    with pytest.raises(InputError, match="“Driven” names no unit"):
        load(import_drives, [headers, ["W2", "A", 1, 100, 150, 400, 1750, 2]])
