"""Loads a folder of recordings, split into a tuning set and a reporting set.

The folder's manifest.csv has the columns `file` and `truth_hz`. Each file is mono 16-bit WAV at 8
kHz, or a gzipped CSV of an accelerometer's time and axes. Files with no true frequency are in
folders named `knock` and `noise`.
"""

import csv
import gzip
import wave
from array import array
from collections import defaultdict
from operator import mul
from pathlib import Path
from statistics import fmean, pvariance
from typing import TypedDict

from maintenance.belts.tables import neighbors

RATE = 8000
LOWEST_HEARD = 40


class Recording(TypedDict):
    hz: float
    sound: list[float]


def _wav(path: Path) -> list[float]:
    with wave.open(str(path)) as file:
        if (file.getframerate(), file.getnchannels(), file.getsampwidth()) != (RATE, 1, 2):
            raise SystemExit(f"{path} is not mono 16-bit at {RATE} Hz.")
        return [round(sample / 32768, 5) for sample in array("h", file.readframes(-1))]


def _accelerometer(path: Path) -> list[float]:
    """Resample the axis that varies most as sound, starting just after the jolt of the pluck."""
    with gzip.open(path, "rt") as file:
        rows = [list(map(float, row)) for row in csv.reader(file) if not row[0].startswith("#")]
    times, *axes = zip(*rows, strict=True)
    axis = max(axes, key=pvariance)
    rest = fmean(axis)
    start = times[max(range(len(axis)), key=lambda at: abs(axis[at] - rest))] + 0.06
    around = (neighbors(times, start + at / RATE) for at in range(2 * RATE))
    return [round(sum((axis[at] - rest) * share for at, share in rows) / 1e4, 5) for rows in around]


def _actual_pitch(sound: list[float], nominal_hz: float) -> float:
    """Measure a recording's actual pitch, which may be 3% off its nominal note.

    The pitch is the autocorrelation peak within 5% of the note, before any noise is added.
    """
    periods = max(1, round(nominal_hz / 25))
    part = sound[RATE // 20 : RATE * 11 // 20]
    lags = range(
        round(periods * RATE / nominal_hz * 0.95), round(periods * RATE / nominal_hz * 1.05)
    )
    return periods * RATE / max(lags, key=lambda lag: sum(map(mul, part, part[lag:])))


def load(folder: Path, tuning: bool) -> dict[str, list[Recording]]:
    """Return the recordings by kind.

    Every other pitch, knock and noise is in the tuning set, so no note is in both sets.
    """
    groups: dict[str, dict[object, list[Path]]] = defaultdict(lambda: defaultdict(list))
    with open(folder / "manifest.csv", encoding="utf-8", newline="") as manifest:
        for row in csv.DictReader(manifest):
            path, nominal_hz = folder / row["file"], float(row["truth_hz"] or 0)
            kind = "pluck" if nominal_hz > LOWEST_HEARD else "low pluck"
            kind = "belt" if path.suffix == ".gz" else kind if nominal_hz else path.parent.name
            groups[kind][nominal_hz or path.name].append(path)

    def read(path: Path, key: object) -> Recording:
        nominal_hz = key if isinstance(key, float) else 0
        if path.suffix == ".gz":
            return {"hz": nominal_hz, "sound": _accelerometer(path)}
        sound = _wav(path)
        return {"hz": nominal_hz and _actual_pitch(sound, nominal_hz), "sound": sound}

    return {
        kind: [read(path, key) for key in list(group)[not tuning :: 2] for path in group[key]]
        for kind, group in groups.items()
    }
