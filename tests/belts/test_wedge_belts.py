"""Tests ISO wedge belts: their frequency targets, their load check, and gaps in the tables."""

import math

import pytest

from maintenance.belts import InputError, calculate, judge, limits_for, read_drive
from maintenance.belts.review import read_for_review, review
from tests.support import SIX_BELTS, without

SPB = {"units": "si", "belt": "SPB2500", "belts": 3, "driver": 200, "driven": 400, "center": 800}
SPB |= {"rpm": 1470}


def codes(fields):
    return [warning.code for warning in calculate(**fields).warnings]


@pytest.mark.parametrize(
    ("more", "expected"),
    [
        ({"power": 1.5}, ["light_load"]),
        ({"power": 1.5, "service_factor": 1.2}, ["light_load"]),
        ({"power": 110, "belts": 2}, ["under_belted"]),
        ({"power": 30, "service_factor": 1.2}, []),
        ({}, []),
    ],
)
def test_the_load_is_checked_against_the_table(more, expected):
    assert codes(SPB | more) == expected


def test_the_review_shows_the_shaft_load_and_too_few_belts():
    found = review(read_drive(SPB | {"power": 110, "belts": 2}))
    assert "under_belted" in [finding.code for finding in found.findings]
    # 110 kW at 15.4 m/s is a net pull of 7.1 kN, and Appendix E makes that about 1.55 times.
    assert found.as_json()["shaft_load"] == pytest.approx(7140 * 1.55, rel=0.05)


@pytest.mark.parametrize("mass", [None, 0.2])
def test_a_frequency_is_judged_with_or_without_a_mass(mass):
    limits = limits_for(calculate(**SPB, mass=mass), "frequency")
    # Fenner's 45 N at 16 mm a meter is about 690 N of tension, on a span of 0.794 m.
    assert limits.low == pytest.approx(math.sqrt(690 / (mass or 0.186)) / (2 * 0.794), rel=0.01)
    found = judge([40], limits)
    assert found.verdict == "ok"
    assert found.warnings == ()


@pytest.mark.parametrize(
    ("belt", "driver", "rpm", "used", "new"),
    [
        ("XPB", 9, 1160, 232.4, 349.2),
        ("XPB", 5, 1750, 136.4, 206.8),
        ("XPC", 10, 900, 349.4, 525.4),
    ],
)
def test_strand_tensions_are_those_that_continental_prints(belt, driver, rpm, used, new):
    targets = calculate(belt=belt, belts=2, driver=driver, driven=20, center=40, rpm=rpm)
    assert (targets.static_tension, targets.max_tension) == pytest.approx((used, new))


@pytest.mark.parametrize("line", ["SPZ", "SPA", "SPB", "SPC", "XPZ", "XPA", "XPB", "XPC"])
def test_every_section_has_hertz_and_says_if_its_mass_is_estimated(line):
    targets = calculate(**SPB | {"belt": line, "driver": 250})
    assert 15 < targets.hz_min < targets.hz_max < 70
    assert targets.says("mass_estimated") == (line[-1] in "ZA")


@pytest.mark.parametrize(
    "more",
    [
        {"method": "table"},
        {"method": "average"},
        {"method": "maker", "target_min": 12, "target_max": 18},
        {"belt": "990L10", "belts": 1, "driver": 4, "driven": 12, "center": 36.7},
    ],
)
def test_a_mass_that_is_given_always_yields_hertz(more):
    fields = without(SIX_BELTS, "design_power") | more
    assert calculate(**fields).hz_min is None
    assert calculate(**fields, mass=0.2).hz_min > 0


@pytest.mark.parametrize(
    ("belt", "driver", "rpm", "newtons"),
    [
        ("XPZ", 100, 960, (20, 25)),
        ("XPA", 160, 960, (36, 45)),
        ("SPZ", 150, 1470, (22, 28)),
        ("SPZ", 160, None, (22, 28)),
    ],
)
def test_rostas_table_fills_the_gaps_in_the_others(belt, driver, rpm, newtons):
    targets = calculate(**SPB | {"belt": belt, "driver": driver, "rpm": rpm}).as_json()
    assert targets["source"] == "Makers' table (ROSTA)"
    assert (targets["gauge_min"], targets["gauge_max"]) == pytest.approx(newtons)


def test_a_sheave_too_small_for_every_table_asks_for_the_makers_figures():
    with pytest.raises(InputError, match="enter the belt maker's minimum and maximum"):
        calculate(**SPB | {"belt": "SPB", "driver": 100})


def test_a_ribbed_belt_may_have_its_ribs_apart_from_its_marking():
    layout = {"units": "si", "driver": 50, "driven": 100, "center": 389, "rpm": 2900, "power": 1}
    apart, whole = ({"belt": "PJ1016", "ribs": 8} | layout, {"belt": "8PJ1016"} | layout)
    assert calculate(**apart) == calculate(**whole)
    assert review(read_drive(apart)).belts_fitted == 8


def test_a_synchronous_belt_needs_no_count():
    assert read_for_review({"belt": "300L075", "driver": 3, "driven": 6}).belts == 1


def test_cv_is_metric_horsepower():
    fields = without(SIX_BELTS, "design_power") | {"design_power": "40 CV"}
    assert calculate(**fields).as_json("si")["design_power"] == pytest.approx(29.42, abs=0.005)
