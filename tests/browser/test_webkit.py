"""An offline check in WebKit, the engine of every iPhone browser, run through WebKitGTK."""

import json
import os
import shutil
import signal
import subprocess
import time
import urllib.request
from contextlib import suppress

import pytest

from tests.support import PASSWORD, free_port

# WebKit freezes the page it leaves, and a transaction frozen with it would block the next page.
STAY_IN_A_TRANSACTION = """
const [done] = arguments;
const main = document.querySelector("script[type=module]").src;
const spin = (store) => { store.get("state").onsuccess = () => spin(store); };
import(new URL("store/database.js", main)).then(({ transact }) =>
  transact(["state"], "readwrite", (store) => { spin(store); done(); }));
"""


@pytest.fixture
def webkit(tmp_path):
    """A function that sends WebDriver commands to a new browser."""
    if not all(map(shutil.which, ("WebKitWebDriver", "xvfb-run"))):
        pytest.skip("WebKitWebDriver (webkit2gtk-driver) or xvfb-run is not on PATH")
    port = free_port()
    driver = subprocess.Popen(
        ["xvfb-run", "-a", "WebKitWebDriver", f"--port={port}"],
        env=os.environ | {"HOME": str(tmp_path)},
        start_new_session=True,
        stderr=subprocess.DEVNULL,
    )

    def send(path, body):
        request = urllib.request.Request(
            f"http://127.0.0.1:{port}/session{path}", json.dumps(body).encode()
        )
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
            request, timeout=60
        ) as reply:
            return json.load(reply)["value"]

    try:
        session = eventually(lambda: send("", {"capabilities": {}}))["sessionId"]
        yield lambda path, **body: send(f"/{session}{path}", body)
    finally:
        os.killpg(driver.pid, signal.SIGTERM)
        driver.wait()


def eventually(attempt):
    for _ in range(150):
        with suppress(OSError):
            if result := attempt():
                return result
        time.sleep(0.2)
    return pytest.fail("It never happened.")


def test_an_offline_check_in_webkit(webkit, server, drive):
    def sees(text):
        eventually(
            lambda: (
                text in webkit("/execute/sync", script="return document.body.innerText", args=[])
            )
        )

    def type_in(selector, text):
        (element,) = eventually(
            lambda: webkit("/element", using="css selector", value=selector)
        ).values()
        webkit(f"/element/{element}/value", text=text)

    webkit("/url", url=f"{server.url}/phone")
    sees("This phone")
    webkit("/execute/async", script=STAY_IN_A_TRANSACTION, args=[])
    webkit("/url", url=f"{server.url}/login?next=/phone")
    type_in("#name", "mechanic")
    type_in("#password", f"{PASSWORD}\ue007")  # Enter
    sees("Ready for offline use")
    server.stop(kill=True)
    webkit("/url", url=f"{server.url}/t/{drive['tag']}")
    sees("10.7–15.4")
    type_in("#found", "9,5\ue007")
    sees("Check saved: ▼ Loose")
    sees("1 unsent")
    server.start()
    sees("0 unsent")
    assert [event["found"] for event in server.events(drive)] == [[9.5]]
