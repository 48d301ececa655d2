"""The power that a belt outside API Spec 1B can carry, by the ANSI/RMA formulas.

In them d is the small sheave's pitch diameter, and r its speed in thousands of rpm.
"""

import math
from dataclasses import dataclass

from ..drive import Drive
from ..geometry import RIM_SPEED_LIMIT, Layout, arc_factor
from ..tables import interpolate, table
from ..units import figure
from ..wording import InputError
from .api_rating import Rating
from .rma_belts import Belt, pitch_diameters, teeth_on


@dataclass(frozen=True)
class Running:
    """A belt on its drive."""

    belt: Belt
    drive: Drive
    layout: Layout
    d: float
    r: float
    speed_ratio: float

    @property
    def speed(self) -> float:
        """In ft/min."""
        return self.d * self.r * 1000 / 3.82

    @property
    def teeth_in_mesh(self) -> int:
        return int(teeth_on(self.belt, self.d) * self.layout.arc / 360 + 1e-9)

    def lacks(self, what: str) -> InputError:
        return InputError.on("belt", f"{self.belt.source} has no {what}.")

    def length_factor(self, looked_up_by: float) -> float:
        tables, section = self.belt.tables, self.belt.section
        column = 1 + list(tables["sections"]).index(section)
        factor = interpolate(tables["length_factor"], looked_up_by, column)
        if factor is None:
            raise self.lacks(f"length factor for {section} belts of this length")
        return factor


def _light_duty(on: Running) -> Rating:
    """It has no factor for arc or length: the service factor allows for them."""
    (k1, k2, k3), (shortest, longest) = on.belt.constants["k"], on.belt.constants["lengths"]
    if not shortest <= on.belt.length <= longest:
        raise on.lacks(f"{on.belt.section} belt outside {shortest} to {longest} in")
    basic = on.r * (k1 * on.d**0.91 / on.r**0.09 - k2 - k3 * on.r**2 * on.d**3)
    return Rating(basic, 0, {}, on.belt.source)


def _with_ratio_and_length(on: Running, arc: float) -> Rating:
    """IP-25 and IP-26 share one form."""
    k1, k2, k3 = on.belt.constants["k"]
    dr, ratio = on.d * on.r, round(on.speed_ratio, 2)
    k_sr = next(k for most, k in table("rma")["speed_ratio"] if ratio <= most)
    basic = dr * (k1 / dr**0.09 - k2 / on.d - k3 * dr**2)
    factors = {"arc": arc, "length": on.length_factor(on.belt.length * 10)}
    return Rating(basic, k2 * on.r * (1 - 1 / k_sr), factors, on.belt.source)


def _ribbed(on: Running) -> Rating:
    """For one rib. A layout is refused before it can leave the table of arcs."""
    arc = interpolate(on.belt.tables["arc_factor"], on.layout.wrap_ratio)
    return _with_ratio_and_length(on, arc or 0)


def _variable_speed(on: Running) -> Rating:
    if on.belt.constants["k"] is None:
        raise InputError.on("belt", f"Our copy of IP-25 has lost {on.belt.section}'s formula.")
    return _with_ratio_and_length(on, arc_factor(on.layout.wrap_ratio, flat=False))


def synchronous_widths(on: Running) -> dict[str, Rating]:
    """The rating of each standard width, narrowest first. MXL is rated by torque, in lbf·in."""
    constants, source, dr = on.belt.constants, on.belt.source, on.d * on.r
    mesh = {"teeth in mesh": min(on.teeth_in_mesh - 1, 5) / 5}
    if "torque" in constants:
        return {
            width: Rating(dr * (k1 - k2 * on.d**2) * 1000 / 63_025, 0, mesh, source)
            for width, (k1, k2) in constants["torque"].items()
        }
    k1, k2 = constants["k"]
    return {
        width: Rating(dr * (k1 - k2 * dr**2), 0, {"width": factor} | mesh, source)
        for width, factor in constants["widths"].items()
    }


def _synchronous(on: Running) -> Rating:
    if on.speed > RIM_SPEED_LIMIT:
        raise on.lacks(f"rating above {RIM_SPEED_LIMIT} ft/min")
    if on.teeth_in_mesh < 2:
        raise on.lacks("rating with fewer than two teeth in mesh")
    widths = synchronous_widths(on)
    if on.belt.width not in widths:
        raise on.lacks(f"{on.belt.section} belt of width {on.belt.width}, only {', '.join(widths)}")
    return widths[on.belt.width]


def _double_v(on: Running) -> Rating:
    """IP-21 gives the tension allowed on the tight side. Part of it pulls: (R − 1)/R."""
    tables, (k1, k2, k3, k4) = on.belt.tables, on.belt.constants["k"]
    slowest, fastest = tables["speeds"]
    if not slowest <= on.speed <= fastest:
        raise on.lacks(f"rating outside {slowest} to {fastest} ft/min")
    s = on.speed / 1000
    tight_side = k1 - k2 / on.d - k3 * s**2 - k4 * math.log10(s)
    sheaves = 2 if on.drive.idler == "none" else 3
    factors = {
        "arc": 1 / (interpolate(tables["tension_ratio"], on.layout.arc) or math.inf),
        "length and flexing": on.length_factor(on.belt.length / sheaves),
    }
    return Rating(tight_side * s / 33, 0, factors, on.belt.source)


_FORMULAS = {
    "light duty": _light_duty,
    "V-ribbed": _ribbed,
    "synchronous": _synchronous,
    "variable speed": _variable_speed,
    "double-V": _double_v,
}


def running(belt: Belt, drive: Drive, layout: Layout) -> Running:
    (rpm,) = drive.need("rpm")
    driver, driven = pitch_diameters(belt, drive, layout)
    small, large = sorted((driver, driven))
    return Running(belt, drive, layout, small, rpm * driver / small / 1000, large / small)


def rate(on: Running) -> Rating:
    """Raises InputError outside the formula's range."""
    if on.drive.flat:
        raise on.lacks("factor for a flat pulley")
    rating = _FORMULAS[on.belt.family](on)
    if min(rating.basic, rating.per_belt) <= 0:
        raise on.lacks(f"rating on a {figure(on.d)} in sheave at {figure(on.r * 1000)} rpm")
    return rating
