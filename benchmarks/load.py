"""Starts servers on loopback and sends them a bounded load from a minimal HTTP client."""

import re
import socket
import subprocess
import time
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass
from http.client import HTTPConnection
from statistics import median
from urllib.parse import urlencode

from .fleets import BELTCHECK, PASSWORD, Fleet

ROUNDS, ROUND_SECONDS, MAX_PER_ROUND = 15, 0.4, 5000
MIN_TURNS = 6
MAX_IDLE = 5  # seconds; the server closes a connection that is idle for 10
NextRequest = Callable[[], tuple[str, bytes]]  # returns a path, and a body for a POST


@dataclass
class RunningServer:
    port: int
    pid: int
    headers: Mapping[str, str]

    def sign_in(self) -> None:
        """Sign in with a cookie and CSRF token, as a phone does. Bearer tokens are faster."""

        def visit(path: str, form: Mapping[str, str] | None = None) -> str:
            with closing(HTTPConnection("127.0.0.1", self.port)) as connection:
                headers = {**self.headers, "Content-Type": "application/x-www-form-urlencoded"}
                connection.request("POST" if form else "GET", path, urlencode(form or {}), headers)
                reply = connection.getresponse()
                self.headers = {"Cookie": reply.headers["Set-Cookie"].split(";")[0]}
                return "".join(
                    re.findall(r'csrf_token(?:" value=|":)"([^"]+)', reply.read().decode())
                )

        visit("/login", {"name": "Bench", "password": PASSWORD, "csrf_token": visit("/login")})
        token = visit("/api/v1/me")
        self.headers = {**self.headers, "X-CSRFToken": token}


@contextmanager
def running(*command: object, port: int = 0) -> Iterator[RunningServer]:
    """Run a server command, with the port added as its last argument."""
    with socket.create_server(("127.0.0.1", port)) as probe:
        port = probe.getsockname()[1]
    process = subprocess.Popen(
        [*map(str, command), str(port)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    try:
        for _ in range(1200):
            with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
                break
            time.sleep(0.1)
        yield RunningServer(port, process.pid, {})
    finally:
        process.terminate()
        process.wait()


@contextmanager
def beltcheck(fleet: Fleet) -> Iterator[RunningServer]:
    with running(BELTCHECK, "serve", "--data", fleet.folder, "--port") as server:
        server.sign_in()
        yield server


@contextmanager
def client(server: RunningServer) -> Iterator[Callable[[str, bytes], tuple[bytes, bytes]]]:
    """Yield a function that sends a request on one connection and returns the raw head and body."""
    headers = "".join(f"{name}: {value}\r\n" for name, value in server.headers.items())
    with (
        socket.create_connection(("127.0.0.1", server.port), 60) as connection,
        connection.makefile("rb") as replies,
    ):

        def send(path: str, body: bytes) -> tuple[bytes, bytes]:
            start = (
                f"{'POST' if body else 'GET'} {path} HTTP/1.1\r\nHost:"
                " 127.0.0.1\r\nAccept-Encoding: gzip, br\r\n"
            )
            connection.sendall(
                f"{start}{headers}Content-Length: {len(body)}\r\n\r\n".encode() + body
            )
            head = b"".join(iter(lambda: replies.readline() or b"\r\n", b"\r\n"))
            if head[9:11] != b"20" and not (body and head[9:12] == b"302"):
                raise RuntimeError(f"{path}: {head!r}")
            if length := re.search(rb"(?i)content-length: (\d+)", head):
                return head, replies.read(int(length[1]))
            chunks = []
            while size := int(replies.readline(), 16):
                chunks.append(replies.read(size + 2)[:-2])
            replies.readline()
            return head, b"".join(chunks)

        yield send


def request_rates(targets: list[tuple[RunningServer, NextRequest]], clients: int) -> list[float]:
    """Return each target's median requests per second.

    The targets take turns, so that changes in machine speed affect them equally.
    """

    def one_client(server: RunningServer, next_request: NextRequest) -> float:
        with client(server) as send:
            start, count = time.perf_counter(), 0
            while time.perf_counter() - start < ROUND_SECONDS and count < MAX_PER_ROUND:
                send(*next_request())
                count += 1
            return count / (time.perf_counter() - start)

    def one_round(target: tuple[RunningServer, NextRequest]) -> float:
        with ThreadPoolExecutor(clients) as pool:
            return sum(
                each.result() for each in [pool.submit(one_client, *target) for _ in range(clients)]
            )

    rounds = [[one_round(target) for target in targets] for _ in range(ROUNDS + 1)]
    return [median(results) for results in zip(*rounds[1:], strict=True)]


def response_times(targets: list[tuple[RunningServer, NextRequest]]) -> list[float]:
    """Return each target's median seconds per request. The targets alternate on every request."""
    times: list[list[float]] = [[] for _ in targets]
    with ExitStack() as stack:
        senders = [stack.enter_context(client(server)) for server, _ in targets]
        until = time.perf_counter() + 2 * ROUND_SECONDS
        while len(times[0]) < MIN_TURNS or time.perf_counter() < until:
            for at, (server, next_request) in enumerate(targets):
                if sum(own[-1] for own in times if own) > MAX_IDLE:
                    senders[at] = stack.enter_context(client(server))
                request, start = next_request(), time.perf_counter()
                senders[at](*request)
                times[at].append(time.perf_counter() - start)
    return [median(own[1:]) for own in times]
