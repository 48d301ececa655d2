"""Generates fleets for the benchmarks and loads them with the real importer."""

import csv
import random
import sqlite3
import subprocess
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path

from maintenance.belts import calculate, limits_for
from maintenance.belts.geometry import center_distance
from maintenance.store import daily_backups, schema
from maintenance.store.accounts import credentials, people
from maintenance.store.database import FILE_NAME
from maintenance.store.values import now

BELTCHECK = str(Path(sys.executable).with_name("beltcheck"))
PASSWORD = "made-up password"  # noqa: S105
DRIVES_PER_SITE, RECORDS_PER_DRIVE, DRIVES_PER_FILE = 100, 20, 5000
_NOTES = [
    "Guard bolts loose",
    "Slide base stiff, greased it",
    "Some glazing on the outer belt",
    "Sand in the grooves",
]
_DRIVE_HEADERS = (
    "name",
    "site",
    "belt",
    "belts",
    "driver",
    "driven",
    "center",
    "rpm",
    "peak_torque",
    "spm",
)
_RECORD_HEADERS = ("name", "site", "at", "kind", "found", "left", "hour_meter", "by", "note")


@dataclass(frozen=True)
class Fleet:
    folder: Path
    token: str
    drives: list[tuple[int, str, str, str, str]]  # row number, id, tag, name and site


def seconds(*command: object, cwd: Path | None = None) -> float:
    start = time.perf_counter()
    subprocess.run(list(map(str, command)), check=True, capture_output=True, cwd=cwd)
    return time.perf_counter() - start


def beltcheck_seconds(*words: object, checkout: Path | None = None) -> float:
    """Time a `beltcheck` command. Given a checkout, it runs that checkout's code."""
    return seconds(sys.executable, "-m", "maintenance.cli", *words, cwd=checkout)


def _drive(number: int, rng: random.Random) -> dict[str, object]:
    size, driver, driven = (
        rng.choice((180, 195, 210)),
        rng.choice((9, 10, 11, 12, 14)),
        rng.choice((30, 36, 44)),
    )
    center = round((center_distance(size + 2.9, driven, driver) or 0) + rng.uniform(0, 1.5), 1)
    belt, belts = rng.choice(
        ((f"C{size}", 3), (f"C{size}", 4), (f"CX{size}", 4), (f"4/C{size}", 1))
    )
    values = (
        f"Well {number:05}",
        f"Lease {number // DRIVES_PER_SITE:03}",
        belt,
        belts,
        driver,
        driven,
        center,
        rng.choice((1120, 1160, 1175)),
        1000 * rng.randint(100, 320),
        round(rng.uniform(5, 11), 1),
    )
    return dict(zip(_DRIVE_HEADERS, values, strict=True))


def _records(drive: dict[str, object], rng: random.Random) -> Iterator[Sequence[object]]:
    low = limits_for(calculate(**{name: drive[name] for name in _DRIVE_HEADERS[2:]})).low
    metered, newest = rng.random() < 0.3, now() - timedelta(days=rng.uniform(0.1, 100))
    for turn in range(RECORDS_PER_DRIVE):
        kind = "install" if turn % 10 == 0 else "inspection" if turn % 4 == 2 else "check"
        found = round(low * rng.uniform(0.85, 1.4), 1) if kind == "check" else None
        left = (
            round(low * rng.uniform(1.05, 1.2), 1)
            if kind == "install" or (found and found < low)
            else None
        )
        at = newest - timedelta(days=45 * (RECORDS_PER_DRIVE - 1 - turn) + rng.random())
        meter = 1000 * turn + rng.randint(0, 300) if metered else None
        note = rng.choice(_NOTES) if rng.random() < 0.15 else None
        yield (
            drive["name"],
            drive["site"],
            at.isoformat(),
            kind,
            found,
            left,
            meter,
            f"Crew {rng.randint(1, 8)}",
            note,
        )


def _fill(folder: Path, size: int, checkout: Path | None = None) -> None:
    """Import generated drives and records, unless the folder was filled by an earlier run."""

    def load(subject: str, headers: Sequence[str], rows: Iterable[Iterable[object]]) -> None:
        file = folder.with_suffix(".csv")
        with file.open("w", newline="", encoding="utf-8") as out:
            csv.writer(out).writerows([headers, *rows])
        beltcheck_seconds("import", subject, file, "--data", folder, checkout=checkout)

    if (folder / "filled").exists():
        return
    rng = random.Random(size)
    for start in range(0, size, DRIVES_PER_FILE):
        numbers = range(start, min(start + DRIVES_PER_FILE, size))
        drives = [_drive(number, rng) for number in numbers]
        load("drives", _DRIVE_HEADERS, (drive.values() for drive in drives))
        load("records", _RECORD_HEADERS, (row for each in drives for row in _records(each, rng)))
    (folder / "filled").touch()


def _drives_in(folder: Path) -> list[tuple[int, str, str, str, str]]:
    with closing(sqlite3.connect(folder / FILE_NAME)) as db:
        return db.execute("SELECT number, id, tag, name, site FROM drives").fetchall()


def build(folder: Path, size: int) -> Fleet:
    _fill(folder, size)
    with schema.opened(str(folder)) as db:
        if not people.named(db, "Bench"):
            people.add(db, "Bench", "admin", people.hashed(PASSWORD))
        # Take the daily backup now, so that the server does not take it during a measurement.
        daily_backups.take_if_due(db, (folder / schema.BACKUPS).absolute(), now())
        token = credentials.issue_token(db, "Bench", "admin")
    return Fleet(folder, token, _drives_in(folder))


def build_with(checkout: Path, folder: Path, size: int) -> Fleet:
    """Build the same fleet with another release's code, so that it is in that release's format."""
    _fill(folder, size, checkout)
    return Fleet(folder, "", _drives_in(folder))
