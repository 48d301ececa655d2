"""The server: against bare baselines, at ten times the size, and in bulk."""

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
from .load import Ask, Running, beltcheck, client, rates, running, waits
from .pages import PAGES

IN_A_BATCH = 100


def _about_any(fleet: Fleet, path: str, cursor: str = "") -> Ask:
    chance = random.Random(1)

    def ask() -> tuple[str, bytes]:
        number, id_, tag, name, site = chance.choice(fleet.drives)
        words = {"name": quote_plus(name), "site": quote_plus(site), "cursor": cursor}
        return path.format(number=number, id=id_, tag=tag, **words), b""

    return ask


def _a_check() -> dict[str, object]:
    at = now().isoformat()
    return {"kind": "check", "at": at, "revision": 1, "found": [9.5], "left": [11]}


def saving(fleet: Fleet, path: str = "/api/v1/drives/{id}/events") -> Ask:
    where = _about_any(fleet, path)
    return lambda: (where()[0], json.dumps(_a_check() | {"id": str(uuid.uuid4())}).encode())


def _batches(fleet: Fleet) -> Ask:
    """As a phone makes them, each check with its drive as it was seen."""
    chance = random.Random(1)
    with schema.opened(str(fleet.folder)) as db:
        seen = {
            drive.id: {"at": drive.revision.at.isoformat(), "values": drive.revision.values}
            for drive in drive_search.each(db, drive_search.Choice(now()))
        }

    def entry(drive_id: str) -> dict[str, object]:
        sent = {"drive_id": drive_id, "seen": seen[drive_id], "body": _a_check()}
        return {"id": str(uuid.uuid4()), "type": "event", **sent}

    def ask() -> tuple[str, bytes]:
        entries = [entry(drive[1]) for drive in chance.sample(fleet.drives, IN_A_BATCH)]
        return "/api/v1/batch", json.dumps({"entries": entries}).encode()

    return ask


def _count_of_records(fleet: Fleet) -> int:
    with schema.opened(str(fleet.folder)) as db:
        return record_search.count(db, record_search.Filter())


def _through_batches(fleet: Fleet, ours: Running, bare: Running) -> None:
    before, sent, next_batch = _count_of_records(fleet), count(), _batches(fleet)

    def counted() -> tuple[str, bytes]:
        next(sent)
        return next_batch()

    batches, commits = rates([(ours, counted), (bare, saving(fleet, "/row"))], clients=1)
    if _count_of_records(fleet) - before != next(sent) * IN_A_BATCH:
        raise RuntimeError("Some records of the batches were not saved.")
    report(
        "Saving through batches against bare commits",
        batches * IN_A_BATCH / commits,
        "×",
        f"{batches * IN_A_BATCH:.0f} and {commits:.0f} a second",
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
            look_up, read, theirs = rates(
                [
                    (ours, _about_any(usual, "/api/v1/tags/{tag}")),
                    (bare, _about_any(usual, "/row/{number}")),
                    (datasette, _about_any(usual, "/beltcheck/drives/{number}.json")),
                ],
                clients,
            )
            report(
                f"Tag look-up against a bare route, {each}",
                look_up / read,
                "×",
                f"{look_up:.0f} and {read:.0f} a second",
                least=0.5,
            )
            report(
                f"Tag look-up against Datasette, {each}",
                look_up / theirs,
                "×",
                f"{look_up:.0f} and {theirs:.0f} a second",
                least=1.5,
            )
            save, write = rates([(ours, saving(usual)), (bare, saving(usual, "/row"))], clients)
            report(
                f"Saving a check against a bare commit, {each}",
                save / write,
                "×",
                f"{save:.0f} and {write:.0f} a second",
            )
        _through_batches(usual, ours, bare)


def _first_sync(server: Running) -> tuple[str, int, float]:
    """The last cursor, the bytes on the wire, and the seconds."""
    cursor, more, size, start = "", True, 0, time.perf_counter()
    with client(server) as ask:
        while more:
            head, body = ask(f"/api/v1/sync?cursor={cursor}", b"")
            page = json.loads(gzip.decompress(body) if b"gzip" in head else body)
            cursor, more, size = page["cursor"], page["more"], size + len(head + body)
    return cursor, size, time.perf_counter() - start


def _growth(what: str, small: float, large: float, times: float) -> None:
    report(
        f"{what}, time for each row, large against usual",
        large / small / times,
        "×",
        f"{large:.1f} and {small:.2f} s",
        most=1.2,
    )


def on_the_wire(usual: Fleet) -> None:
    with beltcheck(usual) as server:
        cursor, size, _ = _first_sync(server)
        drives = f"{len(usual.drives):,} drives"
        report("First sync on the wire, usual size", size / 1e6, " MB", drives, most=2)
        with client(server) as ask:
            size = len(b"".join(ask(f"/api/v1/sync?cursor={cursor}", b"")))
        report("Sync with no changes, on the wire", size / 1e3, " KB", "headers and body", most=1)


def first_sync_at_size(usual: Fleet, large: Fleet) -> None:
    with beltcheck(usual) as small, beltcheck(large) as big:
        # The short job runs on both sides of the long one, so that drift touches them alike.
        before = [_first_sync(small)[2] for _ in range(2)]
        big_time = _first_sync(big)[2]
        small_time = fmean(before + [_first_sync(small)[2] for _ in range(2)])
    _growth("First sync", small_time, big_time, len(large.drives) / len(usual.drives))


def _latest_cursor(fleet: Fleet) -> str:
    with schema.opened(str(fleet.folder)) as db:
        return f"{settings.get(db, 'sync_epoch')}.{db.one('SELECT max(seq) FROM drives')[0]}"


def _worst_growth(what: str, times: dict[str, list[float]]) -> None:
    path, (fast, slow) = max(times.items(), key=lambda each: each[1][1] / each[1][0])
    worst = f"worst of {len(times)}: `{path}`, " if len(times) > 1 else ""
    detail = f"{worst}{1000 * slow:.1f} and {1000 * fast:.1f} ms"
    report(f"{what}, large against usual", slow / fast, "×", detail, most=1.5)


def pages_at_size(usual: Fleet, large: Fleet) -> None:
    with beltcheck(usual) as small, beltcheck(large) as big:
        sides = [(small, usual, _latest_cursor(usual)), (big, large, _latest_cursor(large))]
        for group, paths in PAGES.items():
            times = {
                path: waits([(at, _about_any(fleet, path, cursor)) for at, fleet, cursor in sides])
                for path in paths
            }
            _worst_growth(group, times)
        _worst_growth("Saving a check", {"": waits([(small, saving(usual)), (big, saving(large))])})


def _peak_megabytes(server: Running, job: Callable[[], object]) -> float:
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
        # As for the first sync, the short job runs on both sides of the long one.
        before, long, after = (
            _seconds_to_write(fleet, command, scratch / name) for fleet in (usual, large, usual)
        )
        _growth(what, fmean([before, after]), long, times)


def _export(large: Fleet, ending: str) -> float:
    """It reports the memory, and gives the seconds."""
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
    report(what, peak, " MB", f"{sizes[0] / 1e6:.0f} MB file", most=150)
    return took


def memory(large: Fleet) -> None:
    csv, xlsx = _export(large, "csv"), _export(large, "xlsx")
    report(
        "That export as XLSX against CSV", xlsx / csv, "×", f"{xlsx:.0f} and {csv:.0f} s", most=3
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
        most=8,
    )
