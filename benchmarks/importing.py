"""Measures how long importing 100,000 records takes, and how long a save waits meanwhile."""

import os
import re
import shutil
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import timedelta
from functools import partial
from pathlib import Path

from maintenance.store.database import FILE_NAME
from maintenance.store.values import now

from .figures import report
from .fleets import BELTCHECK, DRIVES_PER_FILE, Fleet, beltcheck_seconds, build_with, seconds
from .load import RunningServer, beltcheck, client
from .server import save_request

ROWS = 100_000
BETWEEN_SAVES = 0.1  # seconds


def _checks(fleet: Fleet, reading: int, rows: int = ROWS) -> bytes:
    drives = fleet.drives[:: len(fleet.drives) // DRIVES_PER_FILE]
    days = [(now() - timedelta(days=day)).date() for day in range(2, 2 + rows // len(drives))]
    lines = (f"{tag},{day},{reading}" for _, _, tag, *_ in drives for day in days)
    return "\n".join(("tag,date,found", *lines)).encode()


def _from_the_web(server: RunningServer, content: bytes) -> None:
    """Upload a file through the web pages, wait for its preview, and confirm the import."""

    def post(path: str, parts: dict[str, bytes]) -> str:
        start = b"--x\r\nContent-Disposition: form-data; name="
        body = b"".join(b"%s%s\r\n\r\n%s\r\n" % (start, n.encode(), parts[n]) for n in parts)
        kind = {"Content-Type": "multipart/form-data; boundary=x"}
        with client(replace(server, headers={**server.headers, **kind})) as send:
            redirect = send(path, body + b"--x--\r\n")[1].decode()
        return str(re.findall('href="([^"]+)', redirect)[0])

    def result(job: str) -> bytes:
        with client(server) as send:
            while b"data-reload" in (page := send(job, b"")[1]):
                time.sleep(1)
        return page

    job = post("/import", {"subject": b"records", 'file; filename="checks.csv"': content})
    result(job)
    if f"{ROWS} added".encode() not in result(post(job, {"confirm": b"yes"})):
        raise RuntimeError("The import did not add its rows.")


def _longest_wait(server: RunningServer, fleet: Fleet, how: str, job: Callable[[], object]) -> None:
    """Report the slowest save during the job. Any failure, such as a 503, stops the run."""
    times, next_save = [], save_request(fleet)
    with ThreadPoolExecutor(1) as pool, client(server) as send:
        importing = pool.submit(job)
        while not importing.done():
            start = time.perf_counter()
            send(*next_save())
            times.append(time.perf_counter() - start)
            time.sleep(BETWEEN_SAVES)
        importing.result()
    what = f"Longest wait of a save while {ROWS:,} records are imported {how}"
    report(what, max(times), " s", f"{len(times)} saves, none refused", at_most=5)


def saves_meanwhile(usual: Fleet) -> None:
    with tempfile.TemporaryDirectory(dir=usual.folder.parent) as scratch:
        fleet = replace(usual, folder=shutil.copytree(usual.folder, Path(scratch, "data")))
        file = Path(scratch, "checks.csv")
        file.write_bytes(_checks(fleet, 10))
        command = (BELTCHECK, "import", "records", file, "--data", fleet.folder)
        with beltcheck(fleet) as server:
            _longest_wait(server, fleet, "by command", lambda: seconds(*command))
            upload = _checks(fleet, 11)
            _longest_wait(server, fleet, "on the web", lambda: _from_the_web(server, upload))


def _seconds_to_import(fleet: Fleet, rows: int = ROWS, checkout: Path | None = None) -> float:
    """Time an import into a copy of the fleet, using this code or another checkout's."""
    with tempfile.TemporaryDirectory(dir=fleet.folder.parent) as scratch:
        shutil.copy(fleet.folder / FILE_NAME, scratch)
        with Path(scratch, FILE_NAME).open("r+b") as copy:
            os.fsync(copy.fileno())  # so the import's first commit does not wait for the copy
        file = Path(scratch, "checks.csv")
        file.write_bytes(_checks(fleet, 10, rows))
        return beltcheck_seconds("import", "records", file, "--data", scratch, checkout=checkout)


def _side_by_side(*imports: Callable[[], float]) -> list[float]:
    """Run the imports at once, one per core, so that machine load affects them equally."""
    with ThreadPoolExecutor(len(imports)) as pool:
        return [running.result() for running in [pool.submit(each) for each in imports]]


def speed(usual: Fleet, large: Fleet, release: Path | None) -> None:
    what, in_usual = f"Importing {ROWS:,} records", partial(_seconds_to_import, usual)
    if release:
        old = build_with(release, usual.folder.with_name("release"), len(usual.drives))
        ours, theirs = _side_by_side(in_usual, partial(_seconds_to_import, old, checkout=release))
        detail = f"{ours:.1f} and {theirs:.1f} s"
        report(f"{what}, against the last release", ours / theirs, "×", detail, at_most=1)
    in_large, ours = _side_by_side(partial(_seconds_to_import, large), in_usual)
    detail = f"{in_large:.1f} and {ours:.1f} s"
    report(f"{what}, large fleet against usual", in_large / ours, "×", detail, at_most=1.2)
    short = _seconds_to_import(usual, ROWS // 10)
    detail = f"{ours:.1f} and {short:.1f} s"
    report(
        f"{what}, time for each row against a tenth", ours / short / 10, "×", detail, at_most=1.2
    )
