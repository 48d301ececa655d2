"""Readings against limits: loose, ok or tight, and what to do about it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from .quantities import measure_of, read_quantity
from .targets import Targets
from .units import Units, convert, fixed, show_deflection, unit_name
from .wording import Notice, notice, refusal, say

MEASURES = {"force": "Force", "frequency": "Frequency", "length": "Length"}
MOST_READINGS = 40
_ROUNDING = 1e-9  # so that converting units can never change a verdict


@dataclass(frozen=True)
class Limits:
    """The range for one kind of reading, in the units that the readings are in."""

    measure: str
    units: Units
    low: float
    high: float
    new: float  # the highest while belts are being installed

    @property
    def unit(self) -> str:
        return unit_name(self.measure, self.units)

    def shown(self, new_belts: bool = False) -> tuple[str, str]:
        """Both ends rounded inward, so that a reading equal to either is in range.

        >>> Limits("force", "us", 10.6407, 15.4611, 21.2814).shown()
        ('10.7', '15.4')
        """
        high = self.new if new_belts else self.high
        fewest = 2 if self.unit == "in" else 0 if self.low >= 100 else 1
        for places in range(fewest, 7):
            scale = 10**places
            ends = (
                math.ceil(self.low * scale * (1 - _ROUNDING / 2)) / scale,
                math.floor(high * scale * (1 + _ROUNDING / 2)) / scale,
            )
            if ends[1] - ends[0] >= 0.7 * (high - self.low):
                break
        return fixed(ends[0], places), fixed(ends[1], places)

    def in_words(self, new_belts: bool = False) -> str:
        return f"{'–'.join(self.shown(new_belts))} {self.unit}"


@dataclass(frozen=True)
class Judgement:
    mean: float
    verdict: str  # loose, ok or tight
    action: str
    warnings: tuple[Notice, ...]


def limits_for(
    targets: Targets,
    measure: str | None = None,
    units: Units | None = None,
    slack_length: float | None = None,
) -> Limits:
    """The limits for a measure. A band taped again at `slack_length` moves its range with it."""
    measure, units = measure or targets.measure, units or targets.units
    ends = {
        "force": (targets.gauge_min, targets.gauge_max, targets.gauge_new),
        "frequency": (targets.hz_min, targets.hz_max, targets.hz_new),
        "length": (targets.length_min, targets.length_max, targets.length_max),
    }[measure]
    scale = convert(1, measure, "us", units)
    if measure == "length" and slack_length and targets.slack_length:
        scale = slack_length / targets.slack_length
    values = [end * scale for end in ends if end is not None]
    if not values:
        raise refusal("measure", "no_measure", unit=unit_name(measure, units))
    return Limits(measure, units, *values)


def headline(targets: Targets) -> tuple[str, str]:
    """The two lines that a label carries: how far to push or pull, and what to read.

    >>> from maintenance.belts import calculate
    >>> headline(calculate(belt="4/C210", driver=12, driven=44, center=60.5, rpm=1120,
    ...                    peak_torque=228000, spm=9))
    ('Deflect 0.91 in (29/32)', 'Gauge 20.6–30.3 lbf, whole band of 4')
    """
    words = limits_for(targets).in_words()
    if targets.deflection:
        band = f", whole band of {targets.ribs}" if targets.ribs > 1 else ""
        return (
            f"Deflect {show_deflection(targets.deflection, targets.units)}",
            f"Gauge {words}{band}",
        )
    if targets.slack_length:
        slack = fixed(convert(targets.slack_length, "length", "us", targets.units), 2)
        return f"From slack {slack} {unit_name('length', targets.units)}", f"Pull to {words}"
    return "Pluck the span", f"Meter {words}"


def measure_among(field: str, typed: Sequence[object]) -> str | None:
    """The measure that readings name by their own units, as 14 Hz does."""
    named = {measure_of(reading) for reading in typed[:MOST_READINGS]} - {None}
    if len(named) > 1:
        raise refusal(field, "mixed_measure")
    return next(iter(named), None)


def read_readings(field: str, typed: Sequence[object], measure: str, units: Units) -> list[float]:
    if len(typed) > MOST_READINGS:
        raise refusal(field, "too_many", limit=MOST_READINGS)
    return [read_quantity(field, reading, units, measure) for reading in typed]


def _is_unlikely(reading: float, limits: Limits) -> bool:
    """Our rule for a slip of the thumb. A band stretches by a few per cent at most."""
    if limits.measure == "length":
        return not 0.95 * limits.low <= reading <= 1.05 * limits.new
    return not limits.low / 3 <= reading <= 3 * limits.new


def assess(
    readings: Sequence[float], limits: Limits, aramid: bool, new_belts: bool
) -> tuple[float, str, list[str]]:
    """The mean, the verdict on it (D.2.d), and the codes of any warnings."""
    low = limits.low * (1 - _ROUNDING)
    high = (limits.new if new_belts else limits.high) * (1 + _ROUNDING)
    mean = sum(readings) / len(readings)
    verdict = "loose" if mean < low else "tight" if mean > high else "ok"
    raised = {
        "aramid_overtension": aramid and verdict == "tight",
        "uneven_belts": verdict == "ok" and (min(readings) < low or max(readings) > high),
        "unlikely_reading": any(_is_unlikely(reading, limits) for reading in readings),
    }
    return mean, verdict, [code for code, holds in raised.items() if holds]


def judge(
    readings: Sequence[float], limits: Limits, aramid: bool = False, new_belts: bool = False
) -> Judgement:
    """The verdict, with what to do about it.

    >>> judge([9, 10], Limits("force", "us", 10.6, 15.5, 21.3)).action
    'Tighten to just above 10.6 lbf, then measure again.'
    """
    mean, verdict, codes = assess(readings, limits, aramid, new_belts)
    action = "ok_uneven" if "uneven_belts" in codes else f"{verdict}_new" if new_belts else verdict
    least, most = (f"{end} {limits.unit}" for end in limits.shown(new_belts))
    return Judgement(mean, verdict, say(action, low=least, high=most), tuple(map(notice, codes)))
