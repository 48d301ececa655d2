"""Tests which columns an import uses, asks about or ignores."""

import io

import openpyxl
import pytest

from maintenance.spreadsheets.import_drives import import_drives
from maintenance.spreadsheets.questions import UnresolvedColumnsError
from tests.spreadsheets.lists import fleet, lines, stored


def asked_about(load, content, **options):
    with pytest.raises(UnresolvedColumnsError) as asked:
        load(import_drives, content, **options)
    return asked.value.questions


def test_a_fans_design_speed_is_not_a_power_and_its_belt_is_read(db, load):
    book, file = openpyxl.Workbook(), io.BytesIO()
    upper = "Unit|Motor|||Motor Sheave||Fan Sheave||Belts||C to C|Fan RPM|"
    lower = "|HP|RPM|S.F.|Dia.|Bore|Dia.|Bore|No.|Size||Design|Actual"
    for row in (upper, lower):
        book.active.append([cell or None for cell in row.split("|")])
    book.active.append(["AHU-1", 7.5, 1750, 1.15, 4.4, "1-3/8", 9.4, 1.5, 2, "B60", 20, 820, 815])
    book.save(file)
    load(import_drives, file.getvalue())
    assert stored(db)["AHU-1"].revision.fields == {
        "units": "us",
        "belt": "B60",
        "belts": 2,
        "driver": 4.4,
        "driven": 9.4,
        "center": 20,
        "rpm": 1750,
        "power": 7.5,
    }


@pytest.mark.parametrize(
    ("headers", "row", "likeliest", "other", "field", "value"),
    [
        ("Name,Belt,Qty,Qty Per Unit,Bin", "P,B60,6,2,A-12", "Qty Per Unit", "Qty", "belts", 2),
        ("Name,Area,Location Name", "P,Roof,Plant", "Location Name", "Area", "site", "Plant"),
        ("Name,HP,kW", "P,10,7.5", "HP", "kW", "power", 10),
    ],
)
def test_columns_that_match_the_same_field_raise_one_question(
    db, load, headers, row, likeliest, other, field, value
):
    (question,) = asked_about(load, lines(headers, row))
    assert f'--column "{likeliest}={field}"' in question.flag()
    assert f'--column "{other}={field}"' in question.flag()
    load(import_drives, lines(headers, row), columns={likeliest: field})
    assert fleet(db, field) == [(value,)]


@pytest.mark.parametrize(
    ("headers", "row", "expected"),
    [
        ("Asset,Description", 'AHU-1 Supply Fan,"Belt driven, 10HP"', {"name": "AHU-1 Supply Fan"}),
        ("Asset,Description", "11430,Supply fan", {"name": "Supply fan", "asset": "11430"}),
        ("ASSETNUM,DESCRIPTION,LOCATION,SITEID", "50110,Pump,PH-110,NORTH", {"site": "NORTH"}),
        (
            "Asset Name,Building Name,Motor Size,Quantity,Belt Size,Belt Quantity,Filter Quantity",
            "RTU-1,North School,5 HP,1,A-54,2,4",
            {"site": "North School", "power": 5, "belts": 2},
        ),
        (
            "Name,Belt Part #,Motor Sheave Size,Driven Sheave Size,C-C Distance,Online",
            "P,Gates C144 Hi-Power II,8.5,24,47.25,No",
            {"driver": 8.5, "driven": 24, "center": 47.25, "status": "out_of_service"},
        ),
        (
            "Lease,Well #,Unit Size,SL,SPM,GB Ratio,GB Sheave,Belts,Status",
            "Hartman,3H,320,120,10.8,30.12,36,4-C195,SI",
            {"name": "3H", "gear_ratio": 30.12, "driven": 36, "belts": 4, "pumping_unit": "320"},
        ),
        ("Name,PM frequency", "P,Quarterly", {"interval_days": 90}),
        ("Name,PM frequency", "P,6 months", {"interval_days": 180}),
        ("Name,Interval (weeks)", "P,12", {"interval_days": 84}),
        ("Name,Power,Power UOM", "P,7.457,kW", {"power": pytest.approx(10, rel=1e-4)}),
        ("Name,Status,Hrs/Day", "P,Shut-in,0", {"status": "out_of_service", "hours_per_day": None}),
        ("strName,bolIsOnline", "P,0", {"name": "P", "status": "out_of_service"}),
        (
            "Name,Driven machine,Design S.F.",
            "P,Crusher,1.6",
            {"service_factor": 1.6, "service": None},
        ),
        ("Unit,Belt", "EF-25,B60", {"name": "EF-25", "pumping_unit": None}),
        ("Well,Unit,Motor", "W 1,Lufkin 114,20 hp", {"pumping_unit": "Lufkin 114", "power": 20}),
    ],
)
def test_an_ordinary_list_needs_no_question(db, load, headers, row, expected):
    assert load(import_drives, lines(headers, row)).saved
    assert dict(zip(expected, fleet(db, *expected)[0], strict=True)) == expected


@pytest.mark.parametrize(
    ("header", "cells", "first_choice"),
    [
        ("Motor HP (old)", ("10", "15"), "power"),  # a part of the header is known
        ("Big Motor Sheave", ("6", "8"), "driver"),
        ("Motor RPM", ("fast", "slow"), "rpm"),  # its cells do not fit
        ("Riemen", ("B60", "C144"), "belt"),  # only its cells are known
        ("Sheave condition", ("Good", "Worn"), "notes"),  # it could change the row's meaning
        ("Flag", ("", "Decommissioned"), "notes"),
        ("Date removed from service", ("", "2024-01-05"), "notes"),
        ("In", ("mm", "in"), "notes"),
    ],
)
def test_a_column_that_may_matter_is_asked_about_once(load, header, cells, first_choice):
    content = lines(f"Name,Site,{header}", *(f"P{n},N,{cell}" for n, cell in enumerate(cells)))
    (question,) = asked_about(load, content)
    assert question.key == header
    assert next(iter(question.choices)) == first_choice
    assert load(import_drives, content, columns={header: ""}).saved


def test_a_word_that_matters_is_seen_however_late_it_comes(load):
    rows = [f"P{number},N,{'Retired' * (number == 400)}" for number in range(401)]
    assert [each.key for each in asked_about(load, lines("Name,Site,Flag", *rows))] == ["Flag"]


def test_a_report_drawn_with_bars_and_dashes_is_read(db, load):
    rows = [
        "21.12.2026      Dynamic List Display      1",
        "-" * 60,
        "|Equipment|Description of technical object|MaintPlant|System status"
        "|Material description|Quantity|BUn|",
        f"|{'-' * 58}|",
        "|10004720 |Glycol pump |2000 |INST INAK |V-BELT SPA 1600 LW |   2,000|EA |",
        "-" * 60,
    ]
    load(import_drives, lines(*rows))
    assert fleet(db, "name", "asset", "site", "status", "belts") == [
        ("Glycol pump", "10004720", "2000", "out_of_service", 2)
    ]


@pytest.mark.parametrize("rule", ["-" * 36, "---------------  --------  ---  ----"])
def test_a_report_printed_in_columns(db, load, rule):
    rows = [
        "Name             Belt No.  Qty   RPM",
        rule,
        "BOILER 1 FD FAN  BX83        3  1770",
        "",
        "Total Records: 1",
    ]
    load(import_drives, lines(*rows))
    assert fleet(db, "name", "belt", "belts", "rpm") == [("BOILER 1 FD FAN", "BX83", 3, 1770)]


def test_a_report_with_a_drive_in_each_column(db, load):
    rows = [
        "Unit No.,AHU-1,EF-3",
        "Motor HP,10,1.5",
        "Motor RPM,1760,1725",
        "No. Belts / Size,2 / BX66,1 / A35",
    ]
    load(import_drives, lines(*rows))
    assert fleet(db, "name", "power", "belts") == [("AHU-1", 10, 2), ("EF-3", 1.5, 1)]


def test_a_german_list_is_read_once_it_is_mapped(db, load):
    headers = "Anlage;Keilriemen;Anzahl;Motorscheibe dw [mm];Leistung [kW];Drehzahl [1/min]"
    content = f"{headers}\nZuluft;17x1525 Li;2;127;5,5;1.470".encode("cp1252")
    fields = ("name", "belt", "belts", "driver", "power", "rpm")
    load(import_drives, content, columns=dict(zip(headers.split(";"), fields, strict=True)))
    assert fleet(db, "belt", "driver", "rpm") == [("B60", pytest.approx(5), 1470)]


def test_a_web_page_labeled_latin_1_is_read_as_browsers_read_it(db, load):
    page = (
        '<html><meta charset="ISO-8859-1"><table><tr><td>Name<td>Motor sheave'
        "<tr><td>P<td>10”</table>"
    )
    load(import_drives, page.encode("cp1252"))
    assert fleet(db, "driver") == [(10,)]


@pytest.mark.parametrize("footer", ["Total connected HP,,25", "Records printed:,1,"])
def test_a_footer_with_a_figure_is_not_taken_for_a_drive(load, footer):
    (question,) = asked_about(load, lines("Name,Belt,HP", "P,B60,25", footer))
    assert "a total or a footer" in question.text


def test_a_footnote_below_an_empty_row_is_ignored_and_reported(db, load):
    report = load(import_drives, lines("Name,Belt", "P,B60", ",", "Readings by: D.K.,"))
    assert fleet(db, "name") == [("P",)]
    assert report.notes == ["Row 4 is ignored: “Readings by: D.K.”."]
