"""Builds made-up spreadsheet files, and reads back what an import stored."""

import csv
import io
from datetime import date

import openpyxl

from maintenance.store.queries import drive_search, record_search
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


def stored(db):
    return {drive.name: drive for drive in drive_search.each(db, drive_search.Choice(now()))}


def history(db):
    return [listed.record for listed in record_search.each(db, record_search.Filter())]


def fleet(db, *names):
    """Return the named values of every drive, sorted by site and drive name."""
    every = drive_search.each(db, drive_search.Choice(now(), state="all"))
    values = ({"status": drive.status} | drive.revision.values for drive in every)
    return [tuple(each.get(name) for name in names) for each in values]


def lines(*rows):
    return "\n".join(rows).encode()
