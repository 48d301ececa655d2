"""Tests exports and templates, including importing them back."""

import csv
import io
from contextlib import closing

import openpyxl
import pytest

from maintenance import demo
from maintenance.cli import progress
from maintenance.spreadsheets import xlsx_export
from maintenance.store import schema
from maintenance.store.fleet import drives, tag_replacement
from maintenance.store.queries import drive_search, record_search
from maintenance.store.values import now
from tests.support import HOSTILE, SIX_BELTS, ago

TEXTS = [HOSTILE, "+1", "-cmd", "@SUM(A1)", "'=quoted", "#N/A", "'tis"]


def everything(db):
    return (
        [
            (
                d.id,
                d.name,
                d.site,
                d.tag,
                d.status,
                d.revision.fields,
                drives.reminders_of(db, d.id),
            )
            for d in drive_search.each(db, drive_search.Choice(now(), state="all"))
        ],
        sorted(
            (
                r.id,
                r.at,
                r.by,
                r.voids,
                bool(r.voided),
                c.kind,
                c.found,
                c.left,
                c.verdict_found,
                c.verdict_left,
                c.note,
                c.failed,
                c.passed,
                c.hour_meter,
                c.make,
                c.matched,
                c.reason,
                c.limits and c.limits.in_words(),
            )
            for r, c in (
                (listed.record, listed.record.content)
                for listed in record_search.each(db, record_search.Filter())
            )
        ),
    )


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_an_export_imports_back_to_the_same_drives_and_records(
    db, register, record, run, tmp_path, ending
):
    demo.fill(db)
    for text in TEXTS:
        drive = register(text, site=text)
        record(
            drive,
            found=[11, 12.125],
            left=["60 N"],
            note=f"{text}\nsecond line",
            by=text[:80],
            at=ago(days=3),
        )
    record(drive, "void", voids=record(drive, found=["19 Hz"]).id, reason="Wrong drive")
    drives.revise(db, drive.id, {"design_power": 200}, "Tester")  # its old check would now be loose
    tag_replacement.replace_tag(db, drive.id, "new", "Tester")
    record(register("Old", SIX_BELTS | {"flat": True, "aramid": False}), "retire")
    for subject in ("drives", "records"):
        file = tmp_path / f"{subject}.{ending}"
        assert run("export", subject, "--out", file)[0] == 0
        assert "0 added, 0 changed" in run("import", subject, file)[1]
        code, output, _ = run("import", subject, file, "--data", tmp_path / "copy")
        assert code == 0
        assert "0 refused. Saved." in output
    with closing(schema.open_database(tmp_path / "copy")) as copy:
        assert everything(copy) == everything(db)


def test_text_never_becomes_a_formula(api, register, record):
    for text in TEXTS:
        record(register(text), "note", note=text)
    for name in ("drives", "records"):
        content = api.get(f"/{name}.csv").data
        cells = [
            cell for row in csv.reader(io.StringIO(content.decode("utf-8-sig"))) for cell in row
        ]
        assert content.startswith(b"\xef\xbb\xbf")
        assert f"'{HOSTILE}" in cells
        assert [cell for cell in cells if cell.startswith(tuple("=+-@"))] == []
        cells = [
            cell
            for row in openpyxl.load_workbook(io.BytesIO(api.get(f"/{name}.xlsx").data)).active
            for cell in row
        ]
        assert HOSTILE in [cell.value for cell in cells]
        assert {cell.data_type for cell in cells} <= {"s", "n", "d"}


@pytest.mark.parametrize(
    ("query", "notes"),
    [
        ("", "abcd"),
        ("site=south", "cd"),
        ("drive=pump+1", "ab"),
        ("person=night+crew", "b"),
        ("kind=note", "d"),
        ("verdict=loose", "a"),
        ("from=2025-03-02&to=2025-03-02", "bc"),
        ("site=South&kind=check", "c"),
    ],
)
def test_an_export_uses_the_same_filter_as_the_page(api, register, record, query, notes):
    north, south = register(), register("Fan", site="South")
    record(north, found=[9], left=[12], note="~a", at="2025-03-01T23:59-06:00")
    record(north, found=[12], note="~b", at="2025-03-02T00:00-06:00", by="Night crew")
    record(south, found=[12], note="~c", at="2025-03-02T23:59-06:00")
    record(south, "note", note="~d", at="2025-03-03T00:00-06:00")
    for path in ("/records", "/records.csv"):
        text = api.get(f"{path}?{query}").text
        assert "".join(note for note in "abcd" if f"~{note}" in text) == notes


def test_a_voided_check_stays_voided_when_exported_without_its_void(
    db, api, register, record, run, tmp_path
):
    drive = register()
    record(drive, "void", voids=record(drive, found=[5]).id, reason="Wrong drive")
    for subject, query in (("drives", ""), ("records", "kind=check")):
        (tmp_path / "file.csv").write_bytes(api.get(f"/{subject}.csv?{query}").data)
        run("import", subject, tmp_path / "file.csv", "--data", tmp_path / "copy")
    with closing(schema.open_database(tmp_path / "copy")) as copy:
        assert (
            record_search.page(copy, record_search.Filter(kind="check"))
            .items[0]
            .record.voided.reason
            == "Wrong drive"
        )


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_the_templates_import_as_they_are(api, run, tmp_path, ending):
    for subject in ("drives", "records"):
        (tmp_path / "file").write_bytes(api.get(f"/import/template-{subject}.{ending}").data)
        assert (
            "2 added, 0 changed, 0 unchanged, 0 refused. Saved."
            in run("import", subject, tmp_path / "file")[1]
        )


def test_a_failed_export_says_why_and_keeps_the_earlier_file(run, register, tmp_path, monkeypatch):
    register()
    (tmp_path / "out.xlsx").write_text("earlier")
    monkeypatch.setattr(xlsx_export, "EXCEL_ROWS", 1)
    code, _, errors = run("export", "drives", "--out", tmp_path / "out.xlsx")
    assert code == 2
    assert "export CSV" in errors
    assert (tmp_path / "out.xlsx").read_text() == "earlier"


def test_long_imports_and_exports_show_progress(register, run, tmp_path, monkeypatch):
    monkeypatch.setattr(progress, "PRINT_EVERY", 0)
    for name in "ABCD":
        register(name)
    assert "50% of 4 rows" in run("export", "drives", "--out", tmp_path / "drives.xlsx")[2]
    assert "0% of 4 rows" in run("import", "drives", tmp_path / "drives.xlsx")[2]
