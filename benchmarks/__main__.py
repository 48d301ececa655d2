"""Prints the table in docs/performance.md, and exits 1 if a target is missed."""

import argparse
import sys
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path

from scripts import environment

PARTS = (
    "start-up",
    "phone",
    "wire",
    "baselines",
    "size",
    "pages",
    "bulk",
    "memory",
    "import",
    "import-speed",
    "slow-link",
)


def main() -> int:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("--only", action="append", choices=PARTS)
    parser.add_argument(
        "--keep", type=Path, metavar="FOLDER", help="build the fleets here, or use those here"
    )
    parser.add_argument(
        "--release", type=Path, metavar="CHECKOUT", help="time its import beside this one's"
    )
    args = parser.parse_args()
    if Path(sys.prefix).resolve() != environment.VENV.resolve():
        environment.prepare("test", "benchmark")
        environment.run("-m", "benchmarks", *sys.argv[1:])
    from . import figures, fleets, importing, phone, server

    with tempfile.TemporaryDirectory() as scratch:
        folder = (args.keep or Path(scratch)).absolute()
        folder.mkdir(exist_ok=True)
        fleet = cache(lambda size: fleets.build(folder / str(size), size))
        parts: dict[str, Callable[[], None]] = {
            "start-up": server.start_up,
            "phone": lambda: phone.offline(fleet(10), fleet(5000)),
            "wire": lambda: server.on_the_wire(fleet(5000)),
            "size": lambda: server.first_sync_at_size(fleet(5000), fleet(50_000)),
            "pages": lambda: server.pages_at_size(fleet(5000), fleet(50_000)),
            "import": lambda: importing.saves_meanwhile(fleet(5000)),
            "import-speed": lambda: importing.speed(fleet(5000), fleet(50_000), args.release),
            "slow-link": lambda: phone.over_a_slow_link(fleet(10)),
            "bulk": lambda: server.in_bulk(fleet(5000), fleet(50_000)),
            "memory": lambda: server.memory(fleet(50_000)),
            # This part runs last because it adds the most records.
            "baselines": lambda: server.against_baselines(fleet(5000)),
        }
        print("| Figure | Measured | Target | From |\n| --- | --- | --- | --- |", flush=True)
        for name in (name for name in parts if name in (args.only or PARTS)):
            parts[name]()
    return 1 if figures.missed else 0


if __name__ == "__main__":
    sys.exit(main())
