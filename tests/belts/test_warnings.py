"""Tests that suspect targets get a warning, and that no field is silently ignored."""

from contextlib import suppress

import pytest

from maintenance.belts import InputError, calculate, limits_for, read_drive
from maintenance.belts.drive import amended
from maintenance.belts.parsing.fields import RULES
from maintenance.belts.tables import table
from tests import generated
from tests.support import BAND, COOLER_FAN, SIX_BELTS, SMALL_FAN, TRIPLEX, UNIT, without


def warnings(fields):
    return {warning.code: warning.message for warning in calculate(**fields).warnings}


def test_a_light_load_warning_gives_both_forces_and_offers_the_makers_table():
    # The table's 3.7 lbf is 16 × 3.7 − 1.96 = 57.2 lbf of tension, and 2 × 57.2 × sin(84.7°) = 114.
    message = warnings(SMALL_FAN)["light_load"]
    for words in ("Pmax is 1.1 lbf", "makers print 3.7 lbf", "mistyped", "114 lbf in place of 20"):
        assert words in message
    assert calculate(**SMALL_FAN).method == "api1b"
    chosen = calculate(**SMALL_FAN, method="table")
    assert limits_for(chosen).in_words() == "3.7–5.5 lbf"
    assert chosen.warnings == ()


def test_a_light_load_outside_the_makers_table_does_not_offer_it():
    mud_pump = {"belt": "8V3550", "belts": 12, "driver": 20, "driven": 53, "rpm": 700}
    message = warnings(mud_pump | {"design_power": 77})["light_load"]
    assert "makers print 24 lbf" in message
    assert "table" not in message


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        (SIX_BELTS | {"belt": "4/C162", "belts": 1}, "50–74 lbf"),
        (SIX_BELTS | {"belt": "CX162", "rpm": 1740}, "15.9–23.5 lbf"),
        # This sheave is between two rows.
        (SIX_BELTS | {"driver": 9.2, "rpm": 1160}, "11.5–17 lbf"),
        (SIX_BELTS | {"driver": 17}, "driver"),
        (SIX_BELTS | {"rpm": 490}, "rpm"),
        (SIX_BELTS | {"belt": "5VP1600"}, "method"),
    ],
)
def test_the_makers_table_is_never_extrapolated(fields, expected):
    try:
        found = limits_for(calculate(**fields, method="table")).in_words()
    except InputError as error:
        (found,) = error.fields
    assert found == expected


def test_the_makers_table_is_in_order_and_its_8v_is_carlisles():
    for rows in table("makers")["continental"].values():
        assert rows == sorted(rows, key=lambda row: row[:4])
        for column in (4, 6):
            filled = [row for row in rows if row[column]]
            assert all(1.4 < row[column + 1] / row[column] < 1.53 for row in filled)
            for row in filled:
                slower_or_larger = [r for r in filled if r[0] >= row[0] and r[3] <= row[3]]
                assert row[column] == min(r[column] for r in slower_or_larger)
    carlisle = [[row[0], row[3]] for row in table("carlisle")["table_33"]["8V"]]
    assert table("makers")["carlisle"]["8V"] == carlisle


@pytest.mark.parametrize(
    ("name", "wrapped", "single", "band"),
    [("BX", "B", "BX", "BX"), ("CX", "C", "CX", "CX"), ("DX", "D", "DX", "DX")]
    + [(name, name, f"{name}P", f"{name}P") for name in "BCD"],
)
def test_estimated_masses_follow_carlisles_columns(name, wrapped, single, band):
    carlisle, masses = table("carlisle"), table("masses")["estimated"]
    scale = masses[wrapped][0] / carlisle["table_31"][f"{wrapped}P"]
    expected = [scale * carlisle["table_31"][single], scale * carlisle["table_32"][band]]
    assert masses[name] == pytest.approx(expected, abs=0.001)


@pytest.mark.parametrize(
    ("fields", "code", "words"),
    [
        (
            UNIT | {"driver": 9, "center": 62.4, "power": 60, "service": "beam_pump"},
            "under_belted",
            "needs 7 and the drive has 4",
        ),
        (
            UNIT | {"pumping_unit": "320D", "spm": 4, "gear_ratio": 30},
            "speed_mismatch",
            "give 10.4 strokes a minute, not 4",
        ),
        (TRIPLEX | {"service": "mixer"}, "prime_mover_assumed", "normal-torque"),
        (SIX_BELTS | {"driver": 9.3, "diameters": "outside"}, "small_sheave", "8.9 in"),
        (SIX_BELTS | {"center": 54, "idler": "slack_inside"}, "length_mismatch", "not 54 in"),
    ],
)
def test_a_warning_says_what_is_wrong(fields, code, words):
    assert words in warnings(fields)[code]


@pytest.mark.parametrize(
    "fields",
    [
        SIX_BELTS,
        BAND | {"gear_ratio": 34.75},
        COOLER_FAN,
        TRIPLEX | {"center": 51.5, "belts": 7},
        SIX_BELTS | {"driver": "9 3/8", "diameters": "outside", "belts": 8},
        SIX_BELTS | {"center": 46, "idler": "slack_inside", "span": 30},
    ],
)
def test_a_good_drive_shows_no_warning(fields):
    assert warnings(fields) == {}


@pytest.mark.parametrize("factor", [{"service": "triplex_pump"}, {"service_factor": 1.5}])
def test_a_service_factor_multiplies_flow_and_pressure(factor):
    fields = without(TRIPLEX, "service")
    assert limits_for(calculate(**fields)).in_words() == "9.3–13.5 lbf"
    assert limits_for(calculate(**fields, **factor)).in_words() == "13.3–19.5 lbf"


def test_motor_power_is_only_a_nameplate_when_peak_torque_is_given():
    targets = calculate(**BAND, power=40, service="beam_pump")
    assert targets.design_power == pytest.approx(228000 * 9 / 70000)
    assert any("Motor power has no effect" in note.message for note in targets.advice)
    assert not any("Driven machine" in note.message for note in targets.advice)
    assert amended(read_drive(BAND).fields, {"power": 40})["peak_torque"] == 228000


@pytest.mark.parametrize("typed", ["30/40", "20/25/30", "40/30 hp", "3/5", "7-1/2/10", "15hp/20hp"])
def test_a_multi_rated_nameplate_is_asked_about(typed):
    with pytest.raises(InputError, match=r"power: .* Which one is connected"):
        calculate(**SMALL_FAN | {"power": typed})


@pytest.mark.parametrize(("typed", "hp"), [("1/2", 0.5), ("3/4 hp", 0.75), ("7-1/2", 7.5)])
def test_fractional_horsepower_is_read_as_a_fraction(typed, hp):
    assert read_drive(SMALL_FAN | {"power": typed}).power == hp


def test_a_pair_of_numbers_is_never_read_as_a_fraction():
    with pytest.raises(InputError, match="spm: “10/12” is not one number"):
        calculate(**BAND | {"spm": "10/12"})


@pytest.mark.parametrize(
    ("typed", "first"),
    [("Acme c-180", "C180: three"), ("spb 3150", "SPB3150: three"), ("RC180-4", "4/C180: three")],
)
def test_belts_are_named_by_their_marking_first(typed, first):
    maker = {"method": "maker", "target_min": 10, "target_max": 15, "span": 50}
    assert calculate(belt=typed, belts=3, **maker).belts_in_words.startswith(first)


NOTES = {"warnings": None, "advice": None}
EXTRAS = {
    "design_power": 33,
    "power": 33,
    "motor_load": 70,
    "service": "generator",
    "service_factor": 1.3,
    "prime_mover": "high_torque",
    "pumping_unit": "C-228D-213-86",
    "peak_torque": 150000,
    "spm": 7,
    "flow": 90,
    "pressure": 800,
    "peak_power": 21,
    "mass": 0.31,
    "slack_length": 150,
    "target_min": 5,
    "target_max": 500,
    "target_new": 600,
    "target_deflection": 0.5,
    "idler_diameter": 9,
}


def test_no_given_field_is_silently_ignored():
    reported = 0
    for fields in generated.drives(150, seed=3):
        with suppress(InputError):
            before = calculate(**fields)
            for name in EXTRAS.keys() - fields.keys():
                with suppress(InputError):
                    after = calculate(**fields, **{name: EXTRAS[name]})
                    is_reported = any(RULES[name]["label"] in note.message for note in after.advice)
                    is_reviewed = name == "idler_diameter" and "idler" in fields
                    is_general = name == "prime_mover" and before.says("prime_mover_assumed")
                    changed = after.as_json() | NOTES != before.as_json() | NOTES
                    assert is_reported or changed or is_reviewed or is_general, (fields, name)
                    reported += is_reported
    assert reported > 500


@pytest.mark.parametrize(("share", "warned"), [(115, False), (207, True)])
def test_a_motor_loaded_past_its_service_factor_gets_a_warning(share, warned):
    assert calculate(**SMALL_FAN, motor_load=share).says("motor_overloaded") == warned
