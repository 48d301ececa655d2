"""Drives WebKit, the engine of every iPhone browser, and Firefox through the same few commands."""

import json
import os
import shutil
import signal
import socket
import subprocess
import time
import urllib.request
from contextlib import contextmanager, suppress

import pytest

from tests.support import free_port

ENTER = "\ue007"


def eventually(attempt):
    for _ in range(150):
        with suppress(OSError):
            if result := attempt():
                return result
        time.sleep(0.2)
    return pytest.fail("It never happened.")


@contextmanager
def running(command, home):
    process = subprocess.Popen(
        command,
        env=os.environ | {"HOME": str(home)},
        start_new_session=True,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    try:
        yield
    finally:
        os.killpg(process.pid, signal.SIGTERM)
        process.wait()


class Browser:
    """`send` takes a command's WebDriver path, its Marionette name, and its arguments."""

    def __init__(self, send):
        self.send = send

    def open(self, url):
        self.send("/url", "Navigate", url=url)

    def run(self, script):
        return self.send("/execute/sync", "ExecuteScript", script=script, args=[])

    def sees(self, text):
        """Wait for the text. A script returns nothing if the page changes while it runs."""
        eventually(lambda: text in (self.run("return document.body?.innerText") or ""))

    def find(self, selector):
        arguments = {"using": "css selector", "value": selector}
        (element,) = eventually(lambda: self.send("/element", "FindElement", **arguments)).values()
        return element

    def type(self, selector, text):
        element = self.find(selector)
        self.send(f"/element/{element}/value", "ElementSendKeys", id=element, text=text)

    def tap(self, selector):
        """Tap an element, trying again while the guard against double taps covers it."""
        element = self.find(selector)
        eventually(lambda: not self.send(f"/element/{element}/click", "ElementClick", id=element))


@contextmanager
def webkit(home):
    """WebKitGTK, through its WebDriver server."""
    if not all(map(shutil.which, ("WebKitWebDriver", "xvfb-run"))):
        pytest.skip("WebKitWebDriver (webkit2gtk-driver) or xvfb-run is not on PATH")
    port, opener = free_port(), urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def post(path, body):
        url = f"http://127.0.0.1:{port}/session{path}"
        with opener.open(url, json.dumps(body).encode(), timeout=60) as reply:
            return json.load(reply)["value"]

    with running(["xvfb-run", "-a", "WebKitWebDriver", f"--port={port}"], home):
        session = eventually(lambda: post("", {"capabilities": {}}))["sessionId"]
        yield Browser(lambda path, _name, **body: post(f"/{session}{path}", body))


@contextmanager
def firefox(home):
    """Firefox, through its built-in Marionette protocol: JSON messages, each after its length."""
    program = shutil.which("firefox-esr") or shutil.which("firefox")
    if not program:
        pytest.skip("Firefox is not on PATH")
    port = free_port()
    (home / "user.js").write_text(f'user_pref("marionette.port", {port});')
    with (
        running([program, "--headless", "--marionette", "--profile", home], home),
        eventually(lambda: socket.create_connection(("127.0.0.1", port), 60)) as connection,
        connection.makefile("rb") as replies,
    ):

        def receive():
            length = b"".join(iter(lambda: replies.read(1) or b":", b":"))
            return json.loads(replies.read(int(length)))

        def send(_path, name, **body):
            message = json.dumps([0, 1, f"WebDriver:{name}", body]).encode()
            connection.sendall(b"%d:%s" % (len(message), message))
            _, _, error, result = receive()
            if error:
                raise OSError(error["message"])
            return result.get("value")

        receive()  # Firefox's greeting
        send("", "NewSession")
        yield Browser(send)
