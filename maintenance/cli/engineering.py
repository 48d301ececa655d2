"""calc, review and resheave. They need no data folder, and load no web or database library."""

import json
from argparse import Namespace
from collections.abc import Iterable
from dataclasses import asdict

from ..belts import Drive, Judgement, Limits, Targets, judge, limits_for, read_drive, targets_for
from ..belts.fields import RULES
from ..belts.units import convert, figure, show, unit_name
from ..belts.verdict import headline, measure_among, read_readings
from ..belts.wording import Step


def _drive(args: Namespace) -> Drive:
    return read_drive({name: getattr(args, name) for name in RULES})


def _judged(targets: Targets, typed: list[str], new_belts: bool) -> tuple[Limits, Judgement]:
    limits = limits_for(targets, measure_among("reading", typed))
    readings = read_readings("reading", typed, limits.measure, targets.units)
    return limits, judge(readings, limits, targets.aramid, new_belts)


def _print_steps(steps: Iterable[Step]) -> None:
    for step in steps:
        print(f"  {step.title} [{step.clause}]: {step.text}")


def _print_targets(targets: Targets) -> None:
    print(f"{targets.belts_in_words[0].upper()}{targets.belts_in_words[1:]}, by {targets.source}")
    if targets.span:
        print(f"Span {show(targets.span, 'length', targets.units)}")
    print(*headline(targets), sep="\n")
    limits = limits_for(targets)
    print(f"New belts: up to {limits.shown(new_belts=True)[1]} {limits.unit}")
    if targets.ribs > 1 and targets.p_min and targets.p_max:
        each = Limits(
            "force",
            targets.units,
            *(
                convert(p, "force", "us", targets.units)
                for p in (targets.p_min, targets.p_max, targets.p_max)
            ),
        )
        print(
            f"Per strand, Pmin–Pmax: {each.in_words()}. Press the whole band under a bar, and read"
            " the gauge figure."
        )
    if targets.hz_min and targets.measure != "frequency":
        print(f"Or by meter: {limits_for(targets, 'frequency').in_words()}")
    for kind, notices in (("Warning", targets.warnings), ("Note", targets.advice)):
        for notice in notices:
            print(f"{kind}: {notice.message}")


def calc(args: Namespace) -> None:
    targets = targets_for(_drive(args))
    judged = _judged(targets, args.reading, args.new) if args.reading else None
    if args.json:
        result = targets.as_json()
        if judged:
            verdict = asdict(judged[1])
            result |= verdict | {"warnings": [*result["warnings"], *verdict["warnings"]]}
        print(json.dumps(result, indent=2))
        return
    _print_targets(targets)
    if args.working:
        print("Working:")
        _print_steps(targets.working)
    if judged:
        limits, found = judged
        print(
            f"Verdict: {found.verdict}, at a mean of {figure(found.mean)} {limits.unit}."
            f" {found.action}"
        )
        for warning in found.warnings:
            print(f"Warning: {warning.message}")


def review(args: Namespace) -> None:
    from ..belts.review import review as review_drive

    drive, last = _drive(args), None
    if args.reading:
        limits, found = _judged(targets_for(drive), args.reading, new_belts=False)
        last = limits.measure, convert(found.mean, limits.measure, drive.units, "us")
    result = review_drive(drive, last)
    if args.json:
        print(json.dumps(result.as_json(), indent=2))
        return
    for finding in result.findings:
        print(f"{finding.message}\n  Remedy: {finding.remedy}")
    print("Figures:" if result.findings else "Nothing is wrong with the design.\nFigures:")
    _print_steps(result.figures)


def resheave(args: Namespace) -> None:
    from ..belts.resheave import resheave as options_for

    options = options_for(_drive(args), args.target_spm, args.target_rpm)
    if args.json:
        print(json.dumps({"options": [option.as_json() for option in options]}, indent=2))
        return
    for number, option in enumerate(options, 1):
        fields, unit = option.drive.fields, unit_name("length", option.drive.units)
        speed = f"{option.spm:.2f} spm" if option.spm else f"{option.driven_rpm:.0f} rpm"
        belts = (
            "the present belts"
            if option.same_belts
            else f"new belts, {fields['belts']} × {fields['belt']}"
        )
        load = {
            True: "They carry the load.",
            False: "They do not carry the load.",
            None: "The load is not checked.",
        }
        print(
            f"{number}. {speed} ({option.error:+z.1%}): driver {fields['driver']} {unit}, driven"
            f" {fields['driven']} {unit}"
        )
        print(f"   With {belts}, at {fields['center']} {unit} centers. {load[option.carries_load]}")
        print(
            f"   {'. '.join(headline(option.targets))}.",
            *(f"   Warning: {p}" for p in option.problems),
            sep="\n",
        )
