"""Tests how an import reads column headers and their units."""

import pytest

from maintenance.belts import InputError
from maintenance.spreadsheets.import_drives import import_drives
from maintenance.spreadsheets.import_records import import_records
from tests.spreadsheets.lists import history, stored


def test_headers_carry_units_and_cells_carry_fractions(db, load):
    headers = [
        "Well",
        "Belt size",
        "No. of belts",
        "Motor sheave (mm)",
        "Driven pulley dia. [in]",
        "Centre distance (in)",
        "Motor speed",
        "Design kW",
        "Colour",
        "ID",
    ]
    report = load(
        import_drives,
        [headers, ["W1", "c-162", 6, 254, "762 mm", "49 16/32", "1,750", "93,2125", "red", 17]],
    )
    assert stored(db)["W1"].revision.fields == {
        "units": "us",
        "belt": "c-162",
        "belts": 6,
        "driver": 10,
        "driven": 30,
        "center": 49.5,
        "rpm": 1750,
        "design_power": pytest.approx(125, rel=1e-5),
    }
    assert report.ignored == ["Colour", "ID"]


def test_a_list_with_a_units_row_outside_diameters_competing_columns_and_a_total(db, load):
    report = load(
        import_drives,
        [
            [
                "Well",
                "Field",
                "Lease",
                "Belt type",
                "Belt size",
                "Qty",
                "Motor sheave O.D.",
                "Unit sheave OD",
                "C-C",
                "RPM",
                "Design power",
            ],
            ["", "", "", "", "", "", "mm", "(mm)", "in", "rpm", "hp"],
            ["W\u00a01", "Basin", "North", "Wrapped", "C162", 6, 254, 762, 50, 1750, 125],
            ["Total", "", "", "", "", 6],
        ],
    )
    drive = stored(db)["W 1"]
    assert drive.site == "North"
    assert drive.revision.targets.gauge_min == pytest.approx(10.6988, rel=1e-4)
    assert report.ignored == ["Field"]
    assert "Unit sheave OD (mm) → driven in mm" in report.understood


def test_two_note_columns_are_joined_but_two_kinds_of_reading_are_not(db, load, register):
    register()
    load(
        import_records,
        [
            ["Name", "Date", "Reading", "Notes", "Remarks"],
            ["Pump 1", "2025-03-14", 12, "One", "Two"],
        ],
    )
    assert history(db)[0].content.note == "One\nTwo"
    with pytest.raises(InputError, match="could each be read as “As found”"):
        load(
            import_records,
            [["Name", "Date", "As found", "Tension"], ["Pump 1", "2025-03-14", 12, 150]],
        )
