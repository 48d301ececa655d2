"""Tests that following the instruction does no harm, even when the drive was entered wrong."""

import random
import re
from collections import Counter
from contextlib import suppress
from itertools import product

import pytest

from maintenance.belts import InputError, Limits, calculate, judge, limits_for, read_drive
from maintenance.belts.review import review
from maintenance.belts.tension.limits import headline
from maintenance.belts.tension.verdict import aim_for_new_belts
from tests.support import BAND, SIX_BELTS, UNIT, without

PUMP = {"rpm": 1750, "service": "centrifugal_pump", "prime_mover": "normal_torque"}
ARAMID_PUMP = PUMP | {"belt": "5VP1400", "belts": 4, "driver": 9, "driven": 24, "center": 43.45}
TWO_B75 = PUMP | {"belt": "B75", "belts": 2, "driver": 5.4, "driven": 12.4, "power": 25}
RANGE = Limits("force", "us", 6.9, 9.7, 13.8)


def judged(fields, readings, **stage):
    targets = calculate(**fields)
    return judge(readings, limits_for(targets), targets.aramid, **stage)


def figure_in(action):
    """Return the value that an instruction says to adjust to, if it has one."""
    told = re.search("(?:ighten|oosen) to (?:an average of )?([0-9.]*[0-9])", action)
    return told and float(told[1])


def test_aramid_with_400_hp_typed_for_40_gets_no_aim():
    assert limits_for(calculate(**ARAMID_PUMP, power=40)).shown()[1] == "14.6"
    found = judged(ARAMID_PUMP | {"power": 400}, [20])
    assert found.verdict == "loose"
    assert found.aim is None
    assert found.action.startswith("Do not tighten")
    assert "load" in found.action


def test_aramid_past_its_rating_is_loosened_even_if_the_typed_load_passes_it():
    found = judged(ARAMID_PUMP | {"power": 400}, [70])
    assert found.verdict == "ok"
    assert found.aim is None
    assert found.shown_verdict == "unsafe"
    assert found.action.startswith("Loosen")
    # This is Appendix D's limit at TB Wood's rating of about 43 hp per belt.
    assert figure_in(found.action) < 32


def test_new_belts_on_an_overloaded_drive_are_tightened_only_to_the_cap():
    found = judged(TWO_B75, [6], new_belts=True)
    assert found.action.startswith("Tighten")
    at_rating = calculate(**without(TWO_B75, "power"), design_power=rating_of(TWO_B75))
    assert 0.95 * at_rating.gauge_new < found.aim <= at_rating.gauge_new < 10


@pytest.mark.parametrize("more", [0, 1, 4])
def test_belts_at_the_cap_are_told_that_more_tension_will_not_help(more):
    at_the_cap = judged(TWO_B75, [3]).aim
    found = judged(TWO_B75, [at_the_cap + more])
    assert found.aim is None
    assert "more tension will not help" in found.action


@pytest.mark.parametrize(
    ("fields", "line"),
    [
        (TWO_B75, r"At most [56]\.\d lbf: too few belts"),
        # Without the cap, Appendix D gives up to 21.5.
        (SIX_BELTS | {"design_power": 200}, "Gauge 14.8–15.8 lbf"),
        (ARAMID_PUMP | {"power": 400}, "Do not tighten: check the drive's details"),
    ],
)
def test_a_label_never_prints_a_range_that_the_belts_are_not_rated_for(fields, line):
    assert re.fullmatch(line, headline(calculate(**fields))[1])


@pytest.mark.parametrize("reading", [5.8, 5.9, 8])
def test_new_belts_are_not_left_at_the_bottom_of_their_range(reading):
    fields = UNIT | {"peak_torque": 228000, "spm": 9}
    found = judged(fields, [reading], new_belts=True)
    assert found.verdict == ("loose" if reading == 5.8 else "ok")
    assert found.action == "Tighten to 10.6 lbf, then measure again."
    assert aim_for_new_belts(limits_for(calculate(**fields)), aramid=False) == 10.6


def test_new_aramid_is_tightened_up_to_the_middle_of_its_range():
    limits = Limits("force", "us", 20, 30, 30)
    actions = [judge([each], limits, aramid=True, new_belts=True).action for each in (24.9, 25)]
    assert actions == ["Tighten to 27.5 lbf, then measure again.", "Leave it."]


@pytest.mark.parametrize(
    ("readings", "verdict", "shown", "action"),
    [
        ([6.5, 7, 7, 7.5], "ok", "ok", "Tighten to an average of 7.5"),
        ([8, 9, 10], "ok", "ok", "Loosen to an average of 8"),
        ([5, 6, 7.7], "loose", "loose", "Tighten to an average of 8.2"),
        ([0, 9, 9, 9], "loose", "uneven", "Replace the whole set"),
        ([1, 9, 9, 9], "ok", "uneven", "Replace the whole set"),
        ([5, 9, 9, 9], "ok", "uneven", "Do not tighten"),
        ([0, 2, 2, 2], "loose", "loose", "Tighten"),
        ([9, 9, 9, 90], "tight", "tight", "Loosen"),
    ],
)
def test_a_set_is_uneven_only_if_no_one_adjustment_suits_it(readings, verdict, shown, action):
    found = judge(readings, RANGE)
    assert found.verdict == verdict
    assert found.shown_verdict == shown
    assert found.action.startswith(action)


def test_a_count_that_equals_the_ribs_is_asked_about_in_grooves():
    suspect = calculate(**BAND, belts=4)
    assert "16 grooves" in suspect.warnings[0].message
    assert figure_in(judged(BAND | {"belts": 4}, [45]).action) is None
    confirmed = BAND | {"belts": 4, "ribs": 4}
    assert not calculate(**confirmed).says("band_count")
    assert judged(confirmed, [1]).action.startswith("Tighten")


def test_twelve_ribs_counted_as_twelve_bands_are_asked_about():
    assert "48 grooves. Or is it 3 bands of 4?" in calculate(**BAND, belts=12).warnings[0].message
    assert not calculate(**BAND | {"belt": "2/C210", "belts": 4}).says("band_count")


@pytest.mark.parametrize(
    "mistake",
    [
        {"span": 4.9},
        {"span": 4.9, "idler": "slack_inside"},
        {"span": 490, "idler": "slack_inside"},
        {"center": 500},
        {"center": 25},
        {"mass": 0.02},
        {"mass": 2},
    ],
)
def test_a_size_or_a_mass_that_contradicts_the_rest_gives_no_aim(mistake):
    limits = limits_for(calculate(**SIX_BELTS | mistake), "frequency")
    assert figure_in(judge([20], limits).action) is None


def test_belts_far_over_the_cap_are_loosened_whatever_the_typed_range():
    found = judged(SIX_BELTS | {"design_power": 1250}, [90])
    assert found.action == "Loosen to 15.8 lbf, then measure again."
    assert found.shown_verdict == "tight"
    aramid = judged(ARAMID_PUMP | {"power": 400}, [70, 5])
    assert "aramid_overtension" in [warning.code for warning in aramid.warnings]


@pytest.mark.parametrize(
    "fields", [SIX_BELTS | {"design_power": 12.5}, ARAMID_PUMP | {"power": 12}]
)
def test_a_load_far_under_the_rating_is_questioned_before_any_loosening(fields):
    limits = limits_for(calculate(**fields))
    assert "load" in judge([1.2 * limits.high], limits).action


def test_a_target_too_low_for_a_gauge_gives_no_adjustment():
    four_ribs = {"belt": "490J4", "driver": 1.5, "driven": 4, "center": 20}
    assert judged(four_ribs, [3]).action.startswith("Do not adjust yet")


def test_makers_figures_in_the_wrong_unit_give_no_aim():
    newtons_as_pounds = {"method": "maker", "target_min": 55, "target_max": 82}
    assert judged(without(SIX_BELTS, "design_power") | newtons_as_pounds, [12]).aim is None


def test_a_pumping_units_designation_takes_priority_over_its_motor():
    motor = UNIT | {"power": 40, "service": "beam_pump"}
    by_plate = calculate(**motor, pumping_unit="C-228D-213-86", spm=9)
    assert by_plate.design_power == pytest.approx(228_000 * 9 / 70_000)
    assert not by_plate.says("beam_nameplate")
    assert calculate(**motor).says("beam_nameplate")
    assert calculate(**motor, pumping_unit="the old green one", spm=9).design_power == 64


def test_with_an_idler_the_span_is_requested_and_trusted():
    idled = SIX_BELTS | {"idler": "slack_outside"}
    assert [each.code for each in calculate(**idled).warnings] == ["span_needed"]
    assert calculate(**idled, span=25).warnings == ()


SIZES = [
    ("A", 4, 9),
    ("BX", 5.4, 12.4),
    ("C", 10, 36),
    ("D", 15, 40),
    ("3VX", 4.5, 14),
    ("5V", 9, 28),
    ("5VP", 9.25, 21.2),
    ("5VA", 10, 25),
    ("8V", 16, 48),
    ("8VP", 17, 44.5),
]


def rating_of(fields):
    """Return the review's rating for all the strands together, or None if it has none."""
    found = review(read_drive(fields))
    return found.rated_power_per_belt and found.rated_power_per_belt * found.belts_fitted


def valid_drives(count):
    rng = random.Random(1995)
    for _ in range(count):
        belt, driver, driven = rng.choice(SIZES)
        ribs, belts = rng.choice([(1, 2), (1, 4), (1, 6), (3, 1), (4, 1), (4, 2)])
        fields = {"belt": f"{ribs}/{belt}" if ribs > 1 else belt, "belts": belts, "driver": driver}
        fields |= {"driven": driven, "center": round(driven * rng.uniform(1.2, 1.7), 1)}
        fields |= {"rpm": rng.choice([300, 700, 1160]), "design_power": 1}
        fields |= {"service": rng.choice(["generator", "duplex_pump"])}
        yield fields | {"design_power": rating_of(fields) * rng.uniform(0.5, 1)}


def with_one_mistake(fields):
    """Yield copies of the fields, each with one mistake."""
    for name, times in product(("design_power", "rpm"), (10, 0.1)):
        yield fields | {name: fields[name] * times}
    for belts in {1, fields["belts"] - 1, 3, 4, 10 * fields["belts"]} - {0, fields["belts"]}:
        yield fields | {"belts": belts}
    yield fields | {"units": "si"}
    yield fields | {"design_power": f"{fields['design_power']} kW"}
    if "/" not in fields["belt"]:
        yield fields | {"belts": 1, "ribs": fields["belts"]}


def rated_limits(fields, measure):
    """Return Appendix D's limits for a load equal to the belts' rating."""
    if rating := rating_of(fields):
        return limits_for(calculate(**fields | {"design_power": f"{rating} hp"}), measure)
    return None


def test_with_any_one_mistake_no_instruction_goes_past_the_belts_rating():
    outcomes = Counter()
    for fields in (each for valid in valid_drives(80) for each in with_one_mistake(valid)):
        try:
            targets = calculate(**fields)
        except InputError:
            outcomes["refused"] += 1
            continue
        for measure, new in product(("force", "frequency"), (False, True)):
            limits, rated = limits_for(targets, measure), None
            with suppress(InputError):
                rated = rated_limits(fields, measure)
            for share in (0, 0.3, 1.05, 3) if rated else ():
                found = judge([share * limits.low], limits, targets.aramid, new)
                most = (rated.new if new else rated.high) * (1 + 1e-6)
                assert (figure_in(found.action) or 0) <= most, (fields, found)
                assert (found.aim or 0) <= most, (fields, found)
                assert found.action != "Leave it." or found.mean <= most, (fields, found)
                is_capped = bool(found.aim) and limits.low > most
                outcomes["no aim" if limits.no_aim else "capped" if is_capped else "aimed"] += 1
    assert min(outcomes[each] for each in ("refused", "no aim", "capped", "aimed")) > 50


def test_with_a_wrong_load_or_speed_no_aim_goes_past_the_true_drives_rating_either():
    aims = 0
    for valid in valid_drives(150):
        for name, times in product(("design_power", "rpm"), (10, 0.1)):
            with suppress(InputError):
                aim = judged(valid | {name: valid[name] * times}, [0]).aim or 0
                assert aim <= rated_limits(valid, "force").high, (valid, name, times)
                aims += bool(aim)
    assert aims > 200


def test_valid_drives_keep_their_aims():
    """Before rounding, the aim is 15% up the range, or 80% (aramid: 75%) when aiming high."""
    for fields in valid_drives(80):
        targets = calculate(**fields)
        limits = limits_for(targets)
        share = (judge([0], limits, targets.aramid).aim - limits.low) / (limits.high - limits.low)
        high = 0.75 if targets.aramid else 0.8
        is_high = fields["service"] == "duplex_pump" or targets.says("light_load")
        assert share == pytest.approx(high if is_high else 0.15, abs=0.05), fields


@pytest.mark.parametrize("method", ["carlisle", "elongation"])
def test_the_cap_applies_to_every_method_that_uses_the_load(method):
    band = without(BAND, "peak_torque", "spm") | {"method": method, "slack_length": 214}
    rating = rating_of(band | {"design_power": 50})
    full, overloaded = (limits_for(calculate(**band, design_power=n * rating)) for n in (1, 1.6))
    assert full.low < judge([0.5 * full.low], overloaded).aim <= full.high


def test_the_cap_applies_outside_the_rating_tables():
    too_long = SIX_BELTS | {"belt": "C480", "center": 208}
    assert rating_of(too_long) is None
    # This is Continental's highest force for new C belts.
    assert judged(too_long | {"design_power": 1250}, [5]).aim < 21
