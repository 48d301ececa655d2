"""Builds a site's PDFs: a report of open work and trends, and a checklist of drives to visit."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime, tzinfo
from itertools import islice
from typing import Any

from reportlab.platypus import Flowable, PageBreak

from ..belts import InputError
from ..belts.tension.limits import headline, limits_for
from ..belts.tension.verdict import for_new_belts
from ..store import settings
from ..store.database import Database
from ..store.fleet import drives
from ..store.fleet.drives import StoredDrive
from ..store.queries import drive_search, due
from ..store.queries.drive_search import SOON, Choice
from ..upkeep.checklist import CHECKLIST, REMINDERS
from . import trends
from .document import Row, as_pdf, heading, section
from .report import drive_pages
from .wording import day

MOST_DRIVES = 500
_LOCK_OUT = "{lock_out} On a beam pumping unit: {beam_lock_out}".format_map(CHECKLIST)
# These row limits and this font size keep the summary to one page.
_MOST_LISTED, _MOST_MONTHS, _MOST_OTHER, _SMALL = 10, 13, 4, 7.5


def _chosen_drives(db: Database, choice: Choice, alternative: str) -> list[StoredDrive]:
    chosen = list(islice(drive_search.each(db, choice), MOST_DRIVES + 1))
    if not 1 <= len(chosen) <= MOST_DRIVES:
        raise InputError.on(
            "site", f"This takes 1 to {MOST_DRIVES} drives. Choose one site, or {alternative}."
        )
    return chosen


def _reminder_text(reminder: Mapping[str, Any]) -> str:
    return ": ".join(filter(None, (REMINDERS[reminder["kind"]], reminder["detail"])))


def _truncated(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most - 1]}…"


def _jobs_by_drive(db: Database, choice: Choice) -> list[list[Mapping[str, Any]]]:
    """Group the overdue reminders by drive, with the most urgent drive first."""
    jobs: dict[str, list[Mapping[str, Any]]] = {}
    for job in due.page(db, choice.now, choice.site, limit=10 * _MOST_LISTED).items:
        if job["overdue"]:
            jobs.setdefault(job["drive_id"], []).append(job)
    return list(jobs.values())


def _attention(db: Database, choice: Choice, zone: tzinfo) -> Iterator[Flowable]:
    counts, by_drive = drive_search.counts(db, choice), _jobs_by_drive(db, choice)
    states = (f"{drive_search.STATE_NAMES[s]}: {counts[s]:,}." for s in drive_search.COUNTED)
    yield Row([f"Drives, less the retired: {counts['drives']:,}. {' '.join(states)}"], ruled=False)
    rows = [
        (
            _truncated(
                ", ".join(filter(None, (first["name"], "" if choice.site else first["site"]))), 40
            ),
            _truncated("; ".join(map(_reminder_text, (first, *others))), 62),
            day(datetime.fromisoformat(first["due_at"]), zone),
        )
        for first, *others in by_drive[:_MOST_LISTED]
    ]
    yield from section(
        "Needs attention" + f": the {_MOST_LISTED} most urgent" * (len(by_drive) > _MOST_LISTED),
        rows or [("Nothing is overdue or at fault.", "", "")],
        (0.35, 0.52, 0.13),
        ("Drive", "What", "Since"),
        _SMALL,
    )


def _trends(db: Database, choice: Choice, months: int) -> Iterator[Flowable]:
    tables = trends.figures(db, choice.site, choice.now, months)
    for table, most in zip(tables, (_MOST_MONTHS, _MOST_OTHER, _MOST_OTHER), strict=True):
        rows = [[_truncated(cell, 22) for cell in row] for row in table.rows[:most]]
        shown = f": {most} of {len(table.rows)} rows" if len(table.rows) > most else ""
        shares = [1 / len(table.headers)] * len(table.headers)
        yield from section(table.title + shown, rows, shares, table.headers, _SMALL)
        if rows and table.method:
            yield Row([table.method], size=7, ruled=False)


def site_report(db: Database, site: str, now: datetime, months: int, with_drives: bool) -> bytes:
    title, zone = f"Service report: {site or 'all sites'}", settings.load(db).zone

    def story() -> Iterator[Flowable]:
        chosen = (
            _chosen_drives(db, Choice(now, site, state="all"), "leave out their pages")
            if with_drives
            else []
        )
        yield heading(_truncated(title, 50))
        yield from _attention(db, Choice(now, site), zone)
        yield from _trends(db, Choice(now, site), months)
        for drive in chosen:
            yield PageBreak()
            yield from drive_pages(db, drive, now, zone)

    return as_pdf(db, title, story(), now)


def _to_do(db: Database, drive: StoredDrive, now: datetime) -> list[str]:
    reminders = drives.reminders_of(db, drive.id)
    return [
        _reminder_text(r) for r in reminders if datetime.fromisoformat(r["due_at"]) <= now + SOON
    ]


def _round_row(drive: StoredDrive, jobs: Sequence[str], with_site: bool) -> list[str]:
    targets, fields = drive.revision.targets, drive.revision.fields
    belts = " × ".join(str(part) for part in (targets.marking, fields.get("belts")) if part)
    who = (drive.name, with_site and drive.site, f"{drive.tag}  {belts}", fields.get("notes"))
    if targets.needs:
        lines = [
            "Not measured yet. Write down:",
            "driver ______  driven ______",
            "centers ______  rpm ______",
            "power ______",
        ]
    else:
        limits = limits_for(targets)
        lines = [*headline(targets), *for_new_belts(limits, aramid=targets.aramid)]
        lines += ["Aramid: never above the maximum"] * targets.aramid
        lines += ["Too light to trust: do not loosen"] * limits.too_light
    blanks = "\nFound __________\n\nLeft ____________\n\nBy, date ________"
    return ["\n".join(str(line) for line in who if line), "\n".join(lines), "\n".join(jobs), blanks]


def round_sheet(db: Database, site: str, now: datetime, only_due: bool) -> bytes:
    """Build a paper checklist for areas where phones are not allowed."""
    title = f"Round sheet: {site or 'all sites'}"

    def story() -> Iterator[Flowable]:
        listed = [
            (d, _to_do(db, d, now)) for d in _chosen_drives(db, Choice(now, site), "use the phone")
        ]
        rows = [_round_row(drive, jobs, not site) for drive, jobs in listed if jobs or not only_due]
        yield heading(title)
        yield Row([_LOCK_OUT], ruled=False)
        yield from section(
            "Due within a week" if only_due else "Every drive in use",
            rows or [("Nothing is due.", "", "", "")],
            (0.26, 0.33, 0.21, 0.2),
            ("Drive", "Target", "Due", "Readings"),
        )

    return as_pdf(db, title, story(), now)
