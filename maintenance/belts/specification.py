"""What is known of a drive: its targets if that is enough, and otherwise what it still needs."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from .drive import drive_of, marking_and_method
from .parsing.fields import Fields, choices_for, read_fields, read_units
from .parsing.markings import Marking, belts_and_ribs, in_words, read_marking, stock_marking
from .tables import table
from .tension.makers import goes_by_speed
from .tension.methods import targets_for
from .tension.targets import Targets
from .wording import InputError

_MAKERS_FIGURES = ("target_min", "target_max")


@dataclass(frozen=True)
class Specification:
    fields: Fields
    targets: Targets


def _belt_and_method(fields: Fields) -> tuple[Marking | None, str]:
    """A belt that no table has goes by its maker's figures, once they are given."""
    if "belt" not in fields:
        return None, str(fields.get("method", "api1b"))
    try:
        return marking_and_method(fields)
    except InputError:
        if "method" in fields:
            raise
        return read_marking(str(fields["belt"]), bool(fields.get("aramid"))), "maker"


def _counts(marking: Marking, fields: Fields) -> tuple[int, int]:
    belts, ribs = (int(fields[name]) if name in fields else None for name in ("belts", "ribs"))
    return belts_and_ribs(marking, belts, ribs)


def _for_the_belts(marking: Marking | None, fields: Fields) -> Iterator[str]:
    if marking is None:
        yield from ("belt", "belts")
    elif marking.banded and not marking.count:
        yield "ribs"
    elif not (marking.banded or marking.quantity or marking.count == 1 or marking.runs_singly):
        yield from ["belts"] if fields.get("ribs", 1) == 1 else []


def _for_the_layout(marking: Marking | None, method: str, fields: Fields) -> Iterator[str]:
    if method == "maker":
        yield from _MAKERS_FIGURES
        if fields.get("target_measure") == "frequency" or fields.keys() & {
            "target_deflection",
            "span",
        }:
            return
    yield from ("driver", "driven")
    if "span" not in fields and not (marking and marking.length):
        yield "center"
    if method != "maker" and (method != "table" or not marking or goes_by_speed(marking)):
        yield "rpm"
    if method == "elongation":
        yield "slack_length"


def _for_the_load(fields: Fields) -> Iterator[str]:
    if "design_power" in fields:
        return
    has_service = fields.keys() & {"service", "service_factor"}
    if fields.keys() & {"flow", "pressure"}:
        yield from ("flow", "pressure")
    elif "peak_torque" in fields or (
        "pumping_unit" in fields and not (has_service and "power" in fields)
    ):
        yield "spm"
    else:
        yield "power"
        if not has_service:
            yield "service"
        elif fields.get("service") in table("services")["general"]:
            yield "prime_mover"


def _needs(marking: Marking | None, method: str, fields: Fields) -> tuple[str, ...]:
    wanted = [*_for_the_belts(marking, fields), *_for_the_layout(marking, method, fields)]
    if "load" in table("fields")["method_takes"][method]:
        wanted += _for_the_load(fields)
    return tuple(name for name in wanted if name not in fields)


def _without_figures(
    fields: Fields, marking: Marking | None, method: str, needs: tuple[str, ...]
) -> Specification:
    units, counts = read_units(fields["units"]), None
    if marking and not {"belts", "ribs"} & set(needs):
        counts = _counts(marking, fields)
        fields = fields | {"belts": counts[0]}
    belts, ribs = counts or (0, 1)
    to_ask_for = stock_marking(marking, ribs) if marking else ""
    targets = Targets(
        units=units,
        method=method,
        source=choices_for("method")[method],
        section=marking.section.name if marking and marking.section else None,
        marking=to_ask_for,
        belts_in_words=in_words(marking, belts, ribs, units) if marking and counts else to_ask_for,
        aramid=bool(marking and marking.aramid),
        ribs=ribs,
        strands=belts * ribs,
        needs=needs,
    )
    return Specification(fields, targets)


def _whole(fields: Fields) -> Specification:
    drive = drive_of(fields)
    return Specification(drive.fields, targets_for(drive))


def _off_the_tables(fields: Fields, error: InputError) -> tuple[str, ...]:
    """What would still give targets to a belt that went to the makers' tables by default."""
    if "rpm" in error.fields and "rpm" not in fields:
        return ("rpm",)
    try:
        _whole(fields | {"method": "maker", "target_min": 1, "target_max": 2})
    except InputError as by_maker:  # if the layout is at fault, their figures would not help
        lacks_centers = "center" in by_maker.fields and "center" not in fields
        is_off_the_table = not error.fields.keys() & {"center", "belt"}
        return ("center", *_MAKERS_FIGURES) if lacks_centers and is_off_the_table else ()
    return _MAKERS_FIGURES


def specify(given: Mapping[str, object], keep_incomplete: bool) -> Specification:
    """Raises InputError for a field that is wrong, and for one that is missing unless told not to.

    >>> specify({"belt": "B75", "belts": 2, "driver": "BK50"}, True).targets.needs
    ('driver', 'driven', 'rpm', 'power', 'service')
    """
    fields = read_fields(given)
    if not keep_incomplete:
        return _whole(fields)
    marking, method = _belt_and_method(fields)
    needs = _needs(marking, method, fields)
    try:
        return _without_figures(fields, marking, method, needs) if needs else _whole(fields)
    except InputError as error:
        by_default = method == "table" and "method" not in fields and not needs
        if not (needs := _off_the_tables(fields, error) if by_default else ()):
            raise
        return _without_figures(fields, marking, method, needs)
