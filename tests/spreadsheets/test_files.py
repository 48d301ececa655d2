"""Tests file encodings and delimiters, and files that are damaged or too large."""

import io
import random
import zipfile
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from maintenance.belts import InputError
from maintenance.spreadsheets.files import sheet
from maintenance.spreadsheets.import_drives import import_drives
from maintenance.spreadsheets.import_records import import_records
from maintenance.spreadsheets.layout import table
from tests.spreadsheets.lists import CHECKS, DRIVES, as_text, as_workbook, history, stored

FORMATS = {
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
    "pasted in a fence": lambda rows: b"```\n" + as_text(rows) + b"```\n",
    "old Mac lines": lambda rows: as_text(rows).replace(b"\r\n", b"\r"),
    "workbook": as_workbook,
}


@pytest.mark.parametrize("file_format", FORMATS)
def test_every_way_of_saving_gives_the_same_drives_and_checks(db, load, file_format):
    assert load(import_drives, FORMATS[file_format](DRIVES)).counts == {"added": 3}
    assert {
        name: (d.site, round(d.revision.targets.gauge_min, 2)) for name, d in stored(db).items()
    } == {
        "Made-up Peña 1": ("Côte lease", 10.64),
        "Made-up pump, east": ("Côte lease", 9.64),
        "Made-up fan": ("Yard", 1.86),
    }
    assert load(import_records, FORMATS[file_format](CHECKS)).counts == {"added": 3}
    first, second, _ = history(db)
    assert first.at.isoformat() == "2025-03-14T17:00:00+00:00"
    assert first.by == "Day crew"
    assert first.content.found == (9.5,)
    assert first.content.left == (11.25,)
    assert first.content.verdict_found == "loose"
    assert first.content.hour_meter == 1250.5
    assert second.content.note == "Señal débil"
    assert load(import_drives, DRIVES).counts == {"unchanged": 3}
    assert load(import_records, CHECKS).counts == {"unchanged": 3}


def test_another_code_page_is_asked_about_and_not_garbled(db, load):
    content = as_text([DRIVES[0], ["Скважина 1", "Юг", *DRIVES[1][2:]]], encoding="cp1251")
    with pytest.raises(InputError, match="encoding: Line 2"):
        load(import_drives, content)
    load(import_drives, content, encoding="cp1251")
    assert list(stored(db)) == ["Скважина 1"]


def zip_bomb():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b"0" * (sheet.LARGEST_PART + 1))
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (lambda: b"", "None of its first"),
        (lambda: b"%PDF-1.4\0\1\2" + b"x" * 99, "neither CSV"),
        (lambda: b"\xd0\xcf\x11\xe0", "damaged XLS"),
        (lambda: as_workbook(DRIVES)[:-50], "damaged"),
        (zip_bomb, "unpack to more"),
        (lambda: b"a" * 300_000, "line of more"),
        (lambda: b'name,belt\n"Pump 1,C162\nPump 2,C162\n', "never closed"),
        (lambda: b"name,driver (furlongs),belt\nP,3,B75", "furlongs.* may hold"),
        (lambda: b"name,motor sheave,driver pulley\nP,4,5", "could each be read"),
    ],
)
def test_a_file_that_cannot_be_read_says_why(load, content, words):
    with pytest.raises(InputError, match=words):
        load(import_drives, content())


def test_too_many_rows_are_refused_before_any_is_saved(db, load, monkeypatch):
    monkeypatch.setattr(table, "MOST_ROWS", 2)
    with pytest.raises(InputError, match="more than 250,000 rows"):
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
def test_a_corrupted_file_is_read_or_refused_without_crashing(db, load, seed):
    if not stored(db):
        load(import_drives, DRIVES)
    rng = random.Random(seed)
    importer, rows = rng.choice([(import_drives, DRIVES), (import_records, CHECKS)])
    file_format = rng.choice(list(FORMATS))

    def mangled(content):
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(content) + 1)
            content = (
                content[:at] + rng.choice([*_NOISE, b""]) + content[at + rng.choice([0, 1, 5]) :]
            )
        return content

    content = FORMATS[file_format](rows)
    if file_format == "workbook" and rng.random() < 0.8:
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
