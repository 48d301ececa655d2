"""A new drive from its load, its speeds and its rough centers (API Spec 1B B.3 to B.10)."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import islice

from .cautions import with_cautions
from .drive import Drive, drive_of
from .fields import RULES, Fields, read_fields
from .geometry import RIM_SPEED_LIMIT
from .markings import read_marking
from .option import NEAR, Option
from .power import design_power, power_ways
from .quantities import is_blank
from .search import (
    FURTHEST_CENTERS,
    LINES,
    OF_THE_BELTS,
    OF_THE_SHEAVES,
    Choice,
    Search,
    section_of,
    wanted_speed,
    without,
)
from .tables import table
from .units import show
from .wording import InputError, Working

MOST_OPTIONS = 6
OVERSIZED = 4  # our rule: times the rim of the smallest drive that will do
ARAMID_LINES = ("5VA", "5VP", "8VA", "8VP")
_CHOSEN = (*OF_THE_SHEAVES, *OF_THE_BELTS, "method", "slack_length")
_STILL_READ = ("center", "belt", "aramid")


def _lines(fields: Fields) -> Sequence[str]:
    if "belt" not in fields:
        return ARAMID_LINES if fields.get("aramid") else LINES
    marking = read_marking(str(fields["belt"]), bool(fields.get("aramid")))
    if marking.section is None and marking.aramid:
        raise InputError.on("belt", "The standard rates aramid cord only in 5V and 8V.")
    if marking.section is None:
        raise InputError.on(
            "belt", "Stock sheaves are listed only for the sections of API Spec 1B."
        )
    return [marking.line if marking.line in ARAMID_LINES else marking.section.name]


def _best(search: Search, lines: Sequence[str]) -> list[Option]:
    """The best few of one line, or the best of each of several."""
    found: list[tuple[Choice, Option]] = []
    for line in lines:
        found += islice(search.sound(search.choices(line)), MOST_OPTIONS if len(lines) == 1 else 1)
    found.sort(key=lambda pair: pair[0])
    least_rim = min((choice.rim for choice, _ in found), default=0)
    options = [option for choice, option in found if choice.rim <= OVERSIZED * least_rim]
    readable = [option for option in options if not option.targets.says("light_load")]
    return (readable or options)[:MOST_OPTIONS]


def _why_none(search: Search, lines: Sequence[str], target: str) -> InputError:
    sections = [section_of(line) for line in lines]
    pairs = [(section, pair) for section in sections for pair in search.pairs(section)]
    kind = f"{lines[0]} " if len(lines) == 1 else ""
    if not pairs:
        return InputError.on(
            target,
            f"No pair of stock {kind}sheaves comes within {NEAR:.0%} of this speed and stays under"
            f" {show(RIM_SPEED_LIMIT, 'speed', search.units)}.",
        )
    if not any(search.standard_belt(*each) for each in pairs):
        return InputError.on(
            "center",
            f"No standard {kind}belt comes within {FURTHEST_CENTERS:.0%} of these centers on"
            " sheaves that give this speed.",
        )
    return InputError.on(
        "belt",
        f"No stock {kind}drive at this speed and these centers carries the load, with the grooves"
        " that are made and a motor sheave as large as NEMA asks. Try other centers or sections,"
        " or have sheaves made to order.",
    )


def _load(fields: Fields) -> Drive:
    """The load and surroundings, on a stand-in belt."""
    return drive_of(fields | {"belt": "A", "belts": 1})


def design(
    given: Mapping[str, object], target_spm: object = None, target_rpm: object = None
) -> list[Option]:
    """Sound drives from stock parts, best first. Raises InputError, with the cause, for none.

    `given` has a drive's fields for the load, `rpm` and `center`, and may have a section as `belt`.

    >>> best = design({"design_power": 40, "rpm": 1750, "center": 30}, target_rpm=600)[0]
    >>> best.carries_load, abs(best.error) < 0.02
    (True, True)
    """
    fields = read_fields(given)
    chosen = (*_CHOSEN, *table("fields")["groups"]["maker"])
    kept = without(fields, *(name for name in chosen if name != "center"))
    load = _load(kept)
    rpm, center = load.need("rpm", "center")
    if not is_blank(target_spm) and not load.gear_ratio:
        raise InputError.on("gear_ratio", "Give the gearbox ratio, to turn strokes into rpm.")
    wanted = wanted_speed(load.units, load.gear_ratio, target_spm, target_rpm)
    gear_ratio = load.gear_ratio or (wanted / load.spm if load.spm else None)
    search = Search(kept, rpm, wanted, gear_ratio, center)
    load = _load(kept | search.load_at(wanted))
    if not power_ways(load):
        raise InputError.on(
            "power",
            "Give the load: design power, motor power with the driven machine, peak torque or the"
            " unit's designation, or flow with pressure.",
        )
    design_power(load, Working(load.units))  # for its refusals
    lines = _lines(fields)
    options = _best(search, lines)
    if not options and lines is LINES and "aramid" not in fields:
        options = _best(search, ARAMID_LINES)
    if not options:
        raise _why_none(search, lines, "target_rpm" if is_blank(target_spm) else "target_spm")
    unused = [RULES[n]["label"] for n in fields if n in chosen and n not in _STILL_READ]
    said = [f"Not used, since a new drive has its own: {'; '.join(unused)}."] if unused else []
    return [with_cautions(replace(each, notes=(*said, *each.notes))) for each in options]
