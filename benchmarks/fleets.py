"""Made-up fleets, brought in through the real importer so that building one also times it."""

import csv
import random
import subprocess
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path

from maintenance.belts import calculate, limits_for
from maintenance.belts.geometry import center_distance
from maintenance.store import credentials, daily_backups, people, schema
from maintenance.store.values import now

BELTCHECK = str(Path(sys.executable).with_name("beltcheck"))
PASSWORD = "made-up password"  # noqa: S105
DRIVES_TO_A_SITE, RECORDS_TO_A_DRIVE, DRIVES_TO_A_FILE = 100, 20, 5000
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
    import_seconds: float


def seconds(*command: object) -> float:
    start = time.perf_counter()
    subprocess.run(list(map(str, command)), check=True, capture_output=True)
    return time.perf_counter() - start


def _drive(number: int, chance: random.Random) -> dict[str, object]:
    size, driver, driven = (
        chance.choice((180, 195, 210)),
        chance.choice((9, 10, 11, 12, 14)),
        chance.choice((30, 36, 44)),
    )
    center = round((center_distance(size + 2.9, driven, driver) or 0) + chance.uniform(0, 1.5), 1)
    belt, belts = chance.choice(
        ((f"C{size}", 3), (f"C{size}", 4), (f"CX{size}", 4), (f"4/C{size}", 1))
    )
    values = (
        f"Well {number:05}",
        f"Lease {number // DRIVES_TO_A_SITE:03}",
        belt,
        belts,
        driver,
        driven,
        center,
        chance.choice((1120, 1160, 1175)),
        1000 * chance.randint(100, 320),
        round(chance.uniform(5, 11), 1),
    )
    return dict(zip(_DRIVE_HEADERS, values, strict=True))


def _records(drive: dict[str, object], chance: random.Random) -> Iterator[Sequence[object]]:
    low = limits_for(calculate(**{name: drive[name] for name in _DRIVE_HEADERS[2:]})).low
    metered, newest = chance.random() < 0.3, now() - timedelta(days=chance.uniform(0.1, 100))
    for turn in range(RECORDS_TO_A_DRIVE):
        kind = "install" if turn % 10 == 0 else "inspection" if turn % 4 == 2 else "check"
        found = round(low * chance.uniform(0.85, 1.4), 1) if kind == "check" else None
        left = (
            round(low * chance.uniform(1.05, 1.2), 1)
            if kind == "install" or (found and found < low)
            else None
        )
        at = newest - timedelta(days=45 * (RECORDS_TO_A_DRIVE - 1 - turn) + chance.random())
        meter = 1000 * turn + chance.randint(0, 300) if metered else None
        note = chance.choice(_NOTES) if chance.random() < 0.15 else None
        yield (
            drive["name"],
            drive["site"],
            at.isoformat(),
            kind,
            found,
            left,
            meter,
            f"Crew {chance.randint(1, 8)}",
            note,
        )


def _import(
    folder: Path, subject: str, headers: Sequence[str], rows: Iterable[Iterable[object]]
) -> float:
    file = folder.with_suffix(".csv")
    with file.open("w", newline="", encoding="utf-8") as out:
        csv.writer(out).writerows([headers, *rows])
    return seconds(BELTCHECK, "import", subject, file, "--data", folder)


def build(folder: Path, size: int) -> Fleet:
    """A folder that was built before is used again, with the time that it took then."""
    took = folder / "import-seconds"
    if not took.exists():
        chance, total = random.Random(size), 0.0
        for start in range(0, size, DRIVES_TO_A_FILE):
            drives = [
                _drive(number, chance)
                for number in range(start, min(start + DRIVES_TO_A_FILE, size))
            ]
            total += _import(folder, "drives", _DRIVE_HEADERS, (drive.values() for drive in drives))
            total += _import(
                folder,
                "records",
                _RECORD_HEADERS,
                (row for drive in drives for row in _records(drive, chance)),
            )
        with schema.opened(str(folder)) as db:
            people.add(db, "Bench", "admin", people.hashed(PASSWORD))
        took.write_text(str(total))
    with schema.opened(str(folder)) as db:
        # Now, or the server would take it in the middle of a measurement.
        daily_backups.take_if_due(db, (folder / schema.BACKUPS).absolute(), now())
        rows = [tuple(row) for row in db.rows("SELECT number, id, tag, name, site FROM drives")]
        return Fleet(
            folder, credentials.issue_token(db, "Bench", "admin"), rows, float(took.read_text())
        )
