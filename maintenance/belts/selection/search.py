"""The search of stock sheaves and standard belts (API Spec 1B B.5 to B.10).

A new drive, a change of speed and the cures for too few belts all use it.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import KW_ONLY, dataclass, replace
from typing import cast

from ..drive import Drive, drive_of
from ..geometry import RIM_SPEED_LIMIT, center_distance, lay_out
from ..parsing.fields import Fields
from ..parsing.markings import read_marking
from ..parsing.quantities import is_blank, read_quantity
from ..rating.api_rating import rate
from ..rating.design_power import known_power
from ..sections import Section, travel
from ..standard_sizes import (
    is_electric,
    may_not_be_made,
    nema_minimum,
    standard_numbers,
    stock_sheaves,
)
from ..tables import table
from ..units import Inches, Units, convert
from ..wording import InputError, Working
from .option import NEAR, Option, checked, with_targets

LINES = ("A", "AX", "B", "BX", "C", "CX", "D", "3V", "3VX", "5V", "5VX", "8V")
CLOSE_SPEED, CLOSE_CENTERS, FURTHEST_CENTERS = 0.02, 0.10, 0.25  # our rules, as shares
OF_THE_SHEAVES = (
    *("driver", "driven", "driver_marking", "driven_marking"),
    *("diameters", "center", "span"),
)
OF_THE_BELTS = ("belt", "belts", "ribs", "aramid", "mass", "deep_grooves", "flat")
Sheaves = tuple[Inches, Inches]  # driver and driven, as marked


def section_of(line: str) -> Section:
    return cast(Section, read_marking(line).section)


def without(fields: Mapping[str, object], *names: str) -> Fields:
    return cast(Fields, {name: value for name, value in fields.items() if name not in names})


def wanted_speed(
    units: Units, gear_ratio: float | None, target_spm: object, target_rpm: object
) -> float:
    """Of the driven sheave, in rpm."""
    if is_blank(target_spm) == is_blank(target_rpm):
        raise InputError.on(
            "target_spm", "Give one target: strokes per minute, or the driven shaft's rpm."
        )
    if is_blank(target_spm):
        return read_quantity("target_rpm", target_rpm, units, "driven_rpm")
    if gear_ratio:
        return read_quantity("target_spm", target_spm, units, "spm") * gear_ratio
    raise InputError.on("gear_ratio", "Give the gearbox ratio, or the present strokes per minute.")


def grooves_for(section: Section, diameter: Inches, strands: int) -> int | None:
    """The fewest that will do on a stock sheave of this size; None if there is none."""
    stock = stock_sheaves(section, strands)
    return next((grooves for size, grooves in stock.items() if abs(size - diameter) < 0.02), None)


def belt_fields(marking: str, strands: int, ribs: int) -> Fields:
    """For at least so many strands, as separate belts or as bands of these ribs."""
    count = math.ceil(strands / ribs)
    if ribs == 1:
        return {"belt": marking, "belts": count}
    confirmed: Fields = {"ribs": ribs} if count % ribs == 0 else {}  # or it may be questioned
    return {"belt": f"{ribs}/{marking}", "belts": count, **confirmed}


def suits_the_motor(drive: Drive) -> bool:
    """Our rule: with no nameplate, NEMA's minimum is taken at the design power."""
    driver, rpm = drive.need("driver", "rpm")
    if not is_electric(drive.prime_mover):
        return True
    power = drive.power or known_power(drive) or 0
    least = nema_minimum(power, rpm, drive.section, with_margin=True) or 0
    return driver + drive.section.over_datum >= least - 0.01


@dataclass(frozen=True)
class KeptSheave:
    """The machine's own sheave, for a new drive to be built around."""

    diameter: Inches
    is_taped: bool  # over the rims
    grooves: int | None  # where its marking says

    def marked(self, section: Section) -> Inches:
        return self.diameter - (section.over_datum if self.is_taped else 0)


@dataclass(frozen=True, order=True)
class Choice:
    """A new drive before its targets are worked out. The best sorts first."""

    may_not_be_made: bool
    misses: int  # of: near the speed, near the centers, and centers no less than the large sheave
    rim: float  # square inches of both sheaves' faces, over π: it stands for cost and room
    speed_off: float
    line: str
    sheaves: Sheaves
    number: int
    center: Inches
    strands: int
    ribs: int


@dataclass(frozen=True)
class Search:
    """What is wanted of a drive."""

    given: Fields  # its load and surroundings; any parts among them are replaced
    rpm: float
    wanted_rpm: float
    gear_ratio: float | None
    center: Inches
    _: KW_ONLY
    largest: Inches = math.inf  # of any sheave, over the rims
    kept_driven: KeptSheave | None = None

    @property
    def units(self) -> Units:
        return cast(Units, self.given["units"])

    def driven_rpm(self, section: Section, sheaves: Sheaves, flat: bool = False) -> float:
        def pitch(marked: Inches, is_large: bool) -> Inches:
            return marked + (0 if flat and is_large else section.over_datum)

        driver, driven = sheaves
        return self.rpm * pitch(driver, driver > driven) / pitch(driven, driver <= driven)

    def error(self, section: Section, sheaves: Sheaves, flat: bool = False) -> float:
        return self.driven_rpm(section, sheaves, flat) / self.wanted_rpm - 1

    def pairs(self, section: Section, strands: int = 1) -> Iterator[Sheaves]:
        """Stock sheaves that give the speed, and are neither too small nor too fast."""
        largest = self.largest - section.over_datum + 1e-9
        stock = [
            size
            for size in stock_sheaves(section, strands)
            if section.minimum_sheave <= size <= largest
        ]
        for_the_machine = [self.kept_driven.marked(section)] if self.kept_driven else stock
        for driver in stock:
            if self.rpm * (driver + section.over_datum) / 3.82 <= RIM_SPEED_LIMIT:
                pairs = ((driver, driven) for driven in for_the_machine)
                yield from (pair for pair in pairs if abs(self.error(section, pair)) <= NEAR)

    def standard_belt(self, section: Section, sheaves: Sheaves) -> tuple[int, Inches] | None:
        """The length number that comes nearest the centers, and the centers that it gives."""
        small, large = sorted(sheaves)
        centers = {
            n: center_distance(section.length(n), large, small) for n in standard_numbers(section)
        }
        clear = [(n, c) for n, c in centers.items() if c and c > (large + small) / 2 + 1]
        near = [(n, c) for n, c in clear if abs(c / self.center - 1) <= FURTHEST_CENTERS]
        return min(near, key=lambda fit: abs(fit[1] - self.center), default=None)

    def load_at(self, driven_rpm: float) -> Fields:
        """The fields that follow the speed."""
        return {"spm": round(driven_rpm / self.gear_ratio, 3)} if self.gear_ratio else {}

    def on_sheaves(self, sheaves: Sheaves, center: Inches, driven_rpm: float) -> Fields:
        fields = without(self.given, *OF_THE_SHEAVES)
        for name, inches in zip(("driver", "driven", "center"), (*sheaves, center), strict=True):
            fields[name] = round(convert(inches, "length", "us", self.units), 2)
        return fields | self.load_at(driven_rpm)

    def option(self, fields: Fields, rpm: float, keep_method: bool = False) -> Option | None:
        """On new belts and sheaves. None if it cannot be built, or a stock sheave could burst."""
        try:
            drive, targets = with_targets(fields, keep_method)
        except InputError:
            return None
        if targets.says("rim_speed"):
            return None
        grooves = [
            grooves_for(drive.section, size, drive.strands) or drive.strands
            for size in drive.need("driver", "driven")
        ]
        return checked(
            Option(
                drive=drive,
                targets=targets,
                driven_rpm=rpm,
                spm=rpm / self.gear_ratio if self.gear_ratio else None,
                error=rpm / self.wanted_rpm - 1,
                grooves=grooves[0],
                driven_grooves=grooves[1],
                new_sheaves=2,
                same_belts=False,
                redesigned=True,
                belts_required=None,
            )
        )

    def _new(self, section: Section, sheaves: Sheaves, center: Inches) -> Fields:
        fields = self.on_sheaves(sheaves, center, self.driven_rpm(section, sheaves))
        return without(fields, *OF_THE_BELTS, "method")

    def _grooves(self, section: Section, sheaves: Sheaves, strands: int) -> list[int]:
        """Of the driver and the driven sheave; 0 for one that cannot have so many."""
        driver, driven = (grooves_for(section, size, strands) or 0 for size in sheaves)
        if self.kept_driven:
            own = self.kept_driven.grooves or strands
            driven = own if own >= strands else 0
        return [driver, driven]

    def _choice(self, line: str, ribs: int, section: Section, sheaves: Sheaves) -> Choice | None:
        """These sheaves with the nearest standard belt, and as many of it as the load needs."""
        fit = self.standard_belt(section, sheaves)
        if fit is None or travel(section, fit[0], banded=ribs > 1) is None:
            return None
        number, center = fit
        try:
            one = drive_of(
                self._new(section, sheaves, center) | {"belt": f"{line}{number}", "belts": 1}
            )
            strands = rate(one, lay_out(one, Working(one.units))).belts_for(known_power(one) or 0)
        except InputError:
            return None
        strands = ribs * math.ceil(strands / ribs)
        grooves = self._grooves(section, sheaves, strands)
        if not (strands and all(grooves) and suits_the_motor(one)):
            return None
        speed_off, centers_off = abs(self.error(section, sheaves)), abs(center / self.center - 1)
        misses = (speed_off > CLOSE_SPEED) + (centers_off > CLOSE_CENTERS) + (center < max(sheaves))
        rim = table("design")["groove_spacing"][section.groove] * sum(
            size * count for size, count in zip(sheaves, grooves, strict=True)
        )
        is_rare = may_not_be_made(section, number)
        return Choice(is_rare, misses, rim, speed_off, line, sheaves, number, center, strands, ribs)

    def choices(self, line: str, ribs: int = 1) -> list[Choice]:
        """Every new drive on belts of this line, or on bands of them, best first."""
        section = section_of(line)
        found = (self._choice(line, ribs, section, sheaves) for sheaves in self.pairs(section))
        return sorted(filter(None, found))

    def built(self, choice: Choice) -> Option | None:
        """None unless the review would pass its parts."""
        section = section_of(choice.line)
        fields = self._new(section, choice.sheaves, choice.center)
        fields |= belt_fields(f"{choice.line}{choice.number}", choice.strands, choice.ribs)
        option = self.option(fields, self.driven_rpm(section, choice.sheaves))
        if option is None or option.faults or option.targets.says("heavy_load"):
            return None
        if not self.kept_driven:
            return option
        grooves = self._grooves(section, choice.sheaves, choice.strands)[1]
        note = f"The machine's own sheave must have {grooves} {section.groove} grooves."
        return replace(option, new_sheaves=1, driven_grooves=grooves, notes=(note, *option.notes))

    def sound(self, choices: list[Choice]) -> Iterator[tuple[Choice, Option]]:
        return ((choice, option) for choice in choices if (option := self.built(choice)))
