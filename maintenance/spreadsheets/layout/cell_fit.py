"""Whether a column's cells are what a field holds."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress

from ...belts import InputError
from ...belts.parsing.fields import (
    RULES,
    choices_for,
    read_choice,
    read_fields,
    read_flag,
    read_units,
)
from ...belts.parsing.markings import belt_and_other_words, read_marking
from ...belts.parsing.quantities import read_quantity, unit_in
from ...belts.parsing.readings import MEASURES
from ...belts.tables import table as constants
from ...upkeep import tag_codes
from ..rows import dates
from ..rows.belt_cells import in_standard_form
from ..rows.cells import figure_in, is_yes_or_no, with_unit
from ..rows.vocabulary import mentions, says, status_in
from .headers import READINGS, Column, dimensions, is_unit
from .table import is_our_id

_SYNCHRONOUS_SPEEDS = (3600, 3000, 1800, 1500, 1200, 1000, 900)  # rpm; a motor runs just under one
_MOST_SLIP = 0.08
_LARGEST_MOTOR_FACTOR = 1.4  # the largest service factor that a motor's nameplate has
_MOST_WORDS = 3  # besides the marking, in a belt's description
_MOST_BELTS = 12  # our rule: a larger quantity is likelier to be stock


def _passes(test: Callable[..., object], *arguments: object) -> bool:
    with suppress(InputError):
        return test(*arguments) is not False
    return False


def _is_a_figure(column: Column, cell: object) -> bool:
    field, figure = column.field, with_unit(figure_in(cell, column.field), column.unit)
    if field in READINGS:
        return bool(re.match(r"[0-9.]", str(figure)))
    if field not in RULES:
        return _passes(read_quantity, field, figure, "us")
    return any(_passes(read_fields, {field: figure, "units": units}) for units in ("us", "si"))


def _is_a_belt(cell: object) -> bool:
    return says("direct_drive", cell) or _passes(read_marking, in_standard_form(str(cell)[:200]))


def _is_a_date(cell: object) -> bool:
    return any(_passes(dates.read_date, "at", cell, order) for order in dates.ORDERS)


def _is_a_tag(cell: object) -> bool:
    """Or a mistyped one."""
    return bool(tag_codes.code_in(cell) or re.fullmatch("(?i)[0-9A-Z]{8}", str(cell).strip()))


_READS: dict[str, Callable[[object], bool]] = {
    "id": is_our_id,
    "drive_id": is_our_id,
    "tag": _is_a_tag,
    "belt": _is_a_belt,
    "at": _is_a_date,
    "registered_at": _is_a_date,
    "status": lambda cell: not _is_a_date(cell),
    "time": lambda cell: _passes(dates.read_date, "at", "2001-01-01", "mdy", cell),
    "units": lambda cell: _passes(read_units, cell),
    "measure": lambda cell: _passes(read_choice, "measure", cell, MEASURES),
    "unit": lambda cell: is_unit(str(cell)) or says("each", cell),
}


def can_be_read(column: Column, cell: object) -> bool:
    """Words always can, since one that is not known is asked about."""
    if column.field in _READS:
        return _READS[column.field](cell)
    if "flag" in RULES.get(column.field, ()):
        return _passes(read_flag, column.field, cell)
    return _is_a_figure(column, cell) if dimensions(column.field) else True


def _is_only_a_belt(cell: object) -> bool:
    """A description such as "Wing B 20 fan" can be read as a marking, and is not one."""
    with suppress(InputError):
        _, rest = belt_and_other_words(read_marking(in_standard_form(str(cell)[:200])))
        is_a_parts_name = (
            re.match("(V.?)?BELT[^:.]*$|BELT, ?(V|WEDGE):", rest)
            or len(rest.split()) <= _MOST_WORDS
        )
        return len(rest.split()) <= 1 or (is_a_parts_name and mentions("belts", rest))
    return says("direct_drive", cell)


def _is_a_name(cell: object) -> bool:
    is_a_kind_of_drive = says("direct_drive", cell) or says("kind_of_belt", cell)
    return not (re.fullmatch("[0-9]{4,}", str(cell)) or (is_a_kind_of_drive and len(str(cell)) > 2))


def _is_a_choice(field: str) -> Callable[[object], bool]:
    return lambda cell: _passes(read_choice, field, cell, choices_for(field))


def _is_a_pumping_unit(cell: object) -> bool:
    """A name such as "EF-25" ends in a gearbox's size too."""
    is_whole = re.search("[0-9]-[0-9]", str(cell)) or mentions("pumping_unit_makers", cell)
    return bool(is_whole and re.search(constants("markings")["designation"], str(cell).upper()))


def _is_about_work(cell: object) -> bool:
    entries = ("inspection", "tensioning", "any_work", "job_is_new_belts")
    return is_yes_or_no(cell) or any(mentions(entry, cell) for entry in entries)


# For a short name, other cells than these show that the column is something else.
_BELONGS: dict[str, Callable[[object], bool]] = {
    "name": _is_a_name,
    "belt": _is_only_a_belt,
    "belt_details": lambda cell: says("direct_drive", cell) or says("kind_of_belt", cell),
    "pumping_unit": _is_a_pumping_unit,
}
# These are only a help, so they are taken only if they raise no question.
_HELPS: dict[str, Callable[[object], bool]] = {
    "service": lambda cell: says("fan", cell) or _is_a_choice("service")(cell),
    "prime_mover": _is_a_choice("prime_mover"),
    "kind": _is_about_work,
}


def fits(column: Column, cells: Sequence[object]) -> bool:
    """Most of them must, so that a few bad cells are refused row by row."""
    field, is_short = column.field, column.is_by_a_short_name
    if field in ("id", "drive_id"):  # rows that were added to an export may have ids of their own
        return not cells or any(map(is_our_id, cells))
    if is_short and field in _HELPS:
        return bool(cells) and all(map(_HELPS[field], cells))
    belongs = _BELONGS.get(field) if is_short else None
    fitting = sum(can_be_read(column, cell) and (not belongs or belongs(cell)) for cell in cells)
    return fitting >= len(cells) / 2 and (bool(cells) or not is_short)


def _is_a_motors_speed(rpm: float) -> bool:
    return any(0 <= 1 - rpm / speed <= _MOST_SLIP for speed in _SYNCHRONOUS_SPEEDS)


def are_unmistakable(column: Column, cells: Sequence[object]) -> bool:
    """Whether they are names and not codes, or sizes of a motor or a sheave with their unit."""
    if column.field == "name":
        return any(" " in str(cell) for cell in cells)
    have_units = column.unit or all(re.search('[a-z"]', str(cell).lower()) for cell in cells)
    return column.field in ("power", "driver") and bool(have_units) and column.unit.lower() != "bhp"


def are_typical(column: Column, cells: Sequence[object]) -> bool:
    """Whether cells that fit are unlike the other things that go by the same short name."""
    if column.field == "tag":
        return not cells or any(map(tag_codes.code_in, cells))
    if not column.is_by_a_short_name:
        return True
    figures = []
    for cell in cells if column.field in ("rpm", "service_factor", "belts") else ():
        with suppress(InputError):
            figures.append(read_quantity(column.field, figure_in(cell, column.field), "us"))
    match column.field:
        case "rpm":
            return all(map(_is_a_motors_speed, figures))
        case "service_factor":
            return any(factor > _LARGEST_MOTOR_FACTOR for factor in figures)
        case "belts":
            return all(count <= _MOST_BELTS for count in figures)
    return True


def _speaks_of_belt_work(cell: object) -> bool:
    return any(mentions(e, cell) for e in ("belt_parts", "a_reading"))


def _has_a_motors_figure(cell: object) -> bool:
    return mentions("a_motors_figure", cell)


def could_change_a_row(subject: str, cells: Sequence[object]) -> bool:
    """Whether they are units, or words such as "canceled"."""
    dimensions_that_matter = ("force", "frequency", "length", "power")
    are_units = all(any(unit_in(d, str(cell)) for d in dimensions_that_matter) for cell in cells)
    are_statuses = all(status_in(subject, cell) and len(str(cell)) > 1 for cell in cells)
    are_alike = len({status_in(subject, cell) for cell in cells}) == 1
    return (
        (are_units and any(len(str(cell)) > 1 for cell in cells))
        or (are_units and subject == "records" and set(cells) == {"N"})
        or (are_statuses and not are_alike)
        or any(says("changes_the_meaning", cell) for cell in cells)
        or any(map(_speaks_of_belt_work if subject == "records" else _has_a_motors_figure, cells))
    )
