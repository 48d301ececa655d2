"""Counts what one drive's history contributes to its site's trends.

The store keeps running sums of these counts, so trends are fast for a fleet of any size.
"""

from collections import Counter
from collections.abc import Iterator
from datetime import datetime, timedelta, tzinfo

from .belt_sets import BeltSet
from .history import RecordSummary
from .operating_hours import Clock

GRACE = 0.1  # Our rule: a check is on time until it is overdue by this share of its interval.
# Our rule: a tension check this soon after another is a follow-up on the same visit.
SAME_VISIT = timedelta(hours=12)

Fact = tuple[str | int | float, ...]
# Each item is a routine tension check and the drive's previous one, or None if it had none.
Checks = list[tuple[RecordSummary, RecordSummary | None]]


def month_of(moment: datetime, zone: tzinfo) -> str:
    local = moment.astimezone(zone)
    return f"{local.year:04}-{local.month:02}"


def _of_checks(checks: Checks, clock: Clock, interval_days: int, zone: tzinfo) -> Iterator[Fact]:
    for record, last in checks:
        if last and record.at - last.at <= SAME_VISIT:
            continue
        month = month_of(record.at, zone)
        if record.found:
            yield "month", month, "loose" if record.found == "loose" else "not loose"
        if last:
            days = clock.between(last.at, record.at) / clock.duty / 24
            yield "month", month, "on time" if days <= interval_days * (1 + GRACE) else "late"


def _two_significant_digits(hours: float) -> int:
    return int(float(f"{hours:.2g}"))


def _of_belts(belts: BeltSet, clock: Clock, is_running: bool, zone: tzinfo) -> Iterator[Fact]:
    make, month = belts.install.make, month_of(belts.install.at, zone)
    for state in belts.run_in(clock).values():
        if state != "open":
            yield "month", month, "run-in on time" if state == "on_time" else "run-in late"
    latest = (belts.replaced_by or (belts.later or [belts.install])[-1]).at
    hours = belts.hours(clock, latest)
    if belts.replaced_by:
        reason, life = belts.replaced_by.reason, _two_significant_digits(hours)
        yield "life", make, reason, life
        yield "fitted", month, make, reason, life
        yield "removed", month_of(latest, zone), reason, life
    elif not is_running:
        yield "stopped", month, make, _two_significant_digits(hours)
    else:
        # Belts in service keep aging, so a stored age would go stale. Instead, store the day on
        # which their age would have been zero at the drive's current hours per day.
        new_on = latest.timestamp() / 86400 - hours / clock.duty / 24
        yield "running", month, make, round(new_on), round(clock.duty * 24, 1)


def count_facts(
    checks: Checks,
    sets: list[BeltSet],
    clock: Clock,
    interval_days: int,
    is_running: bool,
    zone: tzinfo,
) -> Counter[Fact]:
    facts = Counter(_of_checks(checks, clock, interval_days, zone))
    facts.update(fact for belts in sets for fact in _of_belts(belts, clock, is_running, zone))
    return facts
