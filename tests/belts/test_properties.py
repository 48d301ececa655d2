import random
from contextlib import suppress

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from maintenance.belts import InputError, calculate, judge, limits_for, read_drive, targets_for
from maintenance.belts.parsing.fields import RULES, in_units
from maintenance.belts.parsing.markings import read_marking
from maintenance.belts.parsing.quantities import read_quantity, rule_for
from maintenance.belts.resheave import resheave
from maintenance.belts.review import review
from tests import generated

any_fields = st.integers(0, 10**9).map(lambda seed: generated.drive(random.Random(seed)))
typed_text = st.one_of(
    st.text(max_size=60), st.integers(0, 10**9).map(lambda seed: generated.random_texts(1, seed)[0])
)


def valid_drive(fields):
    try:
        drive = read_drive(fields)
        return drive, targets_for(drive)
    except InputError:
        return assume(False)


@given(any_fields, st.floats(0.3, 2.5), st.sampled_from([None, "low", "high"]))
def test_the_verdict_is_the_same_in_either_units(fields, share, edge):
    drive, _ = valid_drive(fields)
    us, si = (limits_for(calculate(**in_units(drive.fields, units))) for units in ("us", "si"))
    reading = getattr(us, edge) if edge else us.low * share
    in_si = reading * (4.4482216152605 if us.measure == "force" else 1)
    assert judge([reading], us).verdict == judge([in_si], si).verdict


@given(any_fields, st.floats(1, 200), st.floats(1, 3), st.sampled_from(["api1b", "carlisle"]))
def test_more_power_never_lowers_the_target(fields, power, factor, method):
    kept = {
        name: fields.get(name)
        for name in ("belt", "belts", "driver", "driven", "center", "span", "rpm", "units")
    } | {"method": method}
    less, more = (valid_drive(kept | {"design_power": hp})[1] for hp in (power, power * factor))
    assert less.gauge_min <= more.gauge_min < more.gauge_max <= more.gauge_new


@given(any_fields, st.booleans())
def test_a_reading_equal_to_a_shown_limit_is_in_range(fields, new):
    limits = limits_for(valid_drive(fields)[1])
    assert {judge([float(end)], limits, new_belts=new).verdict for end in limits.shown(new)} == {
        "ok"
    }


@given(any_fields, st.sampled_from(["api1b", "carlisle", "average", "elongation"]))
def test_review_and_resheave_return_a_result_or_an_input_error(fields, method):
    with suppress(InputError):
        drive = read_drive(fields | {"method": method, "slack_length": "150 in"})
        found = review(drive, (targets_for(drive).measure, 152 if method == "elongation" else 12))
        assert found.rated_power_per_belt is None or found.rated_power_per_belt > 0
        assert all(
            abs(option.error) <= 0.15
            for option in resheave(drive, target_rpm=found.driven_rpm * 1.1)
        )


@given(typed_text)
def test_read_marking_returns_a_result_or_an_input_error(text):
    with suppress(InputError):
        marking = read_marking(text)
        assert bool(marking.section) != bool(marking.family)


@given(typed_text, st.sampled_from([name for name, rule in RULES.items() if "range" in rule]))
def test_read_quantity_returns_a_result_or_an_input_error(text, field):
    with suppress(InputError):
        low, high = rule_for(field)["range"]
        assert read_quantity(field, text, "us") == pytest.approx(
            (low + high) / 2, abs=(high - low) / 2 * 1.000001
        )
