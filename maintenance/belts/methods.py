"""From a drive to its targets, by the drive's one method."""

import re
from dataclasses import replace
from typing import Any

from . import appendix_d, carlisle, maker
from .drive import Drive
from .fields import choices_for
from .geometry import RIM_SPEED_LIMIT, Layout, belt_speed, lay_out
from .power import design_power, power_warnings
from .targets import Figures, Targets
from .units import convert, fixed, show, unit_name
from .wording import Notice, Working, notice, say

GAUGES = (35, 66, 99)  # lbf at which common plunger gauges stop
_FROM_POWER = {
    "api1b": appendix_d.figures,
    "carlisle": carlisle.formula,
    "elongation": carlisle.elongation,
}


def _by_maker(drive: Drive, working: Working) -> tuple[Layout | None, Figures]:
    """The maker's figures need the sheaves only to find a deflection that is not given."""
    figures = maker.figures(drive, working)
    needs_span = "gauge_min" in figures and not drive.target_deflection
    placed = drive.driver and drive.driven and (drive.center or drive.span or drive.marking.length)
    if not placed and (drive.span or not needs_span):
        return None, figures | {"span": drive.span}
    layout = lay_out(drive, working)
    return layout, figures | {
        "belt_speed": belt_speed(drive, layout, working) if drive.rpm else None
    }


def _by_calculation(drive: Drive, working: Working) -> tuple[Layout, Figures]:
    drive.need("driver", "driven", "rpm")
    layout = lay_out(drive, working)
    speed = belt_speed(drive, layout, working)
    if drive.method == "average":
        return layout, carlisle.average(drive, layout, working) | {"belt_speed": speed}
    power = design_power(drive, working)
    figures = _FROM_POWER[drive.method](drive, layout, speed, power, working)
    return layout, figures | {"belt_speed": speed, "design_power": power}


def _at_the_gauge(drive: Drive, figures: dict[str, Any], working: Working) -> Figures:
    """A band deflects as a whole, so the gauge reads once for every rib."""
    gauge = {f"gauge_{end}": figures[f"p_{end}"] * drive.ribs for end in ("min", "max", "new")}
    for end in ("min", "max") if drive.ribs > 1 else ():
        working.add(
            f"band_{end}", gauge[f"gauge_{end}"], "force", ribs=drive.ribs, p=figures[f"p_{end}"]
        )
    return gauge


def _warnings(drive: Drive, targets: Targets) -> list[Notice]:
    found = power_warnings(drive) if targets.design_power else []
    if targets.belt_speed and targets.belt_speed > RIM_SPEED_LIMIT:
        speed, limit = (
            show(v, "speed", drive.units) for v in (targets.belt_speed, RIM_SPEED_LIMIT)
        )
        found.append(notice("rim_speed", speed=speed, limit=limit))
    if targets.aramid:
        found.append(notice("aramid_sheaves"))
    elif drive.aramid is None and re.fullmatch("[ABCD]P", drive.marking.line):
        found.append(notice("confirm_cord", line=drive.marking.line))
    if targets.static_tension and (targets.p_min or 0) > 2 * drive.section.usual_force:
        found.append(notice("heavy_load", section=drive.section.name))
    return found


def _gauge_advice(drive: Drive, highest: float, new: float) -> list[Notice]:
    def size(gauge: float) -> str:
        return (
            f"{fixed(convert(gauge, 'force', 'us', drive.units), 0)}"
            f" {unit_name('force', drive.units)}"
        )

    passed = [gauge for gauge in GAUGES if highest > gauge]
    if len(passed) == len(GAUGES):
        other = say("gauge_band" if drive.ribs > 1 and not drive.marking.aramid else "gauge_other")
        return [notice("gauge_none", small=size(GAUGES[-1]), other=other)]
    fits = GAUGES[len(passed)]
    advice = [notice("gauge_size", small=size(passed[-1]), large=size(fits))] if passed else []
    return advice + ([notice("gauge_size_new", small=size(fits))] if new > fits else [])


def _advice(drive: Drive, targets: Targets) -> list[Notice]:
    advice = _gauge_advice(drive, targets.gauge_max or 0, targets.gauge_new or 0)
    if drive.method == "maker" and drive.ribs > 1 and targets.gauge_min:
        advice.append(notice("maker_band", ribs=drive.ribs))
    if targets.design_power and drive.power and drive.service == "beam_pump":
        advice.append(notice("beam_nameplate"))
    if targets.static_tension and not drive.mass:
        advice.append(notice("mass_estimated"))
    return advice


def targets_for(drive: Drive) -> Targets:
    """The drive's targets, with their warnings and working. Raises InputError."""
    working = Working(drive.units)
    layout, found = (_by_maker if drive.method == "maker" else _by_calculation)(drive, working)
    figures: dict[str, Any] = dict(found)
    if layout:
        figures |= {"center": layout.center, "span": layout.span, "arc": layout.arc}
        figures["belt_length"] = layout.belt_length
    if "p_min" in figures and "gauge_min" not in figures:
        figures |= _at_the_gauge(drive, figures, working)
    if "p_min" in figures and not figures.get("deflection"):
        span = figures["span"]
        figures["deflection"] = working.add("deflection", span / 64, "length", span=span)
    targets = Targets(
        units=drive.units,
        method=drive.method,
        source=choices_for("method")[drive.method],
        section=drive.marking.section.name if drive.marking.section else None,
        belts_in_words=drive.belts_in_words,
        aramid=drive.marking.aramid,
        ribs=drive.ribs,
        strands=drive.strands,
        working=tuple(working.steps),
        **figures,
    )
    warnings = (*(layout.warnings if layout else ()), *_warnings(drive, targets))
    return replace(targets, warnings=warnings, advice=tuple(_advice(drive, targets)))
