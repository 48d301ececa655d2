"""What a list of drives means by numbers that have no unit."""

from contextlib import suppress
from itertools import islice

from ...belts import InputError
from ...belts.parsing.fields import RULES, read_units
from ...belts.parsing.quantities import unit_in
from ...belts.specification import specify
from ...belts.tables import table as constants
from ...belts.units import Units, unit_name
from ..questions import Answers
from ..report import Report
from ..rows.cells import values_in
from .headers import dimensions, suits
from .table import Table

_DIFFER_BY_SYSTEM = {"power", "torque", "flow", "pressure", "mass", "force"}


def _sound_rows(table: Table, fleet_units: str) -> int:
    """How many of the first rows, read this way, are drives whose belts fit their centers."""
    sound = 0
    for _, row in islice(table.rows(), 20):
        with suppress(InputError):
            fields = {
                name: value
                for name, value in values_in(table, row, False, Answers()).items()
                if name in RULES
            }
            warnings = specify(
                fields | {"units": fleet_units}, keep_incomplete=True
            ).targets.warnings
            sound += all(warning.code != "length_mismatch" for warning in warnings)
    return sound


def with_bare_units(table: Table, chosen: str, fleet_units: Units, report: Report) -> Table:
    """Settle what bare numbers are in, where the file has no units column to say.

    They are in the fleet's units, unless the headers name the other system's lengths.
    """
    if table.has("units"):
        return table
    if chosen:
        units = read_units(chosen)
        return table.with_units({name: unit_name(name, units) for name in constants("units")})
    other: Units = "si" if fleet_units == "us" else "us"
    unit = unit_name("length", other)
    lengths = [column for column in table.columns if dimensions(column.field) == ("length",)]
    in_cells = [unit for view in table.views if view.field == "unit" for unit in view.samples]
    named = {unit_in("length", unit) for unit in (*(c.unit for c in lengths), *in_cells)} - {None}
    if named != {(1, other)}:
        return table
    doubtful = [
        column
        for column in table.columns
        if _DIFFER_BY_SYSTEM & set(dimensions(column.field))
        and not any(suits(column.field, unit) for unit in (column.unit, *in_cells))
    ]
    following = table.with_units({"length": unit})
    if bare := [column for column in lengths if not (column.unit or in_cells)]:
        # Inches and millimetres are 25 times apart, so seldom do both make a drive.
        as_fleet, as_others = (_sound_rows(each, fleet_units) for each in (table, following))
        if as_fleet > as_others or not as_others:
            return table
        doubtful += bare if as_fleet == as_others else []
        for column in bare:
            report.note(f"“{column.header}” is read in {unit}, like the other lengths.")
    if doubtful:
        cause = f"The lengths are in {unit}, but “{doubtful[0].header}” names no unit."
        raise InputError.on("units", f"{cause} Say whether it is us or si.")
    return table if in_cells else following
