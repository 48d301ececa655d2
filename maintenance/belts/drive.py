"""A drive as the calculation sees it: checked, and in US units."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, cast

from .parsing.fields import Fields, in_units, read_fields, read_units
from .parsing.markings import Marking, belts_and_ribs, in_words, read_marking, tabled
from .parsing.quantities import is_blank
from .parsing.sheave_markings import SheaveMarking, read_sheave
from .sections import Section
from .units import Horsepower, Inches, Units, unit_name
from .wording import InputError, refusal, say


@dataclass(frozen=True)
class Drive:
    """Each attribute is the field of that name; docs/api.md says what they mean.

    Every method takes the belts and the layout. `method_takes` in tables/fields.json lists the
    groups that each takes besides.
    """

    fields: Fields  # as given but clean, in the drive's own units

    # The belts.
    marking: Marking
    belts: int
    ribs: int
    aramid: bool | None = None  # as stated; the marking has the answer

    # How the targets are worked out and shown.
    units: Units = "us"
    method: str = "api1b"

    # The layout. The maker's figures need it only to find a deflection.
    driver: Inches | None = None
    driven: Inches | None = None
    driver_marking: str | None = None
    driven_marking: str | None = None
    diameters: str = "marked"
    flat: bool = False
    center: Inches | None = None
    span: Inches | None = None
    rpm: float | None = None

    # The load, for api1b, carlisle and elongation. It comes one of four ways: as known,
    design_power: Horsepower | None = None
    # from the motor,
    power: Horsepower | None = None
    motor_load: float = 100  # per cent of `power`
    # from a pumping unit's torque or designation,
    peak_torque: float | None = None
    pumping_unit: str | None = None
    spm: float | None = None
    # or from a pump's output.
    flow: float | None = None
    pressure: float | None = None
    # The motor's power and the pump's output take a service factor, and a larger peak wins.
    service: str | None = None
    service_factor: float | None = None
    prime_mover: str | None = None
    peak_power: Horsepower | None = None

    # The mass, for the span frequency.
    mass: float | None = None

    # The tape, for elongation.
    slack_length: Inches | None = None

    # The maker's figures, for maker.
    target_measure: str = "force"
    target_min: float | None = None
    target_max: float | None = None
    target_new: float | None = None
    target_deflection: Inches | None = None

    # For reminders, the inspection and the review. Hours and idler also enter a general
    # service factor.
    hours_per_day: float = 24
    interval_days: int | None = None
    gear_ratio: float | None = None
    idler: str = "none"
    idler_diameter: Inches | None = None
    deep_grooves: bool = False
    separate_skid: bool = False

    # What the owner knows it by. No method takes these.
    asset: str | None = None
    latitude: float | None = None
    longitude: float | None = None
    notes: str | None = None

    @property
    def strands(self) -> int:
        return self.belts * self.ribs

    @property
    def belts_in_words(self) -> str:
        return in_words(self.marking, self.belts, self.ribs, self.units)

    @property
    def section(self) -> Section:
        """The standard's section. Other belts are refused: constants are never borrowed."""
        if self.marking.section is None:
            raise refusal("belt", "needs_maker", family=self.marking.family)
        return self.marking.section

    def sheave_marking(self, name: str) -> SheaveMarking | None:
        return read_sheave(getattr(self, f"{name}_marking"), unit_name("length", self.units))

    def need(self, *names: str) -> list[float]:
        """The values of these fields, or a refusal that names each missing one."""
        if missing := [name for name in names if getattr(self, name) is None]:
            raise InputError({name: _why_needed(name, self.fields) for name in missing})
        return [getattr(self, name) for name in names]


def _why_needed(name: str, fields: Fields) -> str:
    marking = fields.get(f"{name}_marking")
    return say("sheave_unsized", typed=marking) if marking else say("required")


def marking_and_method(fields: Fields) -> tuple[Marking, str]:
    """With no method given, a belt outside the standard goes by the figures that there are."""
    if not fields.get("belt"):
        raise refusal("belt", "required")
    typed, aramid, method = str(fields["belt"]), bool(fields.get("aramid")), fields.get("method")
    try:
        marking = read_marking(typed, aramid)
    except InputError:
        if method != "maker":
            raise
        return Marking(typed, family="other", aramid=aramid), "maker"
    if not marking.family:
        return marking, str(method or "api1b")
    if method == "maker" or (method is None and "target_min" in fields):
        return marking, "maker"
    in_a_table = tabled(marking) if method in (None, "table") else None
    if in_a_table is None:
        raise refusal("belt", "needs_maker", family=marking.family)
    return in_a_table, "table"


def read_drive(given: Mapping[str, object]) -> Drive:
    """A drive from its fields, as numbers or as typed. Raises InputError."""
    return drive_of(read_fields(given))


def drive_of(fields: Fields) -> Drive:
    """From fields that are already clean."""
    marking, method = marking_and_method(fields)
    values: dict[str, Any] = in_units(fields, "us")
    belts, ribs = belts_and_ribs(marking, values.get("belts"), values.get("ribs"))
    del values["belt"]
    values |= {"units": fields["units"], "method": method, "belts": belts, "ribs": ribs}
    return Drive(fields=fields | {"belts": belts}, marking=marking, **values)


def _other_ways(stated: set[str], kept: Fields) -> set[str]:
    """The fields that would give the load a second way."""
    if "design_power" in stated:
        return {"power", "motor_load", "service_factor", "peak_torque", "flow", "pressure"}
    if "peak_torque" in stated:
        return {"design_power", "motor_load", "service_factor", "flow", "pressure"}
    if "flow" in stated:
        return {"design_power", "power", "motor_load", "peak_torque"}
    is_nameplate = "peak_torque" in kept and not stated & {"service", "service_factor"}
    if "power" in stated and not is_nameplate:
        return {"design_power", "peak_torque", "flow", "pressure"}
    return set()


def amended(fields: Fields, changes: Mapping[str, object]) -> dict[str, object]:
    """A drive's fields after some change. A blank value clears a field.

    What the change makes untrue is dropped, since it would otherwise win silently: another way
    to the power, a span measured at other centers, a count that went with another kind of band.
    """
    stated = {name for name, value in changes.items() if not is_blank(value)}
    units = read_units(changes["units"]) if "units" in stated else cast(Units, fields["units"])
    kept = in_units(fields, units)
    stale = _other_ways(stated, kept)
    if "power" in stated and changes["power"] != kept.get("power"):
        stale.add("motor_load")
    if stated & {"service", "service_factor"}:
        stale |= {"service", "service_factor"}
    moved = {
        name
        for name in ("center", "driver", "driven")
        if name in changes and changes[name] != kept.get(name)
    }
    stale |= {f"{name}_marking" for name in moved if name in kept}
    if moved & stated and ("center" in moved or moved <= kept.keys()):
        stale.add("span")
    if (
        "belt" in stated
        and "belt" in fields
        and _counts(changes["belt"]) != _counts(fields["belt"])
    ):
        stale |= {"belts", "ribs"}
    merged = {name: value for name, value in kept.items() if name not in stale}
    return {**merged, **changes, "units": units}


def _counts(typed: object) -> tuple[bool, int | None, int | None]:
    try:
        marking = read_marking(str(typed)[:200])
    except InputError:
        return False, None, None
    return marking.banded, marking.count, marking.quantity
