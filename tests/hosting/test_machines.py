"""Hosting on real machines: virtual adapters, low file limits, and incomplete Python installs."""

import os
import socket
import sqlite3
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import ifaddr
import pytest

from maintenance.hosting.addresses import lan_addresses
from maintenance.hosting.server import Server as Cheroot
from maintenance.store import schema
from tests.forked import ForkedServer
from tests.hosting.test_server import get
from tests.support import ROOT, Server

# Each row is an adapter's name, its friendly name and its address. Phones can reach the last row.
MACHINES = {
    "Windows with Hyper-V and VirtualBox": [
        ("Hyper-V Virtual Ethernet Adapter", "vEthernet (Default Switch)", "192.168.80.17"),
        ("VirtualBox Host-Only Ethernet Adapter", "Ethernet 2", "192.168.56.7"),
        ("Adaptateur réseau", "vEthernet (WSL)", "192.168.0.9"),
        ("Intel(R) Wi-Fi 6 AX201", "Wi-Fi", "10.20.0.31"),
    ],
    "Windows whose only wire is a Hyper-V external switch": [
        ("Hyper-V Virtual Ethernet Adapter", "vEthernet (Default Switch)", "192.168.80.1"),
        ("Hyper-V Virtual Ethernet Adapter #2", "vEthernet (External)", "10.20.0.31"),
    ],
    "macOS with a bridge and a VPN": [
        ("bridge100", "bridge100", "192.168.64.2"),
        ("utun4", "utun4", "192.168.9.5"),
        ("en0", "en0", "172.16.4.20"),
    ],
    "Linux with a bridge of an unknown name": [
        ("lab", "lab", "192.168.122.1"),
        ("docker0", "docker0", "172.17.0.1"),
        ("lo", "lo", "127.0.0.1"),
        ("eth0", "eth0", "10.0.0.8"),
    ],
}


@pytest.mark.parametrize("machine", MACHINES)
def test_lan_picks_the_address_that_phones_can_reach(monkeypatch, machine):
    adapters = [
        ifaddr.Adapter(name, name, [ifaddr.IP(address, 24, own_name)])
        for name, own_name, address in MACHINES[machine]
    ]
    monkeypatch.setattr(ifaddr, "get_adapters", lambda: adapters)
    assert lan_addresses()[0] == MACHINES[machine][-1][-1]


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX resource limits")
@pytest.mark.parametrize("lan", [False, True])
def test_more_connections_than_file_descriptors_do_not_stop_the_server(folder, tmp_path, lan):
    import resource

    with (
        (tmp_path / "log").open("w") as log,
        Server(
            folder,
            *(["--lan", "--host", "127.0.0.1"] if lan else []),
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (256, 256)),
            stderr=log,
        ) as server,
        ExitStack() as held,
    ):
        for number in range(400):
            client = held.enter_context(socket.create_connection(("127.0.0.1", server.port)))
            if number % 8 == 0:
                client.sendall(b"\x16\x03\x01\x02\x00\x01" if lan else b"GET / HTTP/1.1\r\nHo")
        assert get(server.port, trusting=lan and folder / "ca.crt")[0] == 200
    assert (tmp_path / "log").read_text() == ""


def test_a_new_connection_waits_while_ended_connections_are_closed():
    """Both threads are busy, so the connections ended to make room cannot be closed yet."""
    busy, free = threading.Semaphore(0), threading.Event()

    def app(_, start):
        busy.release()
        free.wait(10)
        start("200 OK", [])
        return [b""]

    server = Cheroot(app, "127.0.0.1", 0, threads=2)
    server.listen()
    threading.Thread(target=server.serve, daemon=True).start()
    with ExitStack() as held:
        held.callback(server.stop)
        clients = held.enter_context(ThreadPoolExecutor())
        first = [clients.submit(get, server.port) for _ in range(2)]
        assert all(busy.acquire(timeout=10) for _ in first)
        for _ in range(3 * server._max_open):
            held.enter_context(socket.create_connection(("127.0.0.1", server.port)))
        threading.Timer(0.3, free.set).start()
        assert get(server.port)[0] == 200
        assert [each.result()[0] for each in first] == [200, 200]


def test_every_demo_has_the_same_authority(folder):
    def fingerprint():
        with ForkedServer(folder, "--demo", "--lan", "--host", "127.0.0.1") as server:
            return next(line for line in server.banner.splitlines() if "fingerprint" in line)

    assert fingerprint() == fingerprint()


def test_an_old_sqlite_version_is_reported(run, folder, monkeypatch):
    schema._check_sqlite.cache_clear()
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 31, 1))
    monkeypatch.setattr(sqlite3, "sqlite_version", "3.31.1")
    code, _, errors = run("due")
    assert code == 1
    assert "has SQLite 3.31.1. Beltcheck needs 3.34" in errors
    assert not folder.exists()


@pytest.mark.parametrize("module", ["venv", "ensurepip"])
def test_a_python_with_no_venv_is_told_what_to_install(tmp_path, module):
    script = (
        f"import sys, pathlib; sys.modules[{module!r}] = None;"
        " from scripts import environment as e;"
        f" e.VENV = e.PYTHON = pathlib.Path({str(tmp_path / 'venv')!r}); e.prepare()"
    )
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 1
    assert "Traceback" not in done.stderr
    assert "install python3-venv" in done.stderr
