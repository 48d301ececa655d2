"""Tests the frequency estimators in static/js/pluck by running them in Node."""

import math

import pytest

from benchmarks.gauge.__main__ import outcome
from benchmarks.gauge.node import call
from tests.support import ROOT

PLUCK = ROOT / "static/js/pluck"


@pytest.mark.parametrize(
    ("plucks", "expected"),
    [
        ([14.2, 14.3], {"agreeing": 2}),
        ([14.2, 17, 14.3, 14.1], {"agreeing": 3, "hz": 14.2}),
        ([14.0, 14.2, 14.4], {"agreeing": 2}),
        ([60, 120, 120.5, 121], {"agreeing": 3, "why": "octave"}),
        ([10, 12, 14, 16, 10.1], {"agreeing": 2, "why": "scattered"}),
    ],
)
def test_three_plucks_must_agree(plucks, expected):
    assert call(PLUCK / "agreement.js", "agreement", plucks) == expected


@pytest.mark.parametrize(
    ("seen", "rate", "turn", "expected"),
    [
        (14, 60, 0, {"hz": 14}),
        (28, 60, 0, {"why": "too_fast"}),
        (10, 60, 0.5, {"why": "too_fast"}),  # 50 Hz with a 10 ms readout
        (10, 30, 0.25, {"why": "few_frames"}),  # 10 Hz with a 25 ms readout, or 20 Hz with 12.5 ms
        (10, 30, 0.5, {"hz": 20}),  # 10 Hz would need a 50 ms readout, but a frame is 33 ms
        (10, 30, -0.5, {"hz": 20}),
        (14.5, 30, 0.9, {"why": "few_frames"}),
    ],
)
def test_an_alias_is_ruled_out_or_refused(seen, rate, turn, expected):
    phases = [2 * math.pi * turn * band / 8 for band in range(8)]
    assert call(PLUCK / "alias.js", "withoutAlias", seen, rate, phases) == expected


def test_a_ring_down_fit_handles_uneven_times_and_drift():
    times = [count / 60 for count in range(50) if count % 7 != 3]
    places = [
        4 * math.exp(-3 * t) * math.cos(2 * math.pi * 17.3 * t + 1) + 30 * t**2 for t in times
    ]
    fit = call(PLUCK / "ring-down.js", "fitRingDown", times, [places], 3, 30)
    (series,) = fit["series"]
    assert fit["hz"] == pytest.approx(17.3, abs=0.05)
    assert fit["decay"] == pytest.approx(3, abs=0.05)
    assert series["size"] == pytest.approx(4, abs=0.05)
    assert series["phase"] == pytest.approx(1, abs=0.05)


@pytest.mark.parametrize(
    ("frequencies", "fall", "expected"),
    [
        ([150, 200, 250, 300], 4, {"hz": 50}),
        ([180, 300, 420], 4, {"hz": 60}),  # plucked at the middle
        ([100, 225.7, 394.3], 4, {"hz": 100}),  # stiff: k × √((1 + 0.1 k²) / 1.1)
        ([100, 120, 140, 160], 4, {"why": "too_slow"}),
        ([100, 200, 300], 1, {"why": "noisy"}),  # an engine
        ([100, 200, 300], 5000, {"why": "knock"}),
        ([113, 171, 307, 431], 4, {"why": "noisy"}),
    ],
)
def test_a_frequency_comes_from_the_series_not_the_loudest_tone(frequencies, fall, expected):
    tones = [{"hz": hz, "clear": 25, "level": 0, "early": fall, "late": 1} for hz in frequencies]
    assert call(PLUCK / "harmonics.js", "pluckOf", tones) == expected


@pytest.mark.parametrize(
    ("kind", "count", "expected"),
    [
        ("video_60", 3, "right"),
        ("video_still", 1, "refused"),
        ("sound_supple", 3, "right"),
        ("sound_slow", 2, "refused"),
    ],
)
def test_simulated_video_and_sound_are_read_correctly_or_refused(kind, count, expected):
    wanted = {"kind": kind, "seeds": list(range(count)), "recordings": {}}
    trials = call(ROOT / "benchmarks/gauge/trials.js", "trials", wanted)
    assert [outcome(trial) for trial in trials] == [expected] * count
