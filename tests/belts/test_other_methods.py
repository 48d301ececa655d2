import pytest

from maintenance.belts import InputError, calculate, judge, limits_for
from tests.support import ARAMID, BAND, SIX_BELTS, without

AVERAGE = without(SIX_BELTS, "design_power") | {"method": "average"}
ELONGATION = BAND | {"method": "elongation", "slack_length": 215}
MAKER = {"belt": "SPB 2500", "belts": 3, "method": "maker", "target_min": 12, "target_max": 16}


def test_carlisles_worked_example():
    targets = calculate(**SIX_BELTS | {"belt": "CP162", "method": "carlisle"})
    assert targets.static_tension == pytest.approx(144.7, abs=0.1)
    assert (targets.p_min, targets.p_max, targets.p_new) == pytest.approx(
        (10.2, 14.7, 1.33 * 14.7), abs=0.05
    )
    assert "125 × 27.257/(6 × 4.585)" in " ".join(step.text for step in targets.working)


@pytest.mark.parametrize(
    ("driver", "driven", "p_min"),
    [
        (9, 9, 8),
        (12, 24.4, 12),
        (9, 44, 11),
        (10.5, 18.675, 10.5),  # This is halfway between two rows, and between ratios 1.5 and 2.
    ],
)
def test_the_average_table(driver, driven, p_min):
    targets = calculate(**AVERAGE | {"belt": "C", "driver": driver, "driven": driven})
    assert (targets.p_min, targets.p_max, targets.p_new) == pytest.approx(
        (p_min, 1.5 * p_min, 2 * p_min)
    )
    assert targets.static_tension is None
    assert targets.design_power is None
    assert targets.hz_min is None


def test_elongation_by_hand():
    # S = 3.521; K at 149.3° is 28.28; T = 29.31 × 28.28/(4 × 3.521) + 14.44 = 73.3.
    # Table 34, RCP over 144: 1.0046 at 70, 1.0049 at 75; 1.0065 at 100, 1.0077 at 120.
    targets = calculate(**ELONGATION)
    assert (targets.length_min, targets.length_max) == pytest.approx(
        (215 * 1.0048, 215 * 1.0071), abs=0.005
    )
    assert targets.gauge_min is None
    assert targets.deflection is None
    assert [judge([length], limits_for(targets)).verdict for length in (215.5, 216.3, 217)] == [
        "loose",
        "ok",
        "tight",
    ]
    assert judge([217.3], limits_for(targets, slack_length=216)).verdict == "ok"


def test_span_frequency_by_hand():
    # √(686.1 N / 0.34 kg/m) / (2 × 1.2443 m), and four times the mass halves it.
    targets = calculate(**SIX_BELTS)
    assert (targets.hz_min, targets.hz_max) == pytest.approx((18.05, 22.11), abs=0.01)
    assert "mass_estimated" in [advice.code for advice in targets.advice]
    heavy = calculate(**SIX_BELTS, mass="1.36 kg/m")
    assert heavy.hz_min == pytest.approx(9.025, abs=0.01)
    assert heavy.advice == ()


@pytest.mark.parametrize(
    "belt", ["SPB 2500", "4L520", "BB90", "540L6", "1422V450", "5M1030", "300L075", "flat leather"]
)
def test_the_makers_figures_work_for_any_belt(belt):
    targets = calculate(**MAKER | {"belt": belt, "span": 32})
    assert targets.gauge_min == 12
    assert targets.gauge_max == 16
    assert targets.gauge_new == 16
    assert targets.deflection == 0.5
    assert targets.static_tension is None
    assert targets.section is None


def test_the_makers_frequencies_need_no_geometry():
    targets = calculate(**MAKER | {"target_min": "45 Hz", "target_max": 52})
    assert targets.measure == "frequency"
    assert targets.hz_min == 45
    assert targets.hz_max == 52
    assert targets.gauge_min is None


@pytest.mark.parametrize(
    ("fields", "field"),
    [
        (AVERAGE | {"driver": 6.9}, "driver"),
        (AVERAGE | {"driver": 16.1}, "driver"),
        (AVERAGE | {"rpm": 899}, "rpm"),
        (AVERAGE | {"driver": 14, "rpm": 1750}, "rpm"),
        (AVERAGE | {"belt": "3/C162"}, "method"),
        (AVERAGE | {"belt": "5VP1600"}, "method"),
        (AVERAGE | {"belt": "3V1600"}, "method"),
        (SIX_BELTS | {"method": "carlisle", "rpm": 2800}, "rpm"),
        (SIX_BELTS | {"method": "carlisle", "belt": "3/A162"}, "method"),
        (ARAMID | {"method": "carlisle"}, "method"),
        (ARAMID | {"method": "elongation", "slack_length": 300}, "method"),
        (SIX_BELTS | {"method": "elongation", "slack_length": 167}, "method"),
        (ELONGATION | {"peak_torque": 3_000_000}, "method"),
        (ELONGATION | {"slack_length": 125}, "slack_length"),
        (without(ELONGATION, "slack_length"), "slack_length"),
        (MAKER | {"span": 32, "target_max": 11}, "target_max"),
        (MAKER | {"span": 32, "belt": "BK90", "target_new": 20}, "target_new"),
    ],
)
def test_a_drive_outside_its_methods_table_is_rejected(fields, field):
    with pytest.raises(InputError) as refused:
        calculate(**fields)
    assert list(refused.value.fields) == [field]
