"""The advice that the calc and resheave commands print."""

import json

import pytest

from tests.support import ARAMID, SIX_BELTS, flags


def test_the_aim_is_in_the_readings_unit_and_the_mean_in_the_drives(run):
    # The range is 10.64–15.46 lbf, which is 4.83–7.01 kg.
    found = json.loads(run("calc", *flags(SIX_BELTS), "--reading", "4 kg", "--json")[1])
    assert found["mean"] == pytest.approx(8.818, abs=0.001)
    assert found["aim_unit"] == "kg"
    assert 4.83 < found["aim"] < 5.4
    assert found["action"] == f"Tighten to {found['aim']} kg, then measure again."


def test_readings_with_no_unit_take_the_unit_of_the_first(run):
    readings = ("--reading", "5.5kg", "--reading", "5.6", "--reading", "5.4")
    assert "at a mean of 5.5 kg. Leave it." in run("calc", *flags(SIX_BELTS), *readings)[1]


def test_running_in_and_a_reading_of_zero(run):
    assert "Leave it." in run("calc", *flags(SIX_BELTS), "--reading", 19, "--running-in")[1]
    assert "Verdict: loose" in run("calc", *flags(SIX_BELTS), "--reading", 0)[1]


def test_resheaving_aramid_warns_of_the_sheaves_in_the_text(run):
    assert "can burst a stock sheave" in run("resheave", *flags(ARAMID), "--target-rpm", 300)[1]
