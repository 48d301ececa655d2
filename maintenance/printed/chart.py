"""Lays out the chart of readings and targets as shapes that the web page and the PDF both draw."""

import math
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime, timedelta, tzinfo

from ..belts import InputError, limits_for
from ..belts.units import fixed
from ..belts.wording import ShownVerdict, verdict_in_words
from ..store.fleet.revisions import Revision
from ..upkeep.service_history import ServiceHistory, means
from .wording import day

WIDTH, HEIGHT = 330, 220
LEFT, RIGHT, TOP, BOTTOM = 38, 322, 30, 196
KEY = (
    "Ring: as found. Square: as left. Green: OK. Amber: loose or uneven. Red: tight."
    " Shaded: target. B: new belts. R: revision."
)
Point = tuple[float, float]
Dot = tuple[float, float, ShownVerdict]


@dataclass
class Chart:
    """The shapes of a chart. The y coordinate increases downward, as in SVG."""

    summary: str
    # Each band is a target range, as x, y, width and height.
    bands: list[tuple[float, float, float, float]] = field(default_factory=list)
    # `rules` holds the y coordinate of each grid line.
    rules: list[float] = field(default_factory=list)
    # Each mark on the chart's time axis is an x coordinate and what happened then: "install" for
    # new belts, or "revision" for an edit to the drive.
    marks: list[tuple[float, str]] = field(default_factory=list)
    # Each label is its x, y, text anchor and text.
    texts: list[tuple[float, float, str, str]] = field(default_factory=list)
    trace: list[Point] = field(default_factory=list)
    found: list[Dot] = field(default_factory=list)
    left: list[Dot] = field(default_factory=list)


def _ticks(low: float, high: float) -> list[float]:
    """Return round axis values that cover the range from `low` to `high`.

    >>> _ticks(8.2, 21.3)
    [5, 10, 15, 20, 25]
    """
    rough = max(high - low, high / 1000) / 5
    step = next(s for n in (1, 2, 5, 10) if (s := n * 10 ** math.floor(math.log10(rough))) >= rough)
    return [n * step for n in range(math.floor(low / step - 0.1), math.ceil(high / step + 0.1) + 1)]


def chart_of(
    service: ServiceHistory, revisions: list[Revision], now: datetime, zone: tzinfo
) -> Chart | None:
    """Build a drive's chart, or return None if it has no readings. Voided readings are omitted."""
    if (limits := service.limits) is None:
        return None
    all_means = [(record, means(record, limits)) for record in reversed(service.records)]
    points = [(record, pair) for record, pair in all_means if pair != (None, None)]
    if not points:
        return None
    installs = [r.at for r in service.records if r.content.kind == "install" and not r.voided]
    first, last = min([points[0][0].at, *installs]), max(now, points[-1][0].at)
    margin = max((last - first) * 0.03, timedelta(hours=12))
    start, end = first - margin, last + margin
    bands = []
    begins = [start, *(max(revision.at, start) for revision in revisions[1:]), end]
    for revision, since, until in zip(revisions, begins, begins[1:], strict=False):
        # Draw no target range for a revision of the drive that had no target in the chart's
        # measure, such as frequency.
        with suppress(InputError):
            band = limits_for(revision.targets, limits.measure, limits.units)
            bands += [(since, until, band.low, band.high)] if until > since else []
    values = [value for _, pair in points for value in pair if value is not None]
    values += [value for band in bands for value in band[2:]]
    ticks = [tick for tick in _ticks(min(values), max(values)) if tick >= 0]

    def x(moment: datetime) -> float:
        return round(LEFT + (RIGHT - LEFT) * ((moment - start) / (end - start)), 1)

    def y(value: float) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * (value - ticks[0]) / (ticks[-1] - ticks[0]), 1)

    chart = Chart(
        f"{len(points)} checks from {day(first, zone)} to {day(points[-1][0].at, zone)}, against a"
        f" target that is now {limits.in_words()}"
    )
    chart.bands = [
        (x(since), y(high), x(until) - x(since), y(low) - y(high))
        for since, until, low, high in bands
    ]
    chart.rules = [y(tick) for tick in ticks]
    chart.texts = [(LEFT - 4, y(tick) + 4, "end", fixed(tick, 2)) for tick in ticks]
    chart.texts += [
        (LEFT - 4, 14, "end", limits.unit),
        (LEFT, HEIGHT - 7, "start", day(first, zone)),
        (RIGHT, HEIGHT - 7, "end", day(last, zone)),
    ]
    for at in installs:
        chart.marks.append((x(at), "install"))
        chart.texts.append((x(at), TOP - 4, "middle", "B"))
    for revision in (revision for revision in revisions[1:] if revision.at > start):
        chart.marks.append((x(revision.at), "revision"))
        chart.texts.append((x(revision.at), TOP - 17, "middle", "R"))
    for record, pair in points:
        sides = zip(pair, record.content.shown_verdicts, (chart.found, chart.left), strict=True)
        for value, shown, dots in sides:
            if value is not None and shown:
                chart.trace.append((x(record.at), y(value)))
                dots.append((*chart.trace[-1], verdict_in_words(shown)))
    return chart
