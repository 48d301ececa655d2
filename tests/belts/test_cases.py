import pytest

from maintenance.belts import InputError, calculate, read_drive
from maintenance.belts.parsing.markings import read_marking
from maintenance.belts.parsing.quantities import read_quantity, rule_for
from maintenance.belts.units import convert
from tests.support import TENSION_CASES, csv_cases


@pytest.mark.parametrize("case", TENSION_CASES, ids=lambda case: case["name"])
def test_appendix_d_matches_the_reference(case):
    targets = calculate(**case["given"]).as_json()
    assert {name: targets[name] for name in case["expect"]} == pytest.approx(
        case["expect"], rel=1e-3
    )


@pytest.mark.parametrize("case", csv_cases("markings.csv"), ids=lambda case: case["typed"])
def test_markings_are_read_questioned_or_refused(case):
    outcome = case["outcome"]
    if outcome.startswith(("ok", "warn")):
        drive = read_drive({"belt": case["typed"], "belts": 2})
        assert drive.section.name == case["section"]
        assert drive.ribs == int(case["ribs"])
        assert drive.marking.aramid == (case["aramid"] == "yes")
        assert drive.marking.length == (
            pytest.approx(float(case["length_in"]), abs=0.01) if case["length_in"] else None
        )
        return
    if outcome == "by the makers' table":
        drive = read_drive({"belt": case["typed"], "belts": 1})
        assert drive.method == "table"
        assert drive.ribs == int(case["ribs"] or 1)
        assert drive.marking.length == pytest.approx(float(case["length_in"]), abs=0.01)
        return
    with pytest.raises(InputError) as refused:
        read_drive({"belt": case["typed"]})
    expected = {
        "ask for ribs": "How many ribs",
        "ask: four belts or one band of four": "4 separate belts or one band of 4",
        "refuse: suggest 5VX1400": "Did you mean 5VX1400",
    }
    assert expected.get(
        outcome,
        f"({outcome.partition(': ')[2]}) is not in API Spec 1B and needs the maker's figures",
    ) in str(refused.value)


@pytest.mark.parametrize(
    "case", csv_cases("numbers.csv"), ids=lambda case: f"{case['typed']} as {case['field']}"
)
def test_numbers_are_read_questioned_or_refused(case):
    field, units = case["field"], case["units"]
    kind = "force" if field == "reading" else field
    if case["value"]:
        read = convert(
            read_quantity(field, case["typed"], units, kind),
            rule_for(kind)["dimension"],
            units,
            "us",
        )
        assert read == pytest.approx(float(case["value"].split()[0]), rel=1e-4)
        return
    with pytest.raises(InputError) as refused:
        read_quantity(field, case["typed"], units, kind)
    expected = {
        "ask: 1.25 or 1250": "1.25 hp or 1250 hp",
        "refuse: not a length": "not a length",
        "refuse": case["typed"],
    }
    assert expected[case["outcome"]] in refused.value.fields[field]


@pytest.mark.parametrize(
    ("typed", "field", "value"),
    [
        ("1.750", "rpm", 1750),
        ("228 000", "peak_torque", 228000),
        ("1.824.000", "peak_torque", 1824000),
        ("19,000 ft-lb", "peak_torque", 228000),
        ("1.250,5", "design_power", 1250.5),
        ("4,125", "driver", 4.125),
        ("5′ 6½″", "center", 66.5),
        ("5 ft", "center", 60),
        ("１０.５", "driver", 10.5),
        ("12,345", "hour_meter", 12345),
        ("30:1", "gear_ratio", 30),
        (".75", "power", 0.75),
    ],
)
def test_other_ways_of_typing_a_number(typed, field, value):
    assert read_quantity(field, typed, "us") == value


@pytest.mark.parametrize(
    "typed",
    [
        "101/2",
        "10 5",
        "10,5,5",
        "1/0",
        "10-12",
        "inf",
        "1e999",
        "5' 14\"",
        "9" * 5000,
        True,
        [10],
        float("nan"),
        10**400,
    ],
)
def test_anything_but_a_single_number_is_rejected(typed):
    with pytest.raises(InputError, match="driver"):
        read_quantity("driver", typed, "us")


@pytest.mark.parametrize(
    ("typed", "given", "counts"),
    [
        ("4C210", {"belts": 4}, (4, 1)),
        ("4C210", {"belts": 1}, (1, 4)),
        ("C210-4", {"ribs": 4}, (1, 4)),
        ("C210-4", {"ribs": 1}, (4, 1)),
        ("R5V1400", {"ribs": 3}, (1, 3)),
        ("4/C210", {"belts": 2}, (2, 4)),
        ("Bando 5V1400", {"belts": 3}, (3, 1)),
        ("16C210", {"belts": 16}, (16, 1)),
    ],
)
def test_the_belts_or_ribs_field_decides_what_a_markings_count_means(typed, given, counts):
    drive = read_drive({"belt": typed, **given})
    assert (drive.belts, drive.ribs) == counts


@pytest.mark.parametrize(
    ("typed", "family"),
    [
        ("XPZ1000", "ISO wedge"),
        ("sp-a 800", "ISO wedge"),
        ("5M1030", "60°"),
        ("11M1400", "60°"),
        ("6PK1200", "V-ribbed"),
        ("1200-8M-30", "synchronous"),
        ("5M-450-15", "synchronous"),
        ("BK90", "aramid B"),
        ("Kevlar C162", "aramid C"),
        ("5L930", "light duty"),
        ("3/SPB2500", "ISO wedge"),
    ],
)
def test_other_families_are_named(typed, family):
    assert read_marking(typed).family == family
