"""Prints the table in docs/phone-gauge.md, and exits 1 if a target is missed."""

import argparse
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

from scripts import environment

OUTCOMES = ("right", "refused", "wrong", "far out")
MISSED = "**Missed**"


class Row(NamedTuple):
    title: str
    min_percent_right: int | None = None  # None if the row has no target
    needs: str = ""  # the kind of recording that this row needs, if any

    def verdict(self, right: float, _refused: float, wrong: float, far_out: float) -> str:
        if self.min_percent_right is None:
            return "None"
        return "Met" if right >= self.min_percent_right and wrong <= 1 and not far_out else MISSED


ROWS = {
    "video_60": Row("Video at 60 frames, 8–25 Hz", 85),
    "video_30": Row("Video at 30 frames, 8–25 Hz", 0),
    "video_still": Row("Video of a still belt, half with the phone knocked", 0),
    "sound_real": Row("Real plucked strings above 40 Hz", 60, "pluck"),
    "sound_none": Row("Noise, half with five knocks", 0),
    "sound_real_low": Row("Real plucked strings under 40 Hz", needs="low pluck"),
    "sound_real_belt": Row("A real timing belt's vibration, played as sound", needs="belt"),
    "sound_supple": Row("Made-up supple spans, 40–300 Hz"),
    "sound_stiff": Row("Made-up stiff spans, 40–300 Hz"),
    "sound_slow": Row("Made-up spans of 10–35 Hz, by microphone"),
    "video_fast": Row("Video at 60 frames, 27–50 Hz"),
    "video_resting": Row("Video of a still belt, from a phone on something that rings"),
}


def outcome(trial: dict[str, Any]) -> str:
    """Classify a trial. A reading over 10% off is an alias, an overtone or a false detection."""
    if "hz" not in trial:
        return "refused"
    error = abs(trial["hz"] / trial["truth"] - 1) if "truth" in trial else 1
    return "right" if error <= 0.02 else "wrong" if error <= 0.1 else "far out"


def main() -> int:
    parser = argparse.ArgumentParser("python -m benchmarks.gauge", description=__doc__)
    parser.add_argument("recordings", nargs="?", type=Path, help="a folder with a manifest.csv")
    parser.add_argument("--tuning", action="store_true", help="use the tuning seeds and recordings")
    parser.add_argument("--only", action="append", choices=ROWS)
    parser.add_argument("--trials", type=int, default=300)
    args = parser.parse_args()
    if Path(sys.prefix).resolve() != environment.VENV.resolve():
        environment.prepare("test")
        environment.run("-m", "benchmarks.gauge", *sys.argv[1:])
    from . import node, recordings

    loaded = recordings.load(args.recordings, args.tuning) if args.recordings else {}
    seeds = [seed + (0 if args.tuning else 100_000) for seed in range(args.trials)]

    def run(kind: str) -> Any:
        wanted = {"kind": kind, "seeds": seeds, "recordings": loaded if "sound" in kind else {}}
        return node.call(Path(__file__).with_name("trials.js"), "trials", wanted)

    kinds = [kind for kind in args.only or ROWS if ROWS[kind].needs in ("", *loaded)]
    print("| Input | Right | Refused | Wrong by 2–10% | Far out | Target |\n" + "| --- " * 6 + "|")
    missed = False
    with ThreadPoolExecutor(2) as pool:
        for kind, trials in zip(kinds, pool.map(run, kinds), strict=True):
            row, counts = ROWS[kind], Counter(map(outcome, trials))
            shares = [100 * counts[name] / len(trials) for name in OUTCOMES]
            verdict = row.verdict(*shares)
            cells = [row.title, *(f"{share:.1f}" for share in shares), verdict]
            print(f"| {' | '.join(cells)} |", flush=True)
            if args.tuning:
                print(Counter(why for trial in trials for why in trial["whys"]), file=sys.stderr)
            missed |= verdict == MISSED
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
