"""An entry is refused only if the server rejects its content. Otherwise it waits and says why."""

import http.client
import threading
from contextlib import closing
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from PIL import Image

from tests.browser.phone import as_file


class Proxy(ThreadingHTTPServer):
    """A reverse proxy with its own sign-in, which can stall or refuse uploads."""

    def __init__(self, server):
        super().__init__(("127.0.0.1", 0), Relay)
        self.upstream, self.port = server.port, self.server_address[1]
        self.url = f"http://127.0.0.1:{self.port}"
        self.is_signed_in = True
        self.upload_fault = None  # "stall", or the status of the proxy's own error page

    def handle_error(self, *_):
        """Ignore errors, since a closed browser drops its connections."""


class Relay(BaseHTTPRequestHandler):
    def log_message(self, *_):
        pass

    def answer(self, status, headers, body=b""):
        self.send_response_only(status)
        for name, value in headers:
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def relay(self):
        proxy, body = self.server, self.rfile.read(int(self.headers.get("Content-Length", 0)))
        fault = proxy.upload_fault if self.command == "PUT" or "/batch" in self.path else None
        html = [("Content-Type", "text/html")]
        if self.path.startswith("/gate"):
            page = f'<h1>Company sign-in</h1><a href="/pass{self.path[5:]}">Continue</a>'
            return self.answer(200, html, page.encode())
        if self.path.startswith("/pass/"):
            proxy.is_signed_in = True
            return self.answer(302, [("Location", self.path[5:])])
        if not proxy.is_signed_in:
            return self.answer(302, [("Location", f"/gate{self.path}")])
        if isinstance(fault, int):
            return self.answer(fault, html, b"<h1>The proxy's own page</h1>")
        with closing(http.client.HTTPConnection("127.0.0.1", proxy.upstream, timeout=30)) as server:
            # To stall, send half of the body, so that the server waits until its read times out.
            server.request(
                self.command,
                self.path,
                body[: len(body) // 2] if fault else body,
                dict(self.headers),
            )
            reply = server.getresponse()
            return self.answer(reply.status, reply.getheaders(), reply.read())

    do_GET = do_POST = do_PUT = relay  # noqa: N815


@pytest.fixture
def proxy(server):
    with Proxy(server) as running:
        threading.Thread(target=running.serve_forever, daemon=True).start()
        yield running
        running.shutdown()


@pytest.fixture
def behind_proxy(new_phone, proxy, drive):
    return new_phone(proxy).sign_in_by_request().get_ready()


def save_a_note_with_a_photo(phone, drive):
    phone.open(f"/d/{drive['id']}/note")
    phone.page.get_by_label("Add a photo").set_input_files(as_file(Image.new("RGB", (64, 48))))
    phone.sees("Remove")
    phone.save("Save note")


@pytest.mark.long
def test_an_upload_that_stalls_is_tried_again(behind_proxy, proxy, server, drive):
    proxy.upload_fault = "stall"
    with behind_proxy.page.expect_response("**/batch", timeout=30_000) as stalled:
        save_a_note_with_a_photo(behind_proxy, drive)
    assert stalled.value.status == 408
    behind_proxy.sees("2 unsent no signal", "#sync")
    proxy.upload_fault = None
    behind_proxy.sync()
    assert [len(event["photos"]) for event in server.events(drive)] == [1]


@pytest.mark.parametrize(
    ("status", "message"),
    [(413, "too large for the server's proxy"), (400, "out of reach"), (403, "Sign in again")],
)
def test_a_proxys_error_page_does_not_mark_entries_refused(
    behind_proxy, proxy, server, drive, status, message
):
    proxy.upload_fault = status
    save_a_note_with_a_photo(behind_proxy, drive)
    behind_proxy.sync("2 unsent")
    behind_proxy.sees(message)
    behind_proxy.does_not_see("Refused")
    proxy.upload_fault = None
    behind_proxy.sync()
    assert [len(event["photos"]) for event in server.events(drive)] == [1]


def test_a_proxy_whose_session_has_ended_can_be_signed_in_to(behind_proxy, proxy, server, drive):
    proxy.is_signed_in = False
    behind_proxy.check(drive, 12)
    behind_proxy.sees("network sign-in", "#sync")
    behind_proxy.tap("Back")
    behind_proxy.tap("Sign in again")
    behind_proxy.sees("Company sign-in")
    behind_proxy.tap("Continue")
    behind_proxy.sees("0 unsent", "#sync")
    assert len(server.events(drive)) == 1


def test_an_entry_that_an_older_app_marked_refused_after_a_stall_is_sent(phone, server, drive):
    server.stop(kill=True)
    phone.check(drive, 12)
    phone.run(
        "store/outbox.js",
        """const [entry] = await it.entries();
        await it.keep([{...entry, refused: {error: "Bad request", fields: {}}}]);""",
    )
    server.start()
    phone.sync()
    assert len(server.events(drive)) == 1


def hand_over(phone, server):
    """Sign the mechanic out with no signal, and then sign the admin in."""
    phone.open("/phone")
    phone.sees("out of reach")
    phone.sees("Ready for offline use")  # after this appears, the button stops moving
    phone.tap("Sign out")
    phone.tap("Sign out now")
    phone.sees("Sign in when you have signal")
    server.start()
    phone.open("/")
    phone.sees("Password")
    phone.sign_in("admin")


def test_a_check_after_someone_elses_unsent_edit_is_sent_and_judged_by_that_edit(
    phone, server, drive
):
    server.stop(kill=True)
    phone.open(f"/d/{drive['id']}/edit")
    phone.type({"Number of belts": 3})
    phone.save("Save drive")
    hand_over(phone, server)
    phone.check(drive, 12)
    phone.sees("Check saved: ▼ Loose")
    phone.sync("1 unsent")
    assert [(e["by"], e["verdict_found"]) for e in server.events(drive)] == [("admin", "loose")]


def check_someone_elses_unsent_drive(phone, server):
    server.stop(kill=True)
    phone.open("/t/33333337")
    phone.register("New")
    hand_over(phone, server)
    phone.check({"tag": "33333337"}, 12)


def test_a_check_on_someone_elses_unsent_drive_says_what_it_waits_for(phone, server):
    check_someone_elses_unsent_drive(phone, server)
    phone.sees("2 unsent see why", "#sync")
    phone.history().sees(
        "It waits for the new drive by mechanic, who must sign in here to send it."
    )


def test_a_reason_for_waiting_is_cleared_once_it_no_longer_applies(phone, server):
    check_someone_elses_unsent_drive(phone, server)
    phone.sees("see why", "#sync")
    phone.sign_in_by_request("mechanic").sync("1 unsent")
    phone.sees("admin, who must sign in to send it")
    phone.does_not_see("It waits for")
