"""Formats a site's trends as tables of text, for both the site page and the PDF report."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime

from ..store import settings
from ..store.database import Database
from ..store.queries import trends
from ..store.text_keys import folded
from ..upkeep.aggregates import GRACE
from ..upkeep.belt_sets import median_life
from ..upkeep.checklist import REASONS

PERIODS = {"3": "3 months", "6": "6 months", "12": "12 months", "24": "24 months"}
# Beltcheck's own rule: until this many sets of one make of belt have worn out, the report calls
# that make's belt life only a rough guide.
MIN_WORN_SETS = 5


@dataclass(frozen=True)
class TrendTable:
    title: str
    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    method: str


def _share(counts: Counter[str], these: str, others: str) -> str:
    total = counts[these] + counts[others]
    return f"{counts[these] / total:.0%} of {total:,}" if total else "none"


def _age_at_removal(ages: Counter[float]) -> str:
    return f"{median_life(ages, {}):,.0f} h of {ages.total():,}" if ages else "none"


def _month_row(name: str, counts: Counter[str], removed: Counter[float]) -> list[str]:
    pairs = (("on time", "late"), ("loose", "not loose"), ("run-in on time", "run-in late"))
    return [name, *(_share(counts, *pair) for pair in pairs), _age_at_removal(removed)]


def _by_month(months: Mapping[str, Counter[str]], removed: trends.Ages) -> TrendTable:
    rows = [
        _month_row(f"{date.fromisoformat(f'{month}-01'):%b %Y}", counts, removed[month])
        for month, counts in months.items()
    ]
    totals = sum(months.values(), Counter[str]()), sum(removed.values(), Counter[float]())
    return TrendTable(
        "Checks and belts by month",
        ("Month", "Done on time", "Found loose", "Run-in on time", "Age of sets removed"),
        [_month_row(f"All {len(months)}", *totals), *reversed(rows)],
        f"A routine check is on time within today's interval and {GRACE:.0%}. One that is still"
        " overdue is not counted until it is done. Run-in checks go by the month of the fitting.",
    )


def _life(make: trends.Make | None) -> list[str]:
    if make is None:
        return ["none", ""]
    failed = make.worn_out.total()
    if make.median is None:
        life = f"over {max(make.worn_out + make.unfinished):,.0f} h so far"
    else:
        life = f"{make.median:,.0f} h" + (", from few" if failed < MIN_WORN_SETS else "")
    return [life, f"{failed:,} of {make.sets:,}"]


def _by_make(in_period: Sequence[trends.Make], all_time: Sequence[trends.Make]) -> TrendTable:
    """Show belt life for the period and for all records, since belts often outlast the period."""
    recent = {folded(make.name): make for make in in_period}
    return TrendTable(
        "Belt life by make",
        ("Make", "Fitted in the period", "Sets failed", "All records", "Sets failed"),
        [
            [make.name or "Not recorded", *_life(recent.get(folded(make.name))), *_life(make)]
            for make in all_time
        ],
        "Median life in running hours. Sets that are still on, or came off sound for a change of"
        " plan, speed or design, count for as long as they have run (Kaplan–Meier).",
    )


def _by_reason(reasons: trends.Ages) -> TrendTable:
    most_common = sorted(reasons.items(), key=lambda each: -each[1].total())
    return TrendTable(
        "Why belts came off in the period",
        ("Reason", "Sets", "Median age"),
        [
            [
                REASONS.get(reason, reason) or "Not recorded",
                f"{ages.total():,}",
                f"{median_life(ages, {}):,.0f} h",
            ]
            for reason, ages in most_common
        ],
        "",
    )


def figures(db: Database, site: str, now: datetime, months: int) -> list[TrendTable]:
    by_month = trends.by_month(db, site, now, settings.load(db).zone, months)
    start = min(by_month)
    removed, reasons = trends.removals(db, site, start)
    return [
        _by_month(by_month, removed),
        _by_make(trends.belt_life(db, site, now, start), trends.belt_life(db, site, now)),
        _by_reason(reasons),
    ]
