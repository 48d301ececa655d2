"""Formats records, dates and the tension forecast as text, for the office pages and the PDFs."""

from datetime import datetime, tzinfo

from ..belts.units import fixed
from ..belts.wording import ShownVerdict, verdict_in_words
from ..upkeep import plucked
from ..upkeep.checklist import FLAGS, ITEMS
from ..upkeep.record import Content, Record
from ..upkeep.service_history import Life, ServiceHistory

# A record's printed text shows only these warnings, because its verdict already conveys the others.
_WARNINGS = {
    "unlikely_reading": "Far from the target",
    "mass_estimated": "Judged by an estimated mass",
}


def day(moment: datetime, zone: tzinfo) -> str:
    local = moment.astimezone(zone)
    return f"{local.day} {local:%b %Y}"


def minute(moment: datetime, zone: tzinfo) -> str:
    return f"{day(moment, zone)}, {moment.astimezone(zone):%H:%M}"


def readings_in_words(content: Content) -> list[tuple[str, str, ShownVerdict]]:
    """Return a label, readings and verdict for before ("As found") and after ("As left") the work.

    Either is omitted if no tension reading was taken then.
    """
    names, sides = ("As found", "As left"), (content.found, content.left)
    return [
        (name, f"{', '.join(fixed(r, 2) for r in side)} {content.unit}", verdict_in_words(shown))
        for name, side, shown in zip(names, sides, content.shown_verdicts, strict=True)
        if shown
    ]


def details_in_words(record: Record) -> list[str]:
    """Return one line for each detail of a record other than its readings."""
    content = record.content
    faults = [
        ", ".join(ITEMS[item]["fault"] for item in items)
        for items in (content.failed, content.passed)
    ]
    target = content.limits and content.limits.in_words(new_belts=content.kind == "install")
    lines = [
        *plucked.in_words(content.plucked),
        target and f"Target {target}, revision {record.revision}",
        content.slack_length and f"Slack length {fixed(content.slack_length, 2)}",
        content.hour_meter is not None and f"Hour meter {fixed(content.hour_meter, 1)}",
        content.make and f"Make: {content.make}",
        content.matched is not None and ("Matched set" if content.matched else "Not a matched set"),
        content.reason
        and f"{'Old belts' if content.kind == 'install' else 'Reason'}: {content.reason_in_words}",
        faults[0] and f"Faults: {faults[0]}",
        faults[1] and content.kind == "repair" and f"Repaired: {faults[1]}",
        faults[1] and content.kind == "inspection" and f"Items in order: {len(content.passed)}",
        content.note,
        record.photos and f"Photos: {len(record.photos)}",
        *map(_WARNINGS.get, content.warnings),
        *(FLAGS[flag] for flag in record.flags),
    ]
    return [line for line in lines if line and isinstance(line, str)]


def run_in_words(life: Life) -> str:
    return ", ".join(f"{hours} h {state.replace('_', ' ')}" for hours, state in life.run_in.items())


def outlook_in_words(history: ServiceHistory, zone: tzinfo) -> str | None:
    expected, limits = history.outlook, history.limits
    if expected is None or limits is None:
        return None
    basis = "; ".join(
        f"{day(r.check.at, zone)}, {fixed(r.found, 1)}"
        + (f" left at {fixed(r.left, 1)}" if r.left != r.found else "")
        for r in expected.readings
    )
    return (
        f"These belts should fall below {limits.shown()[0]} {limits.unit} about"
        f" {day(expected.at, zone)}, {expected.hours_left:,.0f} running hours after the last check."
        f" Since run-in they have lost {fixed(expected.loss_per_1000_hours, 2)} {limits.unit} per"
        f" 1,000 hours, over {expected.hours_observed:,.0f} hours and {len(expected.readings)}"
        f" readings: {basis}. This is a straight-line estimate."
    )
