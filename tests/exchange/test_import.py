import csv
import io
import random
import zipfile
from contextlib import suppress
from datetime import date
from zoneinfo import ZoneInfo

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from maintenance.belts import InputError
from maintenance.exchange import columns, spreadsheet
from maintenance.exchange.import_drives import import_drives
from maintenance.exchange.import_records import import_records
from maintenance.exchange.importing import Options
from maintenance.store import fleet, records, settings
from maintenance.store.values import now
from tests.support import ROOT

DRIVES, CHECKS = (
    list(csv.reader(io.StringIO((ROOT / "tests/samples" / name).read_text("utf-8"))))
    for name in ("drives.csv", "checks.csv")
)


def as_text(rows, delimiter=",", encoding="utf-8"):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue().encode(encoding)


def as_workbook(rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("Fleet")
    for row in rows:
        sheet.append(
            [
                float(c)
                if str(c).replace(".", "").isdigit()
                else date.fromisoformat(c)
                if str(c)[:5] == "2025-"
                else c
                for c in row
            ]
        )
    book.save(file)
    return file.getvalue()


SAVED = {
    "clean": as_text,
    "byte-order mark": lambda rows: as_text(rows, encoding="utf-8-sig"),
    "Excel's Unicode text": lambda rows: as_text(rows, "\t", "utf-16"),
    "UTF-16 with no mark": lambda rows: as_text(rows, encoding="utf-16-be"),
    "European Excel": lambda rows: as_text(
        [[cell.replace(".", ",") for cell in row] for row in rows], ";", "cp1252"
    ),
    "titles and gaps": lambda rows: as_text(
        [["Belt list, 2025"], [], [""] * 3, rows[0], [], *rows[1:], [""] * 10]
    ),
    "shouted headers": lambda rows: as_text(
        [[f" {cell.upper().replace(' ', '_')} " for cell in rows[0]], *rows[1:]]
    ),
    "old Mac lines": lambda rows: as_text(rows).replace(b"\r\n", b"\r"),
    "workbook": as_workbook,
}


@pytest.fixture
def load(db, tmp_path):
    def load_it(importer, content, **options):
        (tmp_path / "upload").write_bytes(
            content if isinstance(content, bytes) else as_text(content)
        )
        return importer(db, tmp_path / "upload", "Importer", Options(**options))

    return load_it


def stored(db):
    return {drive.name: drive for drive in fleet.each(db, fleet.Choice(now()))}


def history(db):
    return [listed.record for listed in records.each(db, records.Filter())]


@pytest.mark.parametrize("way", SAVED)
def test_every_way_of_saving_gives_the_same_drives_and_checks(db, load, way):
    assert load(import_drives, SAVED[way](DRIVES)).counts == {"added": 3}
    assert {
        name: (d.site, round(d.revision.targets.gauge_min, 2)) for name, d in stored(db).items()
    } == {
        "Made-up Peña 1": ("Côte lease", 10.64),
        "Made-up pump, east": ("Côte lease", 9.64),
        "Made-up fan": ("Yard", 1.86),
    }
    assert load(import_records, SAVED[way](CHECKS)).counts == {"added": 3}
    first, second, _ = history(db)
    assert (first.at.isoformat(), first.by, first.content.found, first.content.left) == (
        "2025-03-14T17:00:00+00:00",
        "Day crew",
        (9.5,),
        (11.25,),
    )
    assert (first.content.verdict_found, first.content.hour_meter, second.content.note) == (
        "loose",
        1250.5,
        "Señal débil",
    )
    assert (load(import_drives, DRIVES).counts, load(import_records, CHECKS).counts) == (
        {"unchanged": 3},
        {"unchanged": 3},
    )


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
    assert (report.ignored, len(report.notes)) == (["Colour"], 1)


def test_a_bare_length_follows_the_others_but_a_bare_power_is_questioned(db, load):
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
    assert (report.saved, stored(db)) == (False, {})


def test_a_preview_shows_the_change_and_saves_nothing(db, load):
    load(import_drives, DRIVES)
    change = [["Name", "Belts"], ["made-up peña 1", 7]]
    assert (
        load(import_drives, change, dry_run=True).lines[0].text
        == "Made-up Peña 1: Number of belts or bands: 6 → 7"
    )
    assert stored(db)["Made-up Peña 1"].revision.number == 1
    load(import_drives, change)
    assert (stored(db)["Made-up Peña 1"].revision.number, len(stored(db))) == (2, 3)


@pytest.mark.parametrize(
    "written",
    [
        "2025-03-14",
        "3/14/2025",
        "14.03.25",
        "14-Mar-25",
        "March 14, 2025",
        "Fri 14th Mar 2025",
        "2025/3/14",
        "20250314",
        "45730",
        "3/14/2025 11:30 PM",
        "2025-03-15T04:30Z",
    ],
)
def test_the_usual_date_spellings(db, load, register, written):
    register()
    load(import_records, [["Name", "Date", "Reading"], ["Pump 1", written, 12]])
    assert history(db)[0].at.astimezone(ZoneInfo("America/Chicago")).date() == date(2025, 3, 14)


@pytest.mark.parametrize(
    "written",
    [
        "March 2025",
        "14",
        "2025",
        "31/02/2025",
        "2999-01-01",
        "soon",
        "2025-03-14 10:00 CST",
        "14 March",
    ],
)
def test_what_is_not_a_whole_past_date_is_refused(load, register, written):
    register()
    assert (
        load(import_records, [["Name", "Date", "Reading"], ["Pump 1", written, 12]])
        .problems[0]
        .label
        == "Date"
    )


def test_day_and_month_are_asked_unless_the_file_proves_them(db, load, register):
    register()
    rows = [["Name", "Date", "Reading"], ["Pump 1", "03/04/2025", 12]]
    with pytest.raises(InputError) as asked:
        load(import_records, rows)
    assert "Row 2" in asked.value.fields["dates"]
    with pytest.raises(InputError, match="one way"):
        load(import_records, [*rows, ["Pump 1", "13/04/2025", 12], ["Pump 1", "04/13/2025", 12]])
    assert "4 Mar" in load(import_records, rows, dates="mdy", dry_run=True).lines[0].text
    load(import_records, [*rows, ["Pump 1", "13/04/2025", 12]])
    assert [record.at.month for record in history(db)] == [4, 4]


@pytest.mark.parametrize(
    "zone", ["Pacific/Honolulu", "America/Denver", "UTC", "Pacific/Kiritimati"]
)
def test_a_day_comes_back_the_same_in_any_zone_across_daylight_saving(db, load, register, zone):
    register()
    settings.save(db, {"time_zone": zone})
    days = ["2025-03-08", "2025-03-09", "2025-11-02"]
    load(import_records, [["Name", "Date", "Reading"], *(["Pump 1", day, 12] for day in days)])
    assert [str(record.at.astimezone(ZoneInfo(zone)).date()) for record in history(db)] == days


def test_readings_in_one_cell_or_a_column_each_and_a_time_of_its_own(db, load, register):
    register()
    rows = [
        ["Drive", "Date", "Time", "Belt 1 (N)", "Belt 2 (N)", "As left (lbf)"],
        ["Pump 1", "2025-01-05", "2:30 pm", 44.4822, 44.4822, "11/12; 12,5"],
    ]
    load(import_records, as_workbook(rows))
    (record,) = history(db)
    assert (record.at.isoformat(), record.content.found, record.content.left) == (
        "2025-01-05T20:30:00+00:00",
        pytest.approx((10, 10), rel=1e-5),
        (11, 12, 12.5),
    )


def test_another_code_page_is_questioned_and_not_garbled(db, load):
    content = as_text([DRIVES[0], ["Скважина 1", "Юг", *DRIVES[1][2:]]], encoding="cp1251")
    with pytest.raises(InputError, match="encoding: Line 2"):
        load(import_drives, content)
    load(import_drives, content, encoding="cp1251")
    assert list(stored(db)) == ["Скважина 1"]


def bomb():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b"0" * (spreadsheet.LARGEST_PART + 1))
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (lambda: b"", "None of its first"),
        (lambda: b"%PDF-1.4\0\1\2" + b"x" * 99, "neither CSV"),
        (lambda: b"\xd0\xcf\x11\xe0", "old XLS"),
        (lambda: as_workbook(DRIVES)[:-50], "damaged"),
        (bomb, "unpack to more"),
        (lambda: b"a" * 300_000, "line of more"),
        (lambda: b'name,belt\n"Pump 1,C162\nPump 2,C162\n', "never closed"),
        (lambda: b"name,driver (furlongs),belt\n", "not a unit"),
        (lambda: b"name,motor sheave,driver pulley\n", "both look like driver"),
    ],
)
def test_a_file_that_cannot_be_read_says_why(load, content, words):
    with pytest.raises(InputError, match=words):
        load(import_drives, content())


def test_too_many_rows_are_refused_before_any_is_saved(db, load, monkeypatch):
    monkeypatch.setattr(columns, "MOST_ROWS", 2)
    with pytest.raises(InputError, match="more than 2 rows"):
        load(import_drives, DRIVES)
    assert stored(db) == {}


_NOISE = [
    b'"',
    b",",
    b";",
    b"\n",
    b"\0",
    b"\xff",
    b"/",
    b"-",
    b"9999999999",
    b"(",
    b"=",
    b".",
    b":",
    b" ",
    b"\xe2\x80",
    b"kind",
    b"void",
    b"id",
]


@given(st.integers(0, 10**9))
def test_the_spreadsheet_reader_only_answers_or_refuses(db, load, seed):
    if not stored(db):
        load(import_drives, DRIVES)
    chance = random.Random(seed)
    importer, rows = chance.choice([(import_drives, DRIVES), (import_records, CHECKS)])
    way = chance.choice(list(SAVED))

    def mangled(content):
        for _ in range(chance.randint(1, 4)):
            at = chance.randrange(len(content) + 1)
            content = (
                content[:at]
                + chance.choice([*_NOISE, b""])
                + content[at + chance.choice([0, 1, 5]) :]
            )
        return content

    content = SAVED[way](rows)
    if way == "workbook" and chance.random() < 0.8:
        file = io.BytesIO()
        with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(file, "w") as new:
            for name in old.namelist():
                new.writestr(name, mangled(old.read(name)) if "sheet2" in name else old.read(name))
        content = file.getvalue()
    else:
        content = mangled(content)
    with suppress(InputError):
        report = load(importer, content, dry_run=True)
        assert bool(report.problems) == bool(report.counts["refused"])


def test_a_row_of_units_outside_diameters_rival_columns_and_a_total(db, load):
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
    assert (drive.site, drive.revision.targets.gauge_min) == (
        "North",
        pytest.approx(10.6988, rel=1e-4),
    )
    assert (report.ignored, "Unit sheave OD (mm) → driven in mm" in report.understood) == (
        ["Field", "Belt type"],
        True,
    )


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
    with pytest.raises(InputError, match="both look like found"):
        load(
            import_records,
            [["Name", "Date", "As found", "Tension"], ["Pump 1", "2025-03-14", 12, 150]],
        )


def test_a_comma_that_may_part_two_readings_is_questioned(load, register):
    register()
    rows = [
        ["Well", "Date", "Found", "Work done"],
        ["Pump 1", "2025-03-14", "12,19", "Replaced belts"],
    ]
    assert "one reading or two" in load(import_records, rows).problems[0].text
    report = load(import_records, [*rows, ["Pump 1", "2025-03-15", "12,5", "Checked"]])
    assert report.lines[0].text == "Pump 1: New belts, 14 Mar 2025; as found 12.19 lbf, ok"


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
    assert (drive.revision.targets.gauge_min, drive.status) == (
        pytest.approx(20.5934, rel=1e-4),
        "out_of_service",
    )


def test_bare_lengths_beside_millimetres_are_read_the_one_way_that_makes_a_drive(db, load):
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
