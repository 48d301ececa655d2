"""What is made: standard belt lengths, stock sheaves and their grooves (Appendices A and G)."""

from dataclasses import dataclass

from .sections import Section
from .tables import table
from .units import Inches

LONGEST_5VX = 200  # inches


def series(section: Section) -> tuple[str, int]:
    """The name of the section's length table, and its column there."""
    grooves = ["A", "B", "C", "D"] if section.classical else ["3V", "5V", "8V"]
    name = "classical" if section.classical else "narrow"
    return f"metric {name}" if section.metric else name, 1 + grooves.index(section.groove)


def standard_numbers(section: Section) -> list[int]:
    """The length numbers of Tables 3 to 6, shortest first."""
    name, column = series(section)
    return [row[0] for row in table("design")["length_factor"][name] if row[column]]


def matching_limit(section: Section, number: int) -> Inches | None:
    """The most by which the belts of one set may differ in length (2.8)."""
    if number < standard_numbers(section)[0]:
        return None
    for row in table("design")["matching"][series(section)[0]]:
        if number <= row[0]:
            return float(row[1 + section.aramid]) / (25.4 if section.metric else 1)
    return None


def stock_sheaves(section: Section, strands: int) -> dict[Inches, int]:
    """Each stock diameter, as this section marks it, with the fewest grooves that will do."""
    profile = table("standard")["profiles"][section.groove]
    to_outside = profile.get("over_datum", 0) if section.metric else 0
    return {
        diameter + to_outside: min(count for count in grooves if count >= strands)
        for diameter, *grooves in table("design")["stock"][section.groove]
        if grooves[-1] >= strands
    }


@dataclass(frozen=True)
class Groove:
    angle: int
    angle_tolerance: float
    top_width: Inches | None  # None for a deep A groove, which the standard does not have
    radial_runout: Inches
    axial_runout: Inches


def groove_for(section: Section, marked: Inches, deep: bool) -> Groove:
    """What to gauge a sheave against (A.3). Run-outs are total indicator readings."""
    in_mm = section.metric and section.classical  # Table A-4 is only Table A-2 converted
    rows = table("design")["groove"][section.name.removesuffix("X") if in_mm else section.groove]
    per_inch = 25.4 if in_mm else 1
    _, angle, *widths = next(row for row in rows if marked * per_inch <= row[0] + 1e-6)
    return Groove(
        angle=angle,
        angle_tolerance=0.33 if section.classical else 0.25,
        top_width=widths[deep] and widths[deep] / per_inch,
        radial_runout=0.010 + 0.0005 * max(marked - 10, 0),
        axial_runout=0.005 + 0.001 * max(marked - 5, 0),
    )


def least_idler(section: Section, small: Inches, outside: bool) -> Inches:
    """C.3.o and Table C-1."""
    return (
        max(small * 4 / 3, float(table("design")["outside_idler"][section.groove]))
        if outside
        else small
    )


def is_electric(prime_mover: object) -> bool:
    """A driver is taken for a motor unless it is said to be an engine."""
    return prime_mover not in ("engine", "single_cylinder")


def _nema_entry(column: str, motor_hp: float, rpm: float) -> Inches | None:
    woods = table("woods")
    speeds = [at for at, speed in enumerate(woods["nema_rpm"], 1) if abs(rpm / speed - 1) <= 0.1]
    rows = [row for row in woods[column] if motor_hp <= row[0] * 1.02]  # 30 kW is a 40 hp frame
    least: Inches | None = rows[0][speeds[0]] if rows and speeds and motor_hp >= 0.49 else None
    return least


def nema_minimum(
    motor_hp: float, rpm: float, section: Section | None = None, *, with_margin: bool = False
) -> Inches | None:
    """NEMA's least outside diameter on a 60 Hz motor, for a section's belts or else narrow ones.

    Our rules: a motor within 10% of a column's speed takes that column, and one between two
    ratings takes the larger. Any other motor is not in the table. Past our copy of the column for
    A to D, the narrow column's figure is taken as the datum diameter, or 10% more `with_margin`.

    >>> nema_minimum(40, 1750), nema_minimum(40, 1450)
    (6.0, None)
    """
    narrow = _nema_entry("nema", motor_hp, rpm)
    if not (narrow and section and section.classical):
        return narrow
    datum = _nema_entry("nema_classical", motor_hp, rpm) or narrow * (1.1 if with_margin else 1)
    return datum + float(table("standard")["profiles"][section.groove]["over_datum"])


def may_not_be_made(section: Section, number: int) -> bool:
    """The standard warns that cogged belts do not come in every length. Our rule for 5VX."""
    return section.twin == "5VX" and section.length(number) > LONGEST_5VX + 1
