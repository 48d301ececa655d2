"""Measures the server against baselines, at ten times the fleet size, and on bulk jobs."""

import gzip
import json
import random
import sys
import threading
import time
import uuid
from collections.abc import Callable
from contextlib import closing
from http.client import HTTPConnection
from itertools import count
from pathlib import Path
from statistics import fmean, median
from urllib.parse import quote_plus

import psutil

from maintenance.store import schema, settings
from maintenance.store.database import FILE_NAME
from maintenance.store.queries import drive_search, record_search
from maintenance.store.values import now

from .figures import report
from .fleets import BELTCHECK, Fleet, seconds
from .load import (
    NextRequest,
    RunningServer,
    beltcheck,
    client,
    request_rates,
    response_times,
    running,
)
from .pages import PAGES

BATCH_SIZE = 100


def _random_drive_request(fleet: Fleet, path: str, cursor: str = "") -> NextRequest:
    rng = random.Random(1)

    def next_request() -> tuple[str, bytes]:
        number, id_, tag, name, site = rng.choice(fleet.drives)
        words = {"name": quote_plus(name), "site": quote_plus(site), "cursor": cursor}
        return path.format(number=number, id=id_, tag=tag, **words), b""

    return next_request


def _check_body() -> dict[str, object]:
    at = now().isoformat()
    return {"kind": "check", "at": at, "revision": 1, "found": [9.5], "left": [11]}


def save_request(fleet: Fleet, path: str = "/api/v1/drives/{id}/events") -> NextRequest:
    where = _random_drive_request(fleet, path)
    return lambda: (where()[0], json.dumps(_check_body() | {"id": str(uuid.uuid4())}).encode())


def _batches(fleet: Fleet) -> NextRequest:
    """Build batch requests as a phone does, with each check carrying the drive as last seen."""
    rng = random.Random(1)
    with schema.opened(str(fleet.folder)) as db:
        seen = {
            drive.id: {"at": drive.revision.at.isoformat(), "values": drive.revision.values}
            for drive in drive_search.each(db, drive_search.Choice(now()))
        }

    def entry(drive_id: str) -> dict[str, object]:
        sent = {"drive_id": drive_id, "seen": seen[drive_id], "body": _check_body()}
        return {"id": str(uuid.uuid4()), "type": "event", **sent}

    def next_request() -> tuple[str, bytes]:
        entries = [entry(drive[1]) for drive in rng.sample(fleet.drives, BATCH_SIZE)]
        return "/api/v1/batch", json.dumps({"entries": entries}).encode()

    return next_request


def _count_of_records(fleet: Fleet) -> int:
    with schema.opened(str(fleet.folder)) as db:
        return record_search.count(db, record_search.Filter())


def _through_batches(fleet: Fleet, ours: RunningServer, bare: RunningServer) -> None:
    before, sent, next_batch = _count_of_records(fleet), count(), _batches(fleet)

    def counted() -> tuple[str, bytes]:
        next(sent)
        return next_batch()

    batches, commits = request_rates(
        [(ours, counted), (bare, save_request(fleet, "/row"))], clients=1
    )
    if _count_of_records(fleet) - before != next(sent) * BATCH_SIZE:
        raise RuntimeError("Some records of the batches were not saved.")
    report(
        "Saving through batches against bare commits",
        batches * BATCH_SIZE / commits,
        "×",
        f"{batches * BATCH_SIZE:.0f} and {commits:.0f} a second",
    )


def against_baselines(usual: Fleet) -> None:
    file = usual.folder / FILE_NAME
    with (
        beltcheck(usual) as ours,
        running(sys.executable, "-m", "benchmarks.bare", file) as bare,
        running(sys.executable, "-m", "datasette", "serve", file, "--port") as datasette,
    ):
        for clients in (1, 4):
            each = f"{clients} client{'s' * (clients > 1)}"
            look_up, read, theirs = request_rates(
                [
                    (ours, _random_drive_request(usual, "/api/v1/tags/{tag}")),
                    (bare, _random_drive_request(usual, "/row/{number}")),
                    (datasette, _random_drive_request(usual, "/beltcheck/drives/{number}.json")),
                ],
                clients,
            )
            report(
                f"Tag look-up against a bare route, {each}",
                look_up / read,
                "×",
                f"{look_up:.0f} and {read:.0f} a second",
                at_least=0.5,
            )
            report(
                f"Tag look-up against Datasette, {each}",
                look_up / theirs,
                "×",
                f"{look_up:.0f} and {theirs:.0f} a second",
                at_least=1.5,
            )
            save, write = request_rates(
                [(ours, save_request(usual)), (bare, save_request(usual, "/row"))], clients
            )
            report(
                f"Saving a check against a bare commit, {each}",
                save / write,
                "×",
                f"{save:.0f} and {write:.0f} a second",
            )
        _through_batches(usual, ours, bare)


def _first_sync(server: RunningServer) -> tuple[str, int, float]:
    """Run a full sync, and return the last cursor, the bytes transferred and the seconds taken."""
    cursor, more, size, start = "", True, 0, time.perf_counter()
    with client(server) as send:
        while more:
            head, body = send(f"/api/v1/sync?cursor={cursor}", b"")
            page = json.loads(gzip.decompress(body) if b"gzip" in head else body)
            cursor, more, size = page["cursor"], page["more"], size + len(head + body)
    return cursor, size, time.perf_counter() - start


def _report_growth(what: str, small: float, large: float, times: float) -> None:
    report(
        f"{what}, time for each row, large against usual",
        large / small / times,
        "×",
        f"{large:.1f} and {small:.2f} s",
        at_most=1.2,
    )


def on_the_wire(usual: Fleet) -> None:
    with beltcheck(usual) as server:
        cursor, size, _ = _first_sync(server)
        drives = f"{len(usual.drives):,} drives"
        report("First sync on the wire, usual size", size / 1e6, " MB", drives, at_most=2)
        with client(server) as send:
            size = len(b"".join(send(f"/api/v1/sync?cursor={cursor}", b"")))
        report(
            "Sync with no changes, on the wire", size / 1e3, " KB", "headers and body", at_most=1
        )


def first_sync_at_size(usual: Fleet, large: Fleet) -> None:
    with beltcheck(usual) as small, beltcheck(large) as big:
        # The short job runs before and after the long one, to cancel out changes in machine speed.
        before = [_first_sync(small)[2] for _ in range(2)]
        big_time = _first_sync(big)[2]
        small_time = fmean(before + [_first_sync(small)[2] for _ in range(2)])
    _report_growth("First sync", small_time, big_time, len(large.drives) / len(usual.drives))


def _latest_cursor(fleet: Fleet) -> str:
    with schema.opened(str(fleet.folder)) as db:
        return f"{settings.get(db, 'sync_epoch')}.{db.one('SELECT max(seq) FROM drives')[0]}"


def _report_worst_growth(what: str, times: dict[str, list[float]]) -> None:
    path, (fast, slow) = max(times.items(), key=lambda each: each[1][1] / each[1][0])
    worst = f"worst of {len(times)}: `{path}`, " if len(times) > 1 else ""
    detail = f"{worst}{1000 * slow:.1f} and {1000 * fast:.1f} ms"
    report(f"{what}, large against usual", slow / fast, "×", detail, at_most=1.5)


def pages_at_size(usual: Fleet, large: Fleet) -> None:
    with beltcheck(usual) as small, beltcheck(large) as big:
        sides = [(small, usual, _latest_cursor(usual)), (big, large, _latest_cursor(large))]
        for group, paths in PAGES.items():
            times = {
                path: response_times(
                    [
                        (at, _random_drive_request(fleet, path, cursor))
                        for at, fleet, cursor in sides
                    ]
                )
                for path in paths
            }
            _report_worst_growth(group, times)
        _report_worst_growth(
            "Saving a check",
            {"": response_times([(small, save_request(usual)), (big, save_request(large))])},
        )


def _peak_megabytes(server: RunningServer, job: Callable[[], object]) -> float:
    process, peak, worker = psutil.Process(server.pid), 0, threading.Thread(target=job)
    worker.start()
    while worker.is_alive():
        peak = max(peak, process.memory_info().rss)
        worker.join(0.02)
    return peak / 1e6


def _seconds_to_write(fleet: Fleet, command: str, file: Path) -> float:
    file.unlink(missing_ok=True)
    return seconds(BELTCHECK, *command.split(), file, "--data", fleet.folder)


def in_bulk(usual: Fleet, large: Fleet) -> None:
    times, scratch = len(large.drives) / len(usual.drives), usual.folder.parent
    for what, command, name in (
        ("Export", "export records --out", "out.csv"),
        ("Backup", "backup", "out.db"),
    ):
        # The short job runs before and after the long one, to cancel out changes in machine speed.
        before, long, after = (
            _seconds_to_write(fleet, command, scratch / name) for fleet in (usual, large, usual)
        )
        _report_growth(what, fmean([before, after]), long, times)


def _export(large: Fleet, ending: str) -> float:
    """Report the server's peak memory during an export, and return the seconds taken."""
    sizes: list[int] = []
    with (
        beltcheck(large) as server,
        closing(HTTPConnection("127.0.0.1", server.port, timeout=1800)) as connection,
    ):
        start = time.perf_counter()
        connection.request("GET", f"/records.{ending}", headers=dict(server.headers))
        peak = _peak_megabytes(server, lambda: sizes.append(_drain(connection)))
        took = time.perf_counter() - start
    what = f"Server memory, exporting the large fleet's records as {ending.upper()}"
    report(what, peak, " MB", f"{sizes[0] / 1e6:.0f} MB file", at_most=150)
    return took


def memory(large: Fleet) -> None:
    csv, xlsx = _export(large, "csv"), _export(large, "xlsx")
    report(
        "That export as XLSX against CSV", xlsx / csv, "×", f"{xlsx:.0f} and {csv:.0f} s", at_most=3
    )


def _drain(connection: HTTPConnection) -> int:
    reply = connection.getresponse()
    if reply.status != 200:
        raise RuntimeError(reply.read())
    return sum(map(len, iter(lambda: reply.read(1 << 16), b"")))


def start_up() -> None:
    drive = (
        "--belt C162 --belts 6 --driver 10 --driven 30 --center 50 --rpm 1750 --design-power 125"
    )
    pairs = [
        (seconds(BELTCHECK, "calc", *drive.split()), seconds(sys.executable, "-c", "pass"))
        for _ in range(31)
    ]
    calc, bare = (median(each) for each in zip(*pairs, strict=True))
    report(
        "`beltcheck calc` against a bare interpreter",
        calc / bare,
        "×",
        f"{1000 * calc:.0f} and {1000 * bare:.0f} ms",
        at_most=8,
    )
