"""Tests the ANSI/RMA ratings against hand calculations and the sources' printed tables."""

import json
import math
import statistics
from itertools import pairwise

import pytest

from maintenance.belts import InputError, read_drive
from maintenance.belts.review import read_for_review, review
from maintenance.belts.tables import table

RMA = table("rma")


def reviewed(belt, driver, driven=None, **more):
    given = {"belt": belt, "belts": 1, "driver": driver, "driven": driven or driver, "rpm": 1750}
    return review(read_for_review(given | more))


def codes(found):
    return [finding.code for finding in found.findings if finding.code != "center_estimated"]


@pytest.mark.parametrize(
    ("belt", "driver", "driven", "hp"),
    [
        ("3L300", 2.56, 5, 0.4114),  # 1.75 × (0.4737 − 0.2324 − 0.0067)
        ("4L400", 3.1, 6, 0.8113),  # 1.75 × (1.2057 − 0.7231 − 0.0189)
        ("5L500", 4.16, 8, 1.405),  # 1.75 × (2.6013 − 1.727 − 0.0714)
        ("400J8", 1.97, 1.97, 0.2351),  # 3.5 × (0.11078 − 0.04332 − 0.00028)
        ("8PJ1016", 1.97, 1.97, 0.2351),
        ("990L10", 3.942, 3.942, 1.848),  # 7 × (0.48355 − 0.22468 − 0.00499) × 1.04
        ("1470M6", 9.884, 9.884, 12.82),  # 17.5 × (1.5265 − 0.6597 − 0.1201) × 0.98
        ("200XL025", 1.273, 2.546, 0.126),  # 2.228 × (0.0916 − 0.00035) × 0.62
        ("300L075", 2.865, 5.73, 1.547),  # 5.014 × (0.436 − 0.00757) × 0.72
        ("480H200", 3.82, 7.639, 15.44),  # 6.685 × (3.73 − 0.063) × 0.63
        ("840XH400", 6.685, 13.369, 76.86),  # 11.699 × (7.21 − 0.6405)
        ("1200XXH300", 9.549, 19.099, 86.27),  # 16.711 × (11.4 − 2.181) × 0.56
        ("1922V800", 4, 4, 2.335),  # 7 × (0.71362 − 0.36325 − 0.02636) × 1.03
    ],
)
def test_ratings(belt, driver, driven, hp):
    assert reviewed(belt, driver, driven).rated_power_per_belt == pytest.approx(hp, rel=0.002)


def test_a_ribbed_belt_has_factors_for_ratio_and_arc_and_counts_its_ribs():
    # (0.2351 + 0.08663 × 1.75 × (1 − 1/1.1373)) × 0.94 at (D − d)/C = 0.4
    for method in ({}, {"method": "maker", "target_min": 4, "target_max": 5}):
        found = reviewed("400J8", 1.97, 7.97, center=15, design_power=2, **method)
        assert found.rated_power_per_belt == pytest.approx(0.2382, rel=0.002)
        assert (found.belts_fitted, found.belts_required) == (8, 9)
        assert "9 ribs" in found.findings[0].remedy


@pytest.mark.parametrize(
    ("width", "pulley", "torque"),
    [("012", 0.255, 0.29), ("019", 0.509, 0.96), ("025", 0.764, 2.01)],
)
def test_mxl_against_its_printed_torques(width, pulley, torque):
    found = reviewed(f"100MXL{width}", pulley)
    mesh = 0.8 if pulley == 0.255 else 1  # Only five of this pulley's ten teeth are in mesh.
    assert found.rated_power_per_belt * 63025 / 1750 == pytest.approx(torque * mesh, abs=0.006)


def test_only_small_belts_may_have_pulleys_under_an_inch():
    with pytest.raises(InputError, match="driver"):
        read_drive({"belt": "A40", "belts": 1, "driver": 0.5})


@pytest.mark.parametrize(
    ("belt", "datum", "speed", "tension", "k_f"),
    [
        ("AA68", 4.25, 2000, 37, 0.96),
        ("BB97", 6.65, 3000, 61, 0.95),
        ("CC195", 10.6, 4000, 94, 1.03),
        ("DD195", 15.4, 1000, 291, 0.99),
    ],
)
def test_double_v_against_its_printed_tensions(belt, datum, speed, tension, k_f):
    rpm = round(speed * 3.82 / (datum + RMA["double-V"]["sections"][belt[:2]]["over_datum"]), 1)
    found = reviewed(belt, datum, center=30, rpm=rpm)
    assert found.rated_power_per_belt == pytest.approx(
        tension * k_f / 1.25 * speed / 33000, rel=0.015
    )


@pytest.mark.parametrize(
    ("belt", "driven", "more", "factor"),
    [
        ("4L400", 4, {"service": "small_fan"}, 1.0),
        ("4L400", 6, {"service": "small_fan"}, 0.9),
        ("4L400", 6, {"service": "triplex_pump"}, 1.3),
        # IP-23 does not list this machine, so Table B-1 applies.
        ("4L400", 6, {"service": "rotary_pump"}, 1.4),
        ("4L400", 6, {"service_factor": 2}, 2),
        ("420L100", 6, {"service": "centrifugal_pump"}, 1.9),
        (
            "420L100",
            6,
            {"service": "blower", "hours_per_day": 8, "prime_mover": "high_torque"},
            2.0,
        ),
        ("420L100", 6, {"service": "triplex_pump"}, 2.2),
    ],
)
def test_a_family_has_its_own_service_factors(belt, driven, more, factor):
    assert reviewed(belt, 3, driven, power=1, **more).design_power == pytest.approx(factor)


@pytest.mark.parametrize(
    ("belt", "driver", "more", "expected", "words"),
    [
        ("4L400", 3.1, {"design_power": 0.8}, [], ""),
        ("4L400", 3.1, {"design_power": 0.82}, ["under_belted"], "singly"),
        ("4L400", 2.4, {"design_power": 0.1}, ["small_sheave"], "2.5 in"),
        ("4L400", 3.1, {"design_power": 0.5, "center": 30}, ["length_mismatch"], ""),
        ("4L400", 1.5, {}, ["not_rated", "small_sheave"], "no rating"),
        ("4L1200", 3, {}, ["not_rated"], "18 to 100"),
        ("2L200", 2, {"center": 7}, ["not_rated"], "only 3L"),
        ("4L400K", 3, {"center": 15}, ["not_rated"], "ordinary cord"),
        ("6PK1200", 3, {"center": 19}, ["not_rated"], "only for J"),
        ("490J8", 3, {"power": 5, "service": "small_fan"}, ["power_unknown"], "what drives"),
        ("4L400", 3, {"rpm": ""}, ["not_rated"], "speed is not given. Enter it."),
        ("990L10", 2.9, {"design_power": 1}, ["small_sheave"], "3 in"),
        ("1200J8", 2, {}, ["not_rated"], "length factor"),
        ("300L050", 2.865, {"design_power": 1.5}, ["under_belted"], "width 075"),
        ("300L060", 2.865, {}, ["not_rated"], "only 050, 075, 100"),
        ("480H300", 2.546, {"design_power": 1}, ["wide_belt"], ""),
        ("480H100", 1.91, {"design_power": 1}, ["small_sheave"], "2.228 in"),
        ("1200XH400", 15, {}, ["not_rated", "rim_speed"], "6500"),
        ("1200-8M-30", 4, {"center": 17}, ["not_rated"], "trapezoidal"),
        ("3230V800", 6, {}, ["not_rated"], "lost"),
        ("5M710", 3, {"center": 9}, ["not_rated"], "no industry standard"),
        ("SPB2500", 8, {}, ["not_rated"], "Neither"),
    ],
)
def test_findings(belt, driver, more, expected, words):
    found = reviewed(belt, driver, **more)
    assert codes(found) == expected
    assert words in " ".join(f"{each.message} {each.remedy}" for each in found.findings)


def test_the_command_needs_no_makers_figures(run):
    flags = "--belt 4L400 --belts 1 --driver 3.1 --driven 6 --rpm 1750 --design-power 1 --json"
    assert json.loads(run("review", *flags.split())[1])["belts_required"] == 2


@pytest.mark.parametrize("family", ["V-ribbed", "variable speed", "double-V"])
def test_length_factors_rise_with_the_logarithm_of_the_length(family):
    rows = RMA[family]["length_factor"]
    for column in range(1, len(RMA[family]["sections"]) + 1):
        points = [(math.log(row[0]), row[column]) for row in rows if row[column]]
        assert all(a[0] < b[0] and a[1] <= b[1] for a, b in pairwise(points))
        slope, start = statistics.linear_regression(*zip(*points, strict=True))
        assert max(abs(start + slope * x - factor) for x, factor in points) < 0.0095


def test_the_other_tables_against_their_formulas():
    # The tension ratio at 180° is 5 for double-V belts and 4 for V-ribbed belts.
    for arc, factor in RMA["double-V"]["tension_ratio"]:
        assert factor == pytest.approx(1 / (1 - 5 ** (-arc / 180)), abs=0.011)
    for wrap, factor in RMA["V-ribbed"]["arc_factor"]:
        half_turns = 2 * math.acos(wrap / 2) / math.pi
        assert factor == pytest.approx((1 - 4**-half_turns) / 0.75, abs=0.007)
    for step, (_, factor) in enumerate(RMA["speed_ratio"]):
        assert factor == pytest.approx(1 / (1 - step * 0.01342), abs=0.0002)
    for name, section in RMA["synchronous"]["sections"].items():
        widths = section.get("widths", {})
        for width, factor in widths.items():
            assert factor == pytest.approx((int(width) / int(max(widths))) ** 1.14, abs=0.021), name
