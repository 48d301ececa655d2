"""What is due (API Spec 1B C.3.b), derived from the whole history each time.

Nothing here reads the time of day, so only recorded work can change a reminder.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from .belt_sets import BeltSet, belt_sets, eats_belts, often_loose
from .checklist import ITEMS
from .history import Clock, Work, in_order

DEFAULT_INTERVAL_DAYS = 90  # our rule; the standard says only "periodic"
DANGER, OUT_OF_RANGE, RUN_IN, DEFECT, PERIODIC = URGENCIES = range(5)


@dataclass(frozen=True)
class Reminder:
    kind: str
    due_at: datetime
    urgency: int  # orders those that are already due
    detail: str = ""
    item: str = ""  # a defect's checklist item
    hour_meter: float | None = None  # what the meter will read when a run-in check is due


@dataclass(frozen=True)
class Standing:
    """All that follows from a drive's history."""

    status: str
    reminders: tuple[Reminder, ...]
    last_check: Work | None
    eats_belts: bool
    often_loose: bool
    run_ins: tuple[str, ...]  # on_time, late or missed, for each that is no longer open


def _faults(ordered: list[Work]) -> Iterator[Reminder]:
    out_of_range = None
    defects: dict[str, datetime] = {}
    for work in ordered:
        if work.outcome in ("loose", "tight"):
            out_of_range = work
        elif work.outcome or work.kind == "install":
            out_of_range = None
        for item in work.passed:
            defects.pop(item, None)
        for item in work.failed:
            defects.setdefault(item, work.at)
    if out_of_range and out_of_range.danger:
        yield Reminder("out_of_range", out_of_range.at, DANGER, "Danger: aramid left tight")
    elif out_of_range:
        yield Reminder(
            "out_of_range", out_of_range.at, OUT_OF_RANGE, f"Left {out_of_range.outcome}"
        )
    for item, since in defects.items():
        yield Reminder("defect", since, DEFECT, ITEMS[item]["fault"], item)


def _run_in(belts: BeltSet, clock: Clock) -> Iterator[Reminder]:
    start = belts.install.hour_meter
    for hours, state in belts.run_in(clock).items():
        if state == "open":
            meter = None if start is None else start + hours
            yield Reminder(f"run_in_{hours}", belts.reaches(clock, hours), RUN_IN, hour_meter=meter)


def standing(
    history: Iterable[Work],
    registered: datetime,
    hours_per_day: float = 24,
    interval_days: int = DEFAULT_INTERVAL_DAYS,
    first_status: str = "in_service",
) -> Standing:
    """Out of service, a drive keeps its faults but nothing falls due. Retired, it has neither."""
    ordered = in_order(history)
    clock, sets = Clock(ordered, hours_per_day), belt_sets(ordered)
    status = clock.status or first_status
    check = next((work for work in reversed(ordered) if work.outcome), None)
    inspection = next((work for work in reversed(ordered) if work.kind == "inspection"), None)
    reminders = [] if status == "retired" else list(_faults(ordered))
    if status == "in_service":
        reminders += _run_in(sets[-1], clock) if sets else ()
        for kind, last in (("tension", check), ("inspection", inspection)):
            due = last.at + timedelta(days=interval_days) if last else registered
            reminders.append(Reminder(kind, due, PERIODIC, "" if last else "Never done"))
    return Standing(
        status=status,
        reminders=tuple(sorted(reminders, key=lambda r: (r.urgency, r.due_at, r.kind, r.item))),
        last_check=check,
        eats_belts=eats_belts(sets, clock),
        often_loose=often_loose(ordered, clock),
        run_ins=tuple(state for s in sets for state in s.run_in(clock).values() if state != "open"),
    )
