"""Compares Appendix D with the makers' tables, and prints the table in docs/method.md.

Each drive is generated from stock sizes, with the belts that its load needs or up to two more.
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import product
from statistics import median
from typing import NamedTuple

from maintenance.belts import InputError, read_drive, targets_for
from maintenance.belts.geometry import lay_out
from maintenance.belts.review import review
from maintenance.belts.tension.makers import published_minimum
from maintenance.belts.wording import Working

Fields = dict[str, object]
MAX_BELTS = 16


class Comparison(NamedTuple):
    fields: Fields
    share: float  # Pmax divided by the makers' figure for used belts
    extra_belts: int
    is_light: bool


def _drives(sizes: list[tuple[str, float, float]], rpm: float, *loads: Fields) -> Iterator[Fields]:
    for (belt, driver, driven), load in product(sizes, loads):
        center = max(1.3 * driven, 2 * driver + 8)
        layout = {"belt": belt, "driver": driver, "driven": driven, "center": center, "rpm": rpm}
        yield layout | load


def _motors(service: str, *powers: float) -> list[Fields]:
    return [{"power": hp, "service": service, "prime_mover": "normal_torque"} for hp in powers]


def pumping_units() -> Iterator[Fields]:
    """Yield units loaded to 3/4 of the gearbox rating, at the stroke rate of a 30:1 gearbox."""
    units = [("B", 57, 20), ("B", 114, 24), ("C", 160, 30), ("C", 228, 36), ("C", 320, 44)]
    for belt, rating, driven in [*units, ("C", 456, 50), ("C", 640, 50), ("5V", 912, 50)]:
        for driver in (5.4, 6.4, 8.6) if belt == "B" else (9, 10, 12, 14):
            load: Fields = {"peak_torque": 750 * rating, "spm": 1160 * driver / driven / 30}
            yield from _drives([(belt, driver, driven)], 1160, load)


def mud_pumps() -> Iterator[Fields]:
    sizes = [("D", 15, 48), ("D", 18, 58), ("8V", 14, 44.5), ("8V", 17, 53), ("8V", 21.2, 63)]
    loads: list[Fields] = [
        {"flow": flow, "pressure": psi} for flow, psi in product((250, 450), (1000, 2000, 3000))
    ]
    return _drives(sizes, 1100, *loads)


def compressors() -> Iterator[Fields]:
    sizes = [("B", 6.4, 15.4), ("C", 10, 27), ("3VX", 5.3, 14), ("5V", 9, 28), ("5VX", 12.5, 31.5)]
    return _drives(sizes, 1760, *_motors("reciprocating_compressor", 10, 25, 50, 100, 150))


def fans() -> Iterator[Fields]:
    small = [("A", 3.4, 6), ("A", 5, 9), ("BX", 4.6, 9.4)]
    large = [("B", 6.4, 25), ("3VX", 4.12, 19), ("5VX", 5.9, 37.5)]
    yield from _drives(small, 1725, *_motors("small_fan", 0.33, 0.5, 1, 2, 5))
    yield from _drives(large, 1760, *_motors("propeller_fan", 7.5, 15, 30, 50))


FAMILIES = {
    "Pumping units, 57 to 912": pumping_units,
    "Mud pumps, 170 to 930 hp": mud_pumps,
    "Compressors, 10 to 150 hp": compressors,
    "Fans, 1/3 to 50 hp": fans,
}


def compare(fields: Fields) -> Iterator[Comparison]:
    with suppress(InputError):
        needed = review(read_drive(fields | {"belts": 1})).belts_required or MAX_BELTS + 1
        for belts in range(needed, min(needed + 2, MAX_BELTS) + 1):
            drive = read_drive(fields | {"belts": belts})
            targets = targets_for(drive)
            printed = published_minimum(drive, lay_out(drive, Working("us")))
            if printed and targets.p_max:
                share, is_light = targets.p_max / printed, targets.says("light_load")
                yield Comparison(dict(drive.fields), share, belts - needed, is_light)


def _cells(comparisons: list[Comparison]) -> str:
    shares = [each.share for each in comparisons]
    light = sum(each.is_light for each in comparisons)
    spread = f"{min(shares):.2f}, {median(shares):.2f}, {max(shares):.2f}"
    return f"{spread} | {light} of {len(comparisons)}"


def rows() -> Iterator[str]:
    for name, family in FAMILIES.items():
        comparisons = [each for fields in family() for each in compare(fields)]
        exact = [each for each in comparisons if not each.extra_belts]
        extra = [each for each in comparisons if each.extra_belts]
        yield f"| {name} | {_cells(exact)} | {_cells(extra)} |"


if __name__ == "__main__":
    print(*rows(), sep="\n")
