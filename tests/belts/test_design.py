"""Tests for designing a new drive, and for the cures for too few belts."""

import json
import random
import re

import pytest

from maintenance.belts import InputError, read_drive
from maintenance.belts.cures import cures
from maintenance.belts.design import design
from maintenance.belts.resheave import resheave
from maintenance.belts.review import review
from maintenance.belts.standard_sizes import standard_numbers
from maintenance.belts.tables import table
from tests import generated
from tests.support import BAND, SIX_BELTS

CRUSHER = {"power": 1000, "service_factor": 1.6, "prime_mover": "engine", "rpm": 900, "center": 80}
PUMP = {"power": 40, "service": "triplex_pump", "rpm": 1750, "center": 36}
INPUT_WARNINGS = {"aramid_sheaves", "torque_upper_bound", "light_load"}


def test_tb_woods_worked_selection(run):
    flags = [word for name, value in CRUSHER.items() for word in (f"--{name}", value)]
    flags = [str(word).replace("_", "-") for word in flags]
    code, out, _ = run("design", *flags, "--target-rpm", 320, "--belt", "8VP", "--json")
    (theirs,) = [option for option in json.loads(out)["options"] if option["driver"] == 22.4]
    assert code == 0
    assert theirs["driven"] == 63
    assert theirs["belt"] == "8VP3000"
    assert theirs["belts"] == 10
    assert theirs["driven_rpm"] == pytest.approx(320)
    # TB Wood's rounds a factor of B.6 to 0.13.
    assert theirs["center"] == pytest.approx(80.3, abs=0.15)
    assert (theirs["installation"], theirs["take_up"]) == (1.8, 3.0)  # Table B-7
    # Appendix E, with Kθ = 0.929 and 5,277 ft/min: 13,462 and 3,457 lbf at 150.7°.
    assert theirs["shaft_load"] == pytest.approx(16_563, rel=0.002)
    assert [(part["quantity"], part["part"]) for part in theirs["parts"]] == [
        (1, "driver sheave"),
        (1, "driven sheave"),
        (10, "belts"),
    ]
    text = run("design", *flags, "--target-rpm", 320)[1]
    for caution in ("10 × 8VP3000", "Aramid", "balancing", "static-conductive"):
        assert caution in text


def random_requirements(rng):
    rpm, power = rng.choice([870, 1160, 1750, 3500]), round(10 ** rng.uniform(-0.3, 2.8), 1)
    load = rng.choice(
        [
            {"design_power": power},
            {"power": power, "service": "centrifugal_pump"},
            {"power": power, "service_factor": 1.2, "prime_mover": "engine"},
            {"pumping_unit": "C-228D-213-86", "gear_ratio": 30},
            {"flow": 300, "pressure": 25 + 5 * power},
        ]
    )
    belt = rng.choice(["", "", "A", "BX", "C", "D", "3V", "5VX", "8V", "5VP", "8VA", "22C", "15N"])
    center = f"{(10 + 3 * power**0.5) * rng.uniform(0.8, 2.5):.1f} in"
    given = {name: f"{value} hp" if "power" in name else value for name, value in load.items()}
    given |= {"flow": "300 gpm", "pressure": f"{load['pressure']} psi"} if "flow" in load else {}
    given |= {"rpm": rpm, "center": center, "belt": belt, "units": rng.choice(["us", "si"])}
    return given, round(rpm / rng.uniform(0.6, 6))


def is_stocked(drive, diameter):
    section = drive.section
    over = table("standard")["profiles"][section.groove].get("over_datum", 0) * section.metric
    return any(
        abs(size + over - diameter) < 0.01 and max(grooves) >= drive.strands
        for size, *grooves in table("design")["stock"][section.groove]
    )


def test_every_option_offered_passes_the_review():
    rng, offered = random.Random(14), 0
    for given, target in (random_requirements(rng) for _ in range(120)):
        try:
            options = design(given, target_rpm=target)
        except InputError:
            continue
        for option in options:
            drive = read_drive(option.as_json()["fields"])
            found = review(drive)
            assert {finding.code for finding in found.findings} <= INPUT_WARNINGS, drive.fields
            assert found.belts_required == drive.strands
            assert found.driven_rpm == pytest.approx(target, rel=0.0501)
            assert drive.marking.number in standard_numbers(drive.section)
            assert is_stocked(drive, drive.driver)
            assert is_stocked(drive, drive.driven)
            assert option.travel
            offered += 1
    assert offered > 150


@pytest.mark.parametrize(
    ("more", "least"),
    # These are NEMA's minimums at 1,750 rpm.
    [({}, 6.0), ({"power": "", "service": "", "design_power": 60}, 7.4)],
)
def test_the_motor_sheave_meets_nemas_minimum(more, least):
    on_a_motor, on_an_engine = (
        min(each.drive.driver for each in design(PUMP | more | driver, target_rpm=290))
        for driver in ({"center": 44}, {"center": 44, "prime_mover": "engine", "belt": "5VX"})
    )
    # A C sheave's outside diameter is 0.4 in more than its marked size.
    assert on_an_engine < least <= on_a_motor + 0.4


def test_sections_are_compared_and_aramid_is_only_the_last_resort():
    options = design(PUMP, target_rpm=600)
    assert len({option.drive.section.name for option in options}) == len(options) == 6
    assert not any(option.targets.aramid for option in options)
    assert all(option.targets.aramid for option in design(CRUSHER, target_rpm=320))
    with pytest.raises(InputError, match="carries the load"):
        design(CRUSHER | {"aramid": "no"}, target_rpm=320)


def test_a_pumping_units_load_follows_its_strokes():
    unit = {"peak_torque": 228000, "gear_ratio": 30, "rpm": 1120, "center": 60, "driver": 12}
    for option in design(unit, target_spm=9):
        assert option.spm == pytest.approx(9, rel=0.05)
        assert option.targets.design_power == pytest.approx(228000 * option.spm / 70000, rel=1e-3)
        assert "Not used, since a new drive has its own: Driver (motor) sheave." in option.notes


def test_a_slush_pump_has_its_caution():
    mud = {"flow": 300, "pressure": 1000, "rpm": 1160, "center": 70}
    assert "special construction" in " ".join(design(mud, target_rpm=400)[0].notes)
    assert "special construction" not in " ".join(design(PUMP, target_rpm=600)[0].notes)


@pytest.mark.parametrize(
    ("more", "target", "field"),
    [
        ({"power": ""}, {"target_rpm": 600}, "power"),
        ({"center": ""}, {"target_rpm": 600}, "center"),
        ({"center": 400}, {"target_rpm": 600}, "center"),
        ({"belt": "A", "power": 200}, {"target_rpm": 600}, "belt"),
        ({"belt": "SPB"}, {"target_rpm": 600}, "belt"),
        ({}, {"target_rpm": 20}, "target_rpm"),
        ({}, {"target_spm": 9}, "gear_ratio"),
        ({}, {}, "target_spm"),
    ],
)
def test_a_design_error_names_its_field(more, target, field):
    with pytest.raises(InputError) as refused:
        design(PUMP | more, **target)
    assert list(refused.value.fields) == [field]


def test_the_cures_of_five_belts_where_six_are_needed():
    weak = read_drive(SIX_BELTS | {"belts": 5})
    more, cogged, larger, other = (cure.option for cure in cures(weak))
    assert more.drive.fields["belt"] == "C162"
    assert more.drive.belts == 6
    assert more.new_sheaves == 2
    assert cogged.drive.fields["belt"] == "CX162"
    assert cogged.drive.belts == 5
    assert cogged.new_sheaves == 0
    assert larger.drive.belts == 5
    assert larger.drive.driver == 12
    assert larger.drive.driven == 36
    assert larger.shaft_load < more.shaft_load
    assert other.drive.section.groove != "C"


def test_a_band_stays_a_band_and_a_failed_cure_gives_a_reason():
    more, cogged, *_ = cures(read_drive(BAND | {"belt": "2/CX210", "peak_torque": 456000}))
    assert re.fullmatch("[34]/CX210", more.option.drive.fields["belt"])
    assert cogged.option is None
    assert cogged.why_not == "These belts are already cogged."
    more, *_ = cures(read_drive(SIX_BELTS | {"design_power": 400}))
    # The load is 400 hp, and each belt carries 21.5 hp.
    assert more.why_not.startswith("It takes 19")


def test_every_cure_carries_the_load_at_the_same_speed():
    offered = 0
    for fields in generated.drives(250, seed=14):
        try:
            before = review(drive := read_drive(fields))
        except InputError:
            continue
        for option in (
            (c.option for c in cures(drive) if c.option) if before.is_under_belted else ()
        ):
            after = review(read_drive(option.drive.fields))
            codes = {finding.code for finding in after.findings}
            assert not codes & {"under_belted", "not_rated", "small_sheave", "rim_speed"}
            assert after.driven_rpm == pytest.approx(before.driven_rpm, rel=0.0501)
            offered += 1
    assert offered > 30


def test_a_small_fan_is_not_offered_a_huge_drive():
    fan = {"power": 1, "service_factor": 1.1, "rpm": 1750, "center": 16}
    assert max(option.drive.driver for option in design(fan, target_rpm=900)) < 7


def test_a_change_of_speed_keeps_the_same_rule_for_nema():
    options = resheave(read_drive(SIX_BELTS), target_rpm=500)
    # This is NEMA's minimum for 125 hp.
    assert min(option.drive.driver for option in options if option.redesigned) >= 10.1
    assert all("NEMA" in " ".join(option.notes) for option in options)


TRIPLEX_LOAD = {"power": 100, "service": "triplex_pump", "rpm": 1780, "center": 50}
# NEMA's minimum motor sheave at 1,200 rpm, by horsepower: (narrow OD, classical datum diameter).
NEMA_1200 = {15: (4.4, 4.6), 20: (5.2, 5.4), 30: (6.8, 6.8), 40: (6.8, 6.8), 60: (8, 9)}
NEMA_1200 |= {75: (10, 10), 100: (10, 11)}


def is_made(option):
    return not (option.drive.section.name == "5VX" and option.drive.marking.length > 200)


def test_classical_belts_get_nemas_classical_minimum():
    classical = [o for o in design(TRIPLEX_LOAD, target_rpm=350) if o.drive.section.classical]
    assert min(option.drive.driver for option in classical) >= 10


@pytest.mark.parametrize(
    ("power", "rpm", "driver", "is_too_small"),
    [(100, 1780, 9.9, True), (100, 1780, 10, False), (75, 1780, 8.9, True), (60, 1160, 8.9, True)],
)
def test_the_review_applies_nemas_classical_minimum(power, rpm, driver, is_too_small):
    drive = {"belt": "CX", "belts": 9, "driver": driver, "driven": 44, "center": 50}
    found = review(read_drive(TRIPLEX_LOAD | drive | {"power": power, "rpm": rpm}))
    assert ("nema_minimum" in [finding.code for finding in found.findings]) == is_too_small


def test_a_long_cogged_belt_ranks_below_the_plain_one_and_says_why():
    unit = {"pumping_unit": "C-912D-365-168", "power": 100, "rpm": 1160, "gear_ratio": 30}
    assert is_made(design(unit | {"center": 90}, target_spm=8)[0])
    cogged = design(unit | {"center": 90, "belt": "5VX"}, target_spm=8)[0]
    assert any("may not be made over 200 in" in note for note in cogged.notes)


@pytest.mark.parametrize(
    ("size", "power", "center"),
    [
        (114, 15, 45),
        (160, 20, 50),
        (228, 30, 60),
        (320, 40, 66),
        (456, 60, 75),
        (640, 75, 80),
        (912, 100, 90),
    ],
)
def test_every_pumping_unit_gets_a_good_first_option_or_a_reason(size, power, center):
    unit = {"pumping_unit": f"{size}D", "power": power, "rpm": 1160, "gear_ratio": 30}
    reasons = {}
    for spm in range(5, 13):
        try:
            best = design(unit | {"center": center}, target_spm=spm)[0]
        except InputError as error:
            reasons[spm] = str(error)
            continue
        assert best.drive.driver >= NEMA_1200[power][best.drive.section.classical], spm
        assert is_made(best), spm
        is_noted = any("Lufkin" in note for note in best.notes)
        assert is_noted == (best.targets.belt_speed < 2000), spm
    assert all(spm < 8 and "slower motor or a jackshaft" in why for spm, why in reasons.items())


@pytest.mark.parametrize(("belt", "ribs"), [("4/8V", {4}), ("banded 8V", {2, 3, 4, 5})])
def test_a_band_that_is_asked_for_is_offered_as_bands(belt, ribs):
    pump = {"flow": 450, "pressure": 2000, "rpm": 1100, "center": 80, "prime_mover": "engine"}
    for option in design(pump | {"belt": belt}, target_rpm=350):
        assert option.drive.ribs in ribs
        assert option.carries_load
        assert option.grooves >= option.drive.strands
        assert not option.targets.no_aim


def test_no_sheave_is_larger_than_the_user_allows():
    assert design(TRIPLEX_LOAD, target_rpm=500)[0].drive.driven > 31
    for option in design(TRIPLEX_LOAD, target_rpm=550, max_diameter="800 mm"):
        assert option.drive.driven + option.drive.section.over_datum <= 800 / 25.4
    with pytest.raises(InputError, match=r"^max_diameter"):
        design(TRIPLEX_LOAD, target_rpm=350, max_diameter=10)


def test_the_machines_own_sheave_is_kept():
    unit = {"peak_torque": 228000, "rpm": 1160, "gear_ratio": 30, "center": 60}
    for option in design(unit | {"driven": "4C440"}, target_spm=9):
        assert option.drive.driven == 44
        assert option.drive.section.groove == "C"
        assert option.drive.strands <= 4
        assert [part.part for part in option.parts] == ["driver sheave", "belts"]


def test_the_shaft_load_at_rest_with_new_belts_is_about_twice_the_running_one():
    best = design(TRIPLEX_LOAD, target_rpm=350)[0].as_json()
    assert 1.7 < best["resting_shaft_load"] / best["shaft_load"] < 2.6
