"""Progress reports for long imports and exports."""

import sys
import time
from collections.abc import Iterable, Iterator
from typing import TypeVar

T = TypeVar("T")
PRINT_EVERY = 2  # Progress is printed at intervals of this many seconds.


class Progress:
    """Prints progress to standard error at intervals, so a short job prints nothing."""

    def __init__(self) -> None:
        self._last = time.monotonic()

    def __call__(self, done: int, total: int) -> None:
        if time.monotonic() - self._last >= PRINT_EVERY:
            self._last = time.monotonic()
            print(f"{min(done / total, 1):.0%} of {total:,} rows", file=sys.stderr, flush=True)


def with_progress(rows: Iterable[T], total: int) -> Iterator[T]:
    show = Progress()
    for done, row in enumerate(rows):
        show(done, total or 1)
        yield row
