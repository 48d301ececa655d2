"""Tests what the mechanic is told to do, and what happens if they do exactly that."""

import random
import re
from collections import Counter
from contextlib import suppress

import pytest

from maintenance.belts import InputError, Limits, calculate, judge, limits_for
from tests import generated
from tests.support import ARAMID, COOLER_FAN, FOUR_ARAMID, SIX_BELTS, SMALL_FAN, UNIT, without

PULSATING = UNIT | {"peak_torque": 160000, "spm": 10.4}


def judged(fields, readings, measure=None, **stage):
    targets = calculate(**fields)
    return judge(readings, limits_for(targets, measure), targets.aramid, **stage)


def codes(judgement):
    return [warning.code for warning in judgement.warnings]


@pytest.mark.parametrize("readings", [[14, 14, 16, 45], [25, 25, 26, 50], [23, 25, 26, 33.3]])
def test_one_aramid_belt_over_its_maximum_is_tight_whatever_the_mean(readings):
    found = judged(FOUR_ARAMID, readings)
    assert found.verdict == "tight"
    assert codes(found) == ["aramid_overtension", "uneven_belts"]
    assert found.aim is None
    assert found.action.startswith("Loosen to 31 lbf on the tightest belt")


@pytest.mark.parametrize(
    ("readings", "verdict", "action"),
    [
        ([4, 4, 16], "loose", "Do not tighten. Find out why"),
        # The tightest belt is at its limit.
        ([4, 4, 15.4], "loose", "Do not tighten. Find out why"),
        ([9, 16], "ok", "Do not tighten. Find out why"),
        ([10, 25], "tight", "Loosen to 15 lbf on the tightest belt"),
        ([4, 10], "loose", "Tighten to 15 lbf on the tightest belt"),
    ],
)
def test_belts_that_no_adjustment_suits_are_uneven_whatever_the_mean(readings, verdict, action):
    found = judged(SIX_BELTS, readings)
    assert found.verdict == verdict
    assert codes(found) == ["uneven_belts"]
    assert found.aim is None
    assert found.action.startswith(action)


@pytest.mark.parametrize(
    ("fields", "least", "most"),
    [
        (SIX_BELTS, 0, 0.25),
        (ARAMID, 0, 0.25),
        (PULSATING, 2 / 3, 1),
        (SIX_BELTS | {"service": "reciprocating_compressor"}, 2 / 3, 1),
        (SIX_BELTS | {"service": "rotary_pump"}, 0, 0.25),
        (without(SIX_BELTS, "design_power") | {"flow": 100, "pressure": 1500}, 2 / 3, 1),
        # The centers are less than the large sheave's diameter.
        (SIX_BELTS | {"belt": "C", "center": 29}, 2 / 3, 1),
        (SIX_BELTS | {"design_power": 10}, 2 / 3, 1),  # The load is light.
        (FOUR_ARAMID | {"belts": 5, "service": "triplex_pump"}, 2 / 3, 0.8),
        (PULSATING | {"method": "table"}, 0, 0.25),
    ],
)
def test_the_aims_place_in_the_range_depends_on_the_drive(fields, least, most):
    limits = limits_for(calculate(**fields))
    found = judged(fields, [limits.low / 2])
    assert least < (found.aim - limits.low) / (limits.high - limits.low) < most
    assert found.action == f"Tighten to {found.aim:g} lbf, then measure again."


def test_a_pulsating_load_is_not_loosened_to_its_minimum():
    limits = limits_for(calculate(**PULSATING))
    assert limits.shown()[0] == "5.3"
    assert limits.high - 0.5 < judged(PULSATING, [14.1]).aim < limits.high


def test_suspect_targets_are_questioned_before_any_loosening():
    light = judged(SIX_BELTS | {"design_power": 10}, [12])
    assert light.action.startswith("Check the load before you loosen")
    assert judged(SMALL_FAN, [3.7]).action.startswith("Do not adjust yet")


def test_the_aim_leaves_room_for_the_tightest_belt():
    # From a mean of 8, the tightest is 1.5 higher, and the maximum is 15.46.
    found = judged(SIX_BELTS | {"service": "duplex_pump"}, [6.5, 8, 9.5])
    assert 13.4 < found.aim <= 15.46 - 1.5
    assert f"an average of {found.aim:g} lbf" in found.action


@pytest.mark.parametrize(
    ("fields", "readings", "running_in", "may_be_left"),
    [
        (SIX_BELTS, [19], True, True),
        (SIX_BELTS, [19], False, False),
        (SIX_BELTS, [21.3], True, False),
        (SIX_BELTS, [17, 22], True, False),
        (FOUR_ARAMID, [34], True, False),
    ],
)
def test_belts_in_break_in_may_be_left_tight(fields, readings, running_in, may_be_left):
    found = judged(fields, readings, running_in=running_in)
    assert found.verdict == "tight"
    assert ("may_be_left" in codes(found)) == may_be_left
    assert found.action.startswith("Leave it" if may_be_left else "Loosen")


def test_a_zero_reading_is_loose_and_not_a_typo():
    found = judged(SIX_BELTS, [0])
    assert found.verdict == "loose"
    assert codes(found) == []


def test_a_cogged_belts_frequency_uses_its_own_mass():
    limits = limits_for(calculate(**COOLER_FAN), "frequency")
    found = judged(COOLER_FAN, [35], "frequency")
    assert limits.shown()[0] == "40.7"
    assert found.verdict == "loose"
    assert codes(found) == []


def test_a_verdict_on_an_estimated_mass_says_so():
    assert codes(judged(SIX_BELTS, [20], "frequency")) == ["mass_estimated"]
    assert codes(judged(SIX_BELTS | {"mass": 0.23}, [20], "frequency")) == []


def follow(found, readings):
    """Return the readings after following the instruction, which changes every belt equally."""
    if tightest := re.search(r"([0-9.]+) \w+ on the tightest belt", found.action):
        return [each + float(tightest[1]) - max(readings) for each in readings]
    if told := re.search("(?:ighten to|oosen to) (?:an average of )?([0-9.]*[0-9])", found.action):
        assert float(told[1]) == pytest.approx(found.aim)
        return [each + found.aim - found.mean for each in readings]
    return readings


def trials(count):
    rng = random.Random(1995)
    for fields in generated.drives(count, seed=9):
        with suppress(InputError):
            targets = calculate(**fields)
            for measure in {targets.measure, "frequency" if targets.hz_min else targets.measure}:
                limits = limits_for(targets, measure)
                if measure == "force":
                    limits = limits.on_gauge(rng.choice(["lbf", "N", "kg"]))
                for _ in range(5):
                    middle = rng.uniform(0, 1.5) * limits.new
                    spread = rng.choice([0.05, 0.3, 1, 3]) * (limits.high - limits.low)
                    readings = [
                        max(middle + rng.uniform(-spread, spread), 0)
                        for _ in range(rng.randint(1, 6))
                    ]
                    yield readings, limits, targets.aramid, rng.random() < 0.3


def test_following_the_advice_ends_in_range_and_never_adds_to_a_belt_at_its_limit():
    seen = Counter()
    for readings, limits, aramid, new in trials(1000):
        limit = limits.new if new else limits.high
        found = judge(readings, limits, aramid, new)
        after = follow(found, readings)
        about = (readings, limits, found)
        assert max(after) <= max(limit, *readings) * (1 + 1e-6), about
        assert max(readings) < limit or max(after) <= max(readings), about
        if after != readings and found.aim is not None and limits.cap >= limits.high:
            assert judge(after, limits, aramid, new).action == "Leave it.", about
            assert min(after) >= limits.low * (1 - 1e-6), about
        if found.action == "Leave it.":
            assert limits.low * (1 - 1e-6) <= min(readings) <= max(readings) <= limit, about
        if aramid and max(readings) > limit:
            assert "aramid_overtension" in codes(found), about
            assert max(after) < limit or found.action.startswith("Replace"), about
        seen[found.verdict, found.aim is None, aramid] += 1
    assert len(seen) == 12  # Every verdict occurs with and without an aim, on both kinds of cord.


@pytest.mark.parametrize(
    ("readings", "words"),
    [([23], "Loosen to 14.5 lbf"), ([18] * 5 + [23], "21 lbf on the tightest belt")],
)
def test_belts_that_will_loosen_by_themselves_are_left_high(readings, words):
    limits = Limits("force", "us", 10.64, 15.46, 21.28)
    assert words in judge(readings, limits, running_in=True).action
