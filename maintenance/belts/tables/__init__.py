"""The tables, as JSON, so that Python and the browser read the same figures."""

import json
import os
from bisect import bisect_left
from collections.abc import Sequence
from functools import cache
from typing import Any


@cache
def table(name: str) -> Any:
    """The parsed file NAME.json of this folder. Callers must not change it."""
    with open(os.path.join(os.path.dirname(__file__), f"{name}.json"), encoding="utf-8") as file:
        return json.load(file)


def neighbors(xs: Sequence[float], x: float) -> list[tuple[int, float]]:
    """The one or two rows around x, each with its weight; none outside the table.

    >>> neighbors([10, 20, 30], 22.5)
    [(1, 0.75), (2, 0.25)]
    """
    after = bisect_left(xs, x - 1e-9)
    if after < len(xs) and xs[after] <= x + 1e-9:
        return [(after, 1.0)]
    if after in (0, len(xs)):
        return []
    share = (x - xs[after - 1]) / (xs[after] - xs[after - 1])
    return [(after - 1, 1 - share), (after, share)]


def interpolate(rows: Sequence[Sequence[Any]], x: float, column: int = 1) -> float | None:
    """A column's value where the first column is x, passing over blank cells.

    None outside the table: nothing is ever extrapolated.

    >>> interpolate([[0, 1.0], [10, 2.0]], 5), interpolate([[0, 1.0], [10, 2.0]], 11)
    (1.5, None)
    """
    filled = [row for row in rows if row[column] is not None]
    around = neighbors([row[0] for row in filled], x)
    return sum(filled[at][column] * weight for at, weight in around) if around else None
