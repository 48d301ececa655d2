"""Span frequency: a plucked span rings like a string."""

import math

from ..drive import Drive
from ..tables import table
from ..units import Hertz, Inches, Pounds, convert
from ..wording import Working
from .targets import Figures


def span_frequency(newtons: float, kg_per_m: float, metres: float) -> Hertz:
    """f = √(T/m) / (2 × span).

    >>> span_frequency(newtons=400, kg_per_m=0.25, metres=1)
    20.0
    """
    return math.sqrt(newtons / kg_per_m) / (2 * metres)


def _tabled_mass(drive: Drive, kind: str) -> float | None:
    """From the `published` or the `estimated` masses, for this construction."""
    masses, section = table("masses")[kind], drive.marking.section
    separate, banded = masses.get(drive.marking.line) or masses.get(
        section and section.twin, (None, None)
    )
    mass: float | None = banded if drive.ribs > 1 else separate
    return mass


def mass_is_estimated(drive: Drive) -> bool:
    return not drive.mass and not _tabled_mass(drive, "published")


def usual_mass(drive: Drive) -> float:
    """kg/m: as published, else estimated. It is 0 for a belt in neither table."""
    return _tabled_mass(drive, "published") or _tabled_mass(drive, "estimated") or 0


def strand_mass(drive: Drive) -> float:
    """kg/m: as given, else the usual."""
    return convert(drive.mass, "mass", "us", "si") if drive.mass else usual_mass(drive)


def frequencies(
    drive: Drive, span: Inches, tensions: tuple[Pounds, Pounds, Pounds], working: Working
) -> Figures:
    """At a strand's least tension, at its most, and at the limit for new belts."""
    least, most, new = tensions
    mass, metres = strand_mass(drive), span * 0.0254
    newtons = convert(least, "force", "us", "si")
    lowest = span_frequency(newtons, mass, metres)
    working.add("hz_min", lowest, "frequency", newtons=newtons, mass=mass, metres=metres)
    return {
        "hz_min": lowest,
        "hz_max": lowest * math.sqrt(most / least),
        "hz_new": lowest * math.sqrt(new / least),
    }
