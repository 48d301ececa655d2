"""A drive as it would be on other parts: what to buy, and what is wrong with it."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

from ..drive import Drive, read_drive
from ..geometry import Layout, arc_factor, lay_out
from ..parsing.fields import Fields
from ..rating.api_rating import rate
from ..rating.design_power import known_power
from ..rating.machines import is_beam_pump
from ..rating.shaft_load import resting_load, running_load, tension_shown
from ..review import sheave_findings
from ..sections import Travel, travel
from ..standard_sizes import LONGEST_5VX, is_electric, may_not_be_made, nema_minimum
from ..tension.limits import limits_for
from ..tension.methods import targets_for
from ..tension.targets import Targets
from ..tension.verdict import aim_for_new_belts
from ..units import Pounds, convert, show, show_force, unit_name
from ..wording import InputError, Working

NEAR = 0.05  # of the target speed: close enough
SLOWEST_ON_A_PUMPING_UNIT = 2000  # ft/min, from Lufkin's application formulas


@dataclass(frozen=True)
class Part:
    quantity: int
    part: str
    description: str

    def __str__(self) -> str:
        return f"{self.part.capitalize()}: {self.quantity} × {self.description}"


@dataclass(frozen=True)
class Option:
    drive: Drive  # as it would be
    targets: Targets
    driven_rpm: float
    spm: float | None
    error: float  # as a share of the target speed
    grooves: int  # of the driver sheave
    new_sheaves: int  # if one, it is the driver
    same_belts: bool
    redesigned: bool  # another section, or another number of belts
    belts_required: int | None  # None when the load or the rating is not known
    load_ratio: float | None = None  # to today's; None when the machine does not say
    faults: tuple[str, ...] = ()  # of these parts
    overload: str | None = None  # of the motor, at this speed on any parts
    notes: tuple[str, ...] = ()
    driven_grooves: int = 0
    shaft_load: Pounds | None = None  # running
    resting_shaft_load: Pounds | None = None  # with new belts at their aim

    @property
    def problems(self) -> tuple[str, ...]:
        return (*self.faults, self.overload) if self.overload else self.faults

    @property
    def carries_load(self) -> bool | None:
        return None if self.belts_required is None else self.belts_required <= self.drive.strands

    @property
    def is_good(self) -> bool:
        return abs(self.error) <= NEAR and not self.faults

    @property
    def travel(self) -> Travel | None:
        number = self.drive.marking.number
        return travel(self.drive.section, number, self.drive.ribs > 1) if number else None

    @property
    def parts(self) -> list[Part]:
        """What to buy."""
        drive, unit = self.drive, unit_name("length", self.drive.units)
        basis = "datum" if drive.section.over_datum else "outside"
        parts = [
            Part(
                1,
                f"{name} sheave",
                f"{drive.fields[name]} {unit} {basis} diameter, {grooves} {drive.section.groove}"
                f" groove{'s' if grooves > 1 else ''}, with a bushing for its shaft",
            )
            for name, grooves in (("driver", self.grooves), ("driven", self.driven_grooves))
        ][: self.new_sheaves]
        if not self.same_belts:
            matched = ", as a matched set" if drive.belts > 1 else ""
            parts.append(Part(drive.belts, "belts", self.targets.marking + matched))
        return parts

    @property
    def shaft_load_in_words(self) -> str:
        loads = (
            (self.shaft_load, "running"),
            (self.resting_shaft_load, "at rest with new belts at their aim"),
        )
        units = self.drive.units
        return ", and ".join(f"{show_force(load, units)} {when}" for load, when in loads if load)

    def fitting(self) -> Iterator[str]:
        """The centers and the shaft load, in words."""
        units = self.drive.units
        centers = f"Centers {self.drive.fields['center']} {unit_name('length', units)}"
        if allowed := self.travel:
            closing, opening = (
                show(inches, "length", units) for inches in (allowed.installation, allowed.take_up)
            )
            centers += f"; allow {closing} less to fit the belts, and {opening} more to take up"
        yield f"{centers}."
        if self.shaft_load:
            yield f"Shaft load {self.shaft_load_in_words}."

    def as_json(self) -> dict[str, Any]:
        fields, units, allowed = self.drive.fields, self.drive.units, self.travel
        return {
            **{name: fields[name] for name in ("driver", "driven", "belt", "belts", "center")},
            "ribs": self.drive.ribs,
            "grooves": self.grooves,
            "driven_grooves": self.driven_grooves,
            "driven_rpm": self.driven_rpm,
            "spm": self.spm,
            "speed_error": self.error,
            "new_sheaves": self.new_sheaves,
            "same_belts": self.same_belts,
            "belts_required": self.belts_required,
            "carries_load": self.carries_load,
            "load_ratio": self.load_ratio,
            "parts": [asdict(part) for part in self.parts],
            "installation": allowed and convert(allowed.installation, "length", "us", units),
            "take_up": allowed and convert(allowed.take_up, "length", "us", units),
            "shaft_load": self.shaft_load and convert(self.shaft_load, "force", "us", units),
            "resting_shaft_load": self.resting_shaft_load
            and convert(self.resting_shaft_load, "force", "us", units),
            "problems": list(self.problems),
            "notes": list(self.notes),
            "fields": fields,
            "targets": self.targets.as_json(working=False),
        }


def shared_notes(options: Sequence[Option]) -> list[str]:
    """Those that every one of several options has."""
    first = options[0].notes if len(options) > 1 else ()
    return [note for note in first if all(note in option.notes for option in options)]


def with_targets(fields: Fields, keep_method: bool) -> tuple[Drive, Targets]:
    """The maker's figures were for the old parts, so those drives go by Appendix D."""
    if not keep_method or fields.get("method") == "maker":
        fields = {
            k: v for k, v in fields.items() if not k.startswith(("method", "target_", "slack_"))
        }
    drive = read_drive(fields)
    return drive, targets_for(drive)


def _about_nema(drive: Drive) -> list[str]:
    (rpm,) = drive.need("rpm")
    if not is_electric(drive.prime_mover) or (drive.power and nema_minimum(drive.power, rpm)):
        return []
    why = "its table lacks this motor" if drive.power else "the motor's power is not given"
    return [
        f"NEMA's least motor sheave is not confirmed, since {why}. If the driver is an electric"
        " motor, ask its maker."
    ]


def _about_the_belts(drive: Drive, speed: float | None) -> Iterator[str]:
    if drive.marking.number and may_not_be_made(drive.section, drive.marking.number):
        longest = show(LONGEST_5VX, "length", drive.units)
        yield f"Cogged belts of this section may not be made over {longest}. Ask the maker."
    if is_beam_pump(drive) and speed and speed < SLOWEST_ON_A_PUMPING_UNIT:
        ours, least = (show(v, "speed", drive.units) for v in (speed, SLOWEST_ON_A_PUMPING_UNIT))
        yield f"The belts run at {ours}. Lufkin advises at least {least}, for the belts' life."


def _resting_shaft_load(drive: Drive, layout: Layout, targets: Targets) -> Pounds | None:
    limits = limits_for(targets, units="us")
    aim = aim_for_new_belts(limits, aramid=targets.aramid)
    tension = aim and tension_shown(drive, layout, targets, limits.measure, aim)
    return tension and resting_load(drive.strands, tension, layout.arc)


def checked(option: Option) -> Option:
    """With the review's verdict on its parts."""
    drive, warnings = option.drive, option.targets.warnings
    layout = lay_out(drive, Working(drive.units))
    findings = list(sheave_findings(drive, layout))
    faults = [w.message for w in warnings if w.code == "small_sheave"]
    faults += [f.message for f in findings if f.code == "nema_minimum"]
    needed = shaft_load = None
    try:
        if power := known_power(drive):
            k_arc = arc_factor(layout.wrap_ratio, drive.flat)
            speed = option.targets.belt_speed
            shaft_load = speed and running_load(power, speed, k_arc, layout.arc)
            needed = rate(drive, layout).belts_for(power)
            if needed > drive.strands:
                load = show(power, "power", drive.units)
                faults.insert(0, f"{load} needs {needed} belts, and there are {drive.strands}.")
    except InputError as error:
        faults += error.fields.values()
    notes = [w.message for w in warnings if w.code not in ("small_sheave", "under_belted")]
    notes += [f"{f.message} {f.remedy}" for f in findings if f.code != "nema_minimum"]
    notes += _about_the_belts(drive, option.targets.belt_speed)
    return replace(
        option,
        belts_required=needed,
        shaft_load=shaft_load,
        resting_shaft_load=_resting_shaft_load(drive, layout, option.targets),
        faults=tuple(faults),
        notes=(*notes, *_about_nema(drive), *option.notes),
    )
