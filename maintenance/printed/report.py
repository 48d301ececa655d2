"""Builds the PDF service report for one drive, with its full history."""

from collections.abc import Iterator
from datetime import datetime, tzinfo

from reportlab.lib import colors
from reportlab.platypus import Flowable, Spacer

from ..belts.tension.limits import headline
from ..store import settings
from ..store.database import Database
from ..store.fleet import drives, revisions
from ..store.fleet.drives import StoredDrive
from ..upkeep.checklist import KINDS, REMINDERS
from ..upkeep.history import STATUSES
from ..upkeep.record import Record
from ..upkeep.reminders import OUT_OF_RANGE, color_of
from . import chart, pdf_text
from .document import COLORS, Row, as_pdf, heading, section
from .wording import (
    day,
    details_in_words,
    minute,
    outlook_in_words,
    readings_in_words,
    run_in_words,
)


class _Chart(Flowable):
    def __init__(self, shapes: chart.Chart) -> None:
        super().__init__()
        self.shapes, self.width, self.height = shapes, chart.WIDTH * 1.4, chart.HEIGHT * 0.9

    def draw(self) -> None:
        canvas, shapes = self.canv, self.shapes

        def at(x: float, y: float) -> tuple[float, float]:
            return x * 1.4, self.height - y * 0.9

        canvas.setFillColor(colors.HexColor("#cfe8d4"))
        for x, y, width, height in shapes.bands:
            canvas.rect(*at(x, y + height), width * 1.4, height * 0.9, stroke=0, fill=1)
        canvas.setLineWidth(0.4)
        canvas.setStrokeGray(0.7)
        for y in shapes.rules:
            canvas.line(*at(chart.LEFT, y), *at(chart.RIGHT, y))
        canvas.setStrokeGray(0)
        for x, kind in shapes.marks:
            canvas.setDash([] if kind == "install" else [3, 3])
            canvas.line(*at(x, chart.TOP), *at(x, chart.BOTTOM))
        canvas.setDash([])
        canvas.setLineWidth(0.9)
        for start, end in zip(shapes.trace, shapes.trace[1:], strict=False):
            canvas.line(*at(*start), *at(*end))
        canvas.setFillGray(1)
        canvas.setLineWidth(1.5)
        for x, y, verdict in shapes.found:
            canvas.setStrokeColor(COLORS[verdict.color])
            canvas.circle(*at(x, y), 3, fill=1)
        for x, y, verdict in shapes.left:
            canvas.setFillColor(COLORS[verdict.color])
            canvas.rect(at(x, y)[0] - 3, at(x, y)[1] - 3, 6, 6, stroke=0, fill=1)
        canvas.setFillGray(0)
        for x, y, anchor, text in shapes.texts:
            shift = pdf_text.width(text, 8) * {"start": 0, "middle": 0.5, "end": 1}[anchor]
            pdf_text.draw(canvas, at(x, y)[0] - shift, at(x, y)[1], text, 8)


def _readings(record: Record) -> dict[str, str]:
    """Map the as-found and as-left lines of a record to their colors."""
    return {
        f"{side} {values}: {verdict.word}": verdict.color
        for side, values, verdict in readings_in_words(record.content)
    }


def _record_row(record: Record, zone: tzinfo) -> list[str]:
    details = [*_readings(record), *details_in_words(record)]
    if record.claimed_at != record.at:
        details.append(f"The phone said {minute(record.claimed_at, zone)}")
    if record.voids:
        details.insert(0, f"Voids record {record.voids[:8]}")
    if record.voided:
        details.insert(
            0,
            f"VOIDED by {record.voided.by}, {minute(record.voided.at, zone)}:"
            f" {record.voided.reason}",
        )
    when = f"{minute(record.at, zone)}\nreceived {day(record.received_at, zone)}"
    return [when, f"{KINDS[record.content.kind]}\n{record.id[:8]}", record.by, "\n".join(details)]


def drive_pages(
    db: Database, drive: StoredDrive, now: datetime, zone: tzinfo
) -> Iterator[Flowable]:
    revision, targets = drive.revision, drive.revision.targets
    service, every_revision = drives.history_of(db, drive, now), revisions.all_of(db, drive.id)
    yield heading(drive.name)
    identity = (
        drive.site,
        f"Tag {drive.tag}",
        STATUSES[drive.status],
        f"Revision {revision.number}",
    )
    yield Row([" · ".join(filter(None, identity))], ruled=False)
    yield Row([". ".join(headline(targets))], size=12, ruled=False)
    facts = [("Belts", targets.belts_in_words), ("Method", targets.source)]
    facts += revisions.in_words(revision)
    yield from section(
        "Drive", facts + [("Warning", warning.message) for warning in targets.warnings], (0.3, 0.7)
    )
    steps = revisions.working(db, drive.id, revision.number)
    yield from section(
        "Working", [(step.clause, step.title, step.text) for step in steps], (0.15, 0.27, 0.58)
    )
    reminders = drives.reminders_of(db, drive.id)
    due = [
        (REMINDERS[r["kind"]], day(datetime.fromisoformat(r["due_at"]), zone), r["detail"])
        for r in reminders
    ]
    faults = {r["detail"]: color_of(r) for r in reminders if r["urgency"] <= OUT_OF_RANGE}
    yield from section("Open reminders", due, (0.3, 0.2, 0.5), colors=faults)
    if shapes := chart.chart_of(service, every_revision, now, zone):
        yield from (
            Spacer(0, 10),
            Row(["Readings"], size=12, bold=True),
            _Chart(shapes),
            Row([chart.KEY], size=8, ruled=False),
        )
    outlook = outlook_in_words(service, zone)
    yield from section("Outlook", [[outlook]] if outlook else [])
    lives = [
        (
            day(s.fitted, zone),
            day(s.removed, zone) if s.removed else "still on",
            f"{s.hours:,.0f}",
            s.make,
            s.reason,
            run_in_words(s),
        )
        for s in service.lives
    ]
    yield from section(
        "Belt sets",
        lives,
        (0.14, 0.14, 0.1, 0.17, 0.2, 0.25),
        ("Fitted", "Removed", "Hours", "Make", "Why", "Run-in checks"),
    )
    log = [
        (
            str(r.number),
            minute(r.at, zone),
            r.by,
            "\n".join([*(entry["changes"] or ["Registered"]), ". ".join(headline(r.targets))]),
        )
        for r, entry in zip(every_revision, revisions.log(every_revision), strict=True)
    ]
    yield from section("Revisions", log, (0.06, 0.2, 0.18, 0.56))
    records = [_record_row(record, zone) for record in service.records] or [
        ["None yet", "", "", ""]
    ]
    yield from section(
        "Records, newest first",
        records,
        (0.21, 0.17, 0.17, 0.45),
        ("When", "What", "Who", "Details"),
        colors={line: color for r in service.records for line, color in _readings(r).items()},
    )


def drive_report(db: Database, drive: StoredDrive, now: datetime) -> bytes:
    pages = drive_pages(db, drive, now, settings.load(db).zone)
    return as_pdf(db, f"Service report: {drive.name}", pages, now)
