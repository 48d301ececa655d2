"""The three methods of Carlisle's V-Belt Tensioning: formula, average table and elongation."""

from .appendix_d import deflection_force, stiffness, tension_at
from .drive import Drive
from .frequency import frequencies
from .geometry import Layout
from .tables import interpolate, neighbours, table
from .targets import Figures
from .units import FeetPerMinute, Horsepower, Pounds, figure, show
from .wording import InputError, Working

_BAND_COLUMNS = {"B": "BP", "C": "CP", "D": "DP", "3VX": "3V", "5VX": "5V", "8VX": "8V"}


def arc_correction(arc: float) -> float:
    """G, which reproduces column N of Table 29.

    >>> arc_correction(180)
    1.0
    """
    return float(1.25 * (1 - 5 ** (-arc / 180)))


def tension_factor(arc: float) -> float:
    """K of Table 29.

    >>> round(tension_factor(156.926), 3)
    27.257
    """
    return 16.5 * (2.5 - arc_correction(arc)) / arc_correction(arc)


def belt_line(drive: Drive) -> str:
    """Carlisle's name for the belt. Its tables are for ordinary cord on grooved sheaves."""
    if drive.section.aramid:
        cause = "Carlisle's tables are not for aramid cord. Use Appendix D or the maker's figures."
        raise InputError.on("method", cause)
    if drive.flat:
        raise InputError.on(
            "method", "Carlisle's tables are not for V-flat drives. Use Appendix D."
        )
    return drive.marking.line if drive.marking.line.endswith("P") else drive.section.twin


def _unlisted(drive: Drive, number: int) -> InputError:
    kind = "bands" if drive.ribs > 1 else "belts"
    cause = f"Carlisle's Table {number} has no {belt_line(drive)} {kind}. Use Appendix D."
    return InputError.on("method", cause)


def _strand_tension(drive: Drive, layout: Layout, power: Horsepower, working: Working) -> Pounds:
    line, number = belt_line(drive), 32 if drive.ribs > 1 else 31
    column = _BAND_COLUMNS.get(line, line) if drive.ribs > 1 else line
    constant: float | None = table("carlisle")[f"table_{number}"].get(column)
    if constant is None:
        raise _unlisted(drive, number)
    (rpm,) = drive.need("rpm")
    s = 0.262 * layout.driver.marked * rpm / 1000
    if not 0.5 <= s <= 7:
        ends = " to ".join(show(speed, "speed", drive.units) for speed in (500, 7000))
        found = show(1000 * s, "speed", drive.units)
        raise InputError.on(
            "rpm", f"Carlisle's Table {number} covers {ends}; this belt runs at {found}."
        )
    if layout.arc < 101:
        cause = (
            f"Carlisle's Table 29 ends at 101° of contact; this drive has {figure(layout.arc)}°."
        )
        raise InputError.on("center", cause)
    formula = f"0.262 × {figure(layout.driver.marked)} in × {figure(rpm)} rpm / 1000"
    working.write("Carlisle step 3", "Speed S", formula, s, "number")
    k = tension_factor(layout.arc)
    working.write(
        "Carlisle Table 29", "Factor K", f"at an arc of {figure(layout.arc)}°", k, "number"
    )
    tension = power * k / (drive.strands * s) + constant * s**2
    formula = (
        f"{figure(power)} × {k:.3f}/({drive.strands} × {figure(s)}) + {constant} × {figure(s)}²"
    )
    return working.write(
        f"Carlisle step 3, Table {number}",
        "Static tension T, per strand",
        formula,
        tension,
        "force",
    )


def y_constant(drive: Drive) -> float:
    """Y of Table 30. Our rule: it has no plain D or 3V band, so those take DP and 3VX."""
    line = belt_line(drive)
    return float(table("carlisle")["table_30"][{"D": "DP", "3V": "3VX"}.get(line, line)])


def formula(
    drive: Drive, layout: Layout, _speed: FeetPerMinute, power: Horsepower, working: Working
) -> Figures:
    tension = _strand_tension(drive, layout, power, working)
    y = stiffness(y_constant(drive), drive, layout)
    shared = "× span/length for one belt or band" if drive.belts == 1 else "for the belt"
    working.write("Carlisle Table 30", "Belt stiffness Y", f"Y {shared}", y, "force")
    p_min, p_max = deflection_force(tension, y), deflection_force(1.5 * tension, y)
    terms = f"{figure(tension)} + {figure(y)})/16"
    working.write("Carlisle step 4", "Pmin, per strand", f"({terms}", p_min, "force")
    working.write("Carlisle step 4", "Pmax, per strand", f"(1.5 × {terms}", p_max, "force")
    p_new = 1.33 * p_max
    working.write(
        "Carlisle step 5", "Limit for new belts", f"1.33 × {figure(p_max)}", p_new, "force"
    )
    return {
        "arc_factor": arc_correction(layout.arc),
        "static_tension": tension,
        "p_min": p_min,
        "p_max": p_max,
        "p_new": p_new,
        **frequencies(drive, layout.span, tension, tension_at(p_new, y), working),
    }


def average(drive: Drive, layout: Layout, working: Working) -> Figures:
    """Table 33, for unknown power. Between two rows, the speed must suit both."""
    line = belt_line(drive)
    if drive.ribs > 1:
        raise InputError.on("method", "Carlisle's average table is not for bands. Give the power.")
    rows = table("carlisle")["table_33"].get(line.removesuffix("P"))
    if rows is None:
        raise _unlisted(drive, 33)
    around = neighbours([row[0] for row in rows], layout.small.marked)
    if not around:
        ends = " to ".join(show(rows[at][0], "length", drive.units) for at in (0, -1))
        field = "driver" if layout.small is layout.driver else "driven"
        raise InputError.on(
            field, f"Carlisle's average table covers small {line} sheaves of {ends} only."
        )
    slowest, fastest = max(rows[at][1] for at, _ in around), min(rows[at][2] for at, _ in around)
    rpm = layout.small_rpm(*drive.need("rpm"))
    if not slowest <= round(rpm, 6) <= fastest:
        cause = f"Carlisle's average table covers this sheave at {slowest} to {fastest} rpm only"
        raise InputError.on("rpm", f"{cause}; it turns at {figure(rpm)}.")
    columns = neighbours((1, 1.5, 2, 4), min(layout.speed_ratio, 4))  # the last is "4 and over"
    p_min = sum(rows[at][3 + column] * a * b for at, a in around for column, b in columns)
    where = f"{figure(layout.small.marked)} in sheave, ratio {figure(layout.speed_ratio)}"
    working.write("Carlisle Table 33", "Pmin", where, p_min, "force")
    working.write("Carlisle Table 33", "Pmax", f"1.5 × {figure(p_min)}", 1.5 * p_min, "force")
    working.write(
        "Carlisle Table 33", "Limit for new belts", f"2 × {figure(p_min)}", 2 * p_min, "force"
    )
    return {"p_min": p_min, "p_max": 1.5 * p_min, "p_new": 2 * p_min}


def _elongation_column(drive: Drive, layout: Layout) -> str:
    line = belt_line(drive)
    line = {"B": "BP", "C": "CP", "D": "DP", "3V": "3VX"}.get(line, line)
    if line not in ("BP", "CP", "CX"):
        return f"R{line}"
    split = 210 if line == "CX" else 144
    add = table("standard")["profiles"][drive.section.groove]["length_add"][0]
    return f"R{line} {'over' if layout.belt_length > split + add + 1e-6 else 'to'} {split}"


def elongation(
    drive: Drive, layout: Layout, _speed: FeetPerMinute, power: Horsepower, working: Working
) -> Figures:
    """Table 34: pull a band until its taped length has grown by the stretch at T to 1.5 T."""
    column = _elongation_column(drive, layout)
    if drive.ribs == 1:
        raise InputError.on("method", "The elongation method is for bands. Use Appendix D.")
    (slack,) = drive.need("slack_length")
    if abs(slack - layout.belt_length) > 0.05 * layout.belt_length + 3:
        length = show(layout.belt_length, "length", drive.units)
        raise InputError.on(
            "slack_length", f"This is far from the band's length, {length}. Tape it again."
        )
    tension = _strand_tension(drive, layout, power, working)
    multipliers = table("carlisle")["table_34"]
    index = multipliers["columns"].index(column)
    lengths = []
    for title, pull in (
        ("Shortest length, at T", tension),
        ("Longest length, at 1.5 T", 1.5 * tension),
    ):
        multiplier = interpolate(multipliers["rows"], pull, index)
        if multiplier is None:
            needed = show(pull, "force", drive.units)
            raise InputError.on(
                "method", f"Carlisle's Table 34 does not cover {needed} a strand for {column}."
            )
        sum_up = f"{figure(slack)} × {multiplier:.4f}"
        lengths.append(
            working.write("Carlisle Table 34", title, sum_up, slack * multiplier, "length")
        )
    return {
        "arc_factor": arc_correction(layout.arc),
        "static_tension": tension,
        "slack_length": slack,
        "length_min": lengths[0],
        "length_max": lengths[1],
        **frequencies(drive, layout.span, tension, 1.5 * tension, working),
    }


def tension_at_stretch(drive: Drive, layout: Layout, multiplier: float) -> Pounds | None:
    """Table 34 in reverse; None outside it."""
    multipliers = table("carlisle")["table_34"]
    index = multipliers["columns"].index(_elongation_column(drive, layout))
    return interpolate(
        [(row[index], row[0]) for row in multipliers["rows"] if row[index]], multiplier
    )
