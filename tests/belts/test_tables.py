"""Checks that tables are in order and match their metric versions or second printings."""

import json
import math
from itertools import pairwise

import pytest

from maintenance.belts.rating.api_rating import basic_rating
from maintenance.belts.sections import section_named
from maintenance.belts.standard_sizes import matching_limit, standard_numbers
from maintenance.belts.tables import interpolate, table
from maintenance.belts.tension import carlisle
from tests.support import CASES

PRINTED = json.loads((CASES / "second_printings.json").read_text("utf-8"))
STANDARD, DESIGN, WOODS, CARLISLE, SERVICES = map(
    table, ("standard", "design", "woods", "carlisle", "services")
)
METRIC = {
    "A": "13C",
    "B": "16C",
    "C": "22C",
    "D": "32C",
    "3V": "9N",
    "5V": "15N",
    "8V": "25N",
    "5VA": "15NA",
    "8VA": "25NA",
}


def rises(values):
    return all(a <= b for a, b in pairwise(value for value in values if value is not None))


RISING_DOWN = {
    **{
        name: [[*row[:-1], row[-1] or None] if row[0] > 12700 else row for row in rows]
        for name, rows in STANDARD["travel"].items()
    },
    **{f"length factor, {name}": rows for name, rows in DESIGN["length_factor"].items()},
    **{f"matching, {name}": rows for name, rows in DESIGN["matching"].items()},
    **{f"groove {name}": rows for name, rows in DESIGN["groove"].items()},
    **{f"stock {name}": [row[:1] for row in rows] for name, rows in DESIGN["stock"].items()},
    **{
        f"{line} {name}": WOODS[line][name]
        for line in ("5VP", "8VP")
        for name in ("basic", "add_on", "length_factor")
    },
    **{
        f"Table 33 {name}": [[row[0], *row[3:]] for row in rows]
        for name, rows in CARLISLE["table_33"].items()
    },
    "Table 34": CARLISLE["table_34"]["rows"],
    "B-11": DESIGN["speed_ratio"],
    "B-2": [[ratio, -factor] for ratio, factor, _ in STANDARD["arc_factor"]],
    "TB Wood's arc": [[ratio, -factor] for ratio, factor in WOODS["arc_factor"]],
    "NEMA": WOODS["nema"],
    "service factors": SERVICES["general_factors"],
}
RISING_ACROSS = [
    *(
        row[1:]
        for line in ("5VP", "8VP")
        for name in ("basic", "add_on")
        for row in WOODS[line][name]
    ),
    *(row[3:] for rows in CARLISLE["table_33"].values() for row in rows),
    *(row[1:] for rows in DESIGN["stock"].values() for row in rows),
    *(row[:0:-1] for row in WOODS["nema"]),
    *(half for row in SERVICES["general_factors"] for half in (row[:3], row[3:])),
]


@pytest.mark.parametrize("name", RISING_DOWN)
def test_columns_are_in_order(name):
    assert [
        at for at, column in enumerate(zip(*RISING_DOWN[name], strict=True)) if not rises(column)
    ] == []


def test_rows_are_in_order():
    assert [row for row in RISING_ACROSS if not rises(row)] == []


def test_table_34_has_no_kinks():
    for column in range(1, 15):
        rows = [row for row in CARLISLE["table_34"]["rows"] if row[column]]
        for before, row, after in zip(rows, rows[1:], rows[2:], strict=False):
            straight = interpolate([before, after], row[0], column)
            assert row[column] - 1 == pytest.approx(straight - 1, rel=0.015, abs=0.00011)


@pytest.mark.parametrize(
    ("name", "k_m", "k_y"),
    [
        ("A", 0.10, 27),
        ("B", 0.19, 40),
        ("C", 0.34, 71),
        ("D", 0.62, 133),
        ("3V", 0.07, 18),
        ("5V", 0.21, 53),
        ("8V", 0.55, 98),
        ("5VA", 0.24, 334),
        ("8VA", 0.59, 556),
    ],
)
def test_table_d1_converts_to_table_d2(name, k_m, k_y):
    section = section_named(name)
    assert section.k_m * 4.44822 / 5.08**2 == pytest.approx(k_m, abs=0.005)
    assert section.k_y * 4.44822 == pytest.approx(k_y, abs=0.5)
    # The mass of a 5V belt is published, so it has no estimate.
    assert name == "5V" or table("masses")["estimated"][name][0] == k_m


def test_table_b2_matches_ip20_and_tb_woods():
    assert STANDARD["arc_factor"] == PRINTED["ip20_arc_factor"]
    for ratio, factor in WOODS["arc_factor"]:
        assert interpolate(STANDARD["arc_factor"], ratio) == pytest.approx(factor, abs=0.006)


def test_table_b3_matches_ip20_ip22_and_tb_woods():
    ours = DESIGN["length_factor"]
    assert ours["narrow"] == PRINTED["ip22_length_factor"]
    differing = [
        a[0]
        for a, b in zip(ours["classical"], PRINTED["ip20_length_factor"], strict=True)
        if a != b
    ]
    assert differing == [195]  # IP-20 misprints the factor for C195.
    for line, column in (("5VP", 2), ("8VP", 3)):
        for number, factor in (row for row in WOODS[line]["length_factor"] if row[0] <= 5000):
            assert interpolate(ours["narrow"], number, column) == pytest.approx(factor, abs=0.0101)


def test_table_b4_matches_table_b3():
    ours = DESIGN["length_factor"]
    assert [row[1:] for row in ours["metric narrow"]] == [row[1:] for row in ours["narrow"]]
    for column, groove in enumerate("ABCD", 1):
        section = section_named(groove)
        by_mm = [
            [(section.length(row[0]) + math.pi * section.over_datum) * 25.4, row[column]]
            for row in ours["classical"]
        ]
        pairs = [
            (interpolate(by_mm, row[0]), row[column])
            for row in ours["metric classical"]
            if row[column]
        ]
        assert max(abs(inch - metric) for inch, metric in pairs if inch) < 0.016


def test_lengths_and_matching_limits_match_tables_3_to_6():
    for number, *lengths, limit in PRINTED["table_3"]:
        for section, length in zip(map(section_named, "ABCD"), lengths, strict=True):
            assert (number in standard_numbers(section)) == bool(length)
            if length:
                assert section.length(number) == pytest.approx(length)
                assert matching_limit(section, number) == limit
    for *lengths, limit in PRINTED["table_4"]:
        for section, length in zip(
            (section_named(METRIC[groove]) for groove in "ABCD"), lengths, strict=True
        ):
            if length:
                assert length in standard_numbers(section)
                assert matching_limit(section, length) * 25.4 == pytest.approx(limit)
    for name, sections, per_inch in (
        ("table_5", ("3V", "5VA", "8V"), 1),
        ("table_6", ("9N", "15NA", "25N"), 25.4),
    ):
        for number, *lengths, ordinary, aramid in PRINTED[name]:
            for section in (
                section_named(each)
                for each, length in zip(sections, lengths, strict=True)
                if length
            ):
                assert matching_limit(section, number) * per_inch == pytest.approx(
                    aramid if section.aramid else ordinary
                )


@pytest.mark.parametrize(
    ("inches", "mm", "within", "known"),
    [("B-5", "B-6", 1, [(2.2, 51), (2.6, 64)]), ("B-7", "B-8", 5, [])],
)
def test_travel_tables_match_their_metric_versions(inches, mm, within, known):
    """Table B-8 goes in steps of 5 mm. The standard's own tables differ in two cells."""
    rows = zip(STANDARD["travel"][inches], STANDARD["travel"][mm], strict=True)
    cells = [cell for ours, twin in rows for cell in zip(ours[1:], twin[1:], strict=True)]
    assert [(a, b) for a, b in cells if a and b and abs(a * 25.4 - b) >= within] == known


@pytest.mark.parametrize(
    ("name", "k2", "k3", "k4"),
    [
        ("A", 1.232, 7.043e-9, 0.006244),
        ("B", 3.261, 1.403e-8, 0.01074),
        ("BX", 2.635, 1.410e-8, 0.01684),
        ("C", 9.004, 2.653e-8, 0.02022),
        ("CX", 4.965, 2.412e-8, 0.02537),
        ("D", 32.23, 6.301e-8, 0.0427),
        ("3V", 1.42, 9.413e-9, 0.00518),
        ("3VX", 1.14, 6.943e-9, 0.00468),
        ("5V", 7.549, 2.674e-8, 0.01366),
        ("5VX", 5.8, 1.66e-8, 0.01271),
        ("8V", 36.78, 7.192e-8, 0.03426),
        ("5VA", 16.05, 2.672e-8, 0.0239),
        ("8VA", 98.92, 7.19e-8, 0.06065),
    ],
)
def test_table_b9_converts_to_table_b10(name, k2, k3, k4):
    ours = DESIGN["rating"][name]
    assert (ours[1] * 0.7457, ours[2] * 0.7457 / 25.4**3, ours[3] * 0.7457 / 25.4) == pytest.approx(
        (k2, k3, k4), rel=0.003
    )


@pytest.mark.parametrize(
    ("name", "k1"),
    [
        ("C", 0.1261),
        ("CX", 0.1317),
        ("D", 0.2703),
        ("3V", 0.0426),
        ("3VX", 0.0409),
        ("5V", 0.1165),
        ("5VX", 0.1148),
        ("8V", 0.3025),
        ("5VA", 0.1893),
        ("8VA", 0.5387),
        ("A", 0.03826),
        ("BX", 0.0839),
    ],
)
def test_k1_of_table_b9_converts_to_table_b10(name, k1):
    ours = DESIGN["rating"][name]
    assert (ours[0] + ours[3] * math.log10(25.4)) * 0.7457 / 25.4 == pytest.approx(k1, rel=0.003)


def test_every_section_has_a_rating_on_its_smallest_sheave():
    assert all(
        basic_rating(constants, section_named(name).minimum_sheave + 0.25, 1160) > 0
        for name, constants in DESIGN["rating"].items()
    )


@pytest.mark.parametrize(
    ("groove", "idler_mm"),
    [("A", 109), ("B", 196), ("C", 318), ("D", 460), ("3V", 102), ("5V", 305), ("8V", 457)],
)
def test_minimum_idlers_and_sheaves_match_their_metric_versions(groove, idler_mm):
    assert DESIGN["outside_idler"][groove] * 25.4 == pytest.approx(idler_mm, abs=0.6)
    inch = section_named(groove)
    assert section_named(METRIC[groove]).minimum_sheave == pytest.approx(
        inch.minimum_sheave + inch.over_datum, rel=0.07
    )


@pytest.mark.parametrize(
    ("groove", "width", "rise"),
    [
        ("B", 0.530, 0.710),
        ("C", 0.757, 1.010),
        ("D", 1.078, 1.430),
        ("3V", 0.35, 0.218),
        ("5V", 0.6, 0.32),
        ("8V", 1, 0.524),
    ],
)
def test_groove_widths_follow_from_their_angles(groove, width, rise):
    for _, angle, standard, deep in DESIGN["groove"][groove]:
        slope = math.tan(math.radians(angle / 2))
        assert (standard, deep) == pytest.approx(
            (width + section_named(groove).over_datum * slope, width + rise * slope), abs=0.003
        )


def test_carlisles_formulas_reproduce_its_tables():
    for arc, k in PRINTED["carlisle_29"]:
        # The printed row for 125° has the values for 124°.
        assert carlisle.tension_factor(arc) == pytest.approx(k, abs=0.002) or arc == 125
    columns = {31: "3VX 5VX 8VX 5V 8V AP BP CP DP AX BX CX DX", 32: "3V 5V 8V BP CP DP BX CX DX"}
    for number, names in columns.items():
        for s, *row in PRINTED[f"carlisle_{number}"]:
            assert [
                CARLISLE[f"table_{number}"][name] * s**2 for name in names.split()
            ] == pytest.approx(row, abs=0.011)


def test_carlisles_y_is_near_the_standards():
    for line, y in CARLISLE["table_30"].items():
        assert y == pytest.approx(section_named(line.removesuffix("P")).k_y, rel=0.37)


def test_tb_woods_add_on_is_proportional_to_speed():
    for line in ("5VP", "8VP"):
        rows = WOODS[line]["add_on"]
        for rpm, *row in rows:
            assert row == pytest.approx([hp * rpm / rows[-1][0] for hp in rows[-1][1:]], abs=0.011)
