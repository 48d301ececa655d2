"""Provides two loopback servers that receive messages: one for SMTP and one for HTTP."""

import email
import email.policy
import json
import ssl
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from maintenance.hosting.certificates import Authority
from maintenance.messages import mail_account
from maintenance.store import destinations
from maintenance.store.values import now
from tests.support import free_port


@pytest.fixture(autouse=True)
def _no_proxy(monkeypatch):
    monkeypatch.setenv("no_proxy", "*")


def own_certificate(folder):
    """Return a server's TLS context and the certificate that a client must trust."""
    authority = Authority.create(["127.0.0.1"], now())
    (folder / "server.pem").write_bytes(authority.issue(now()))
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(folder / "server.pem")
    return tls, authority.pem.decode()


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        sent, server = json.loads(self.rfile.read(int(self.headers["Content-Length"]))), self.server
        server.arrived.set()
        server.may_answer.wait(20)
        status = 400 if server.refuses(sent) else server.status
        if status == 200:
            server.payloads.append(sent)
            server.messages.append((sent.get("title"), sent.get("message")))
        self.send_response(status)
        self.end_headers()
        self.wfile.write(b"{}")

    def log_message(self, *_):
        pass


@pytest.fixture
def receiver(request, tmp_path, monkeypatch):
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        if getattr(request, "param", "") == "https":
            tls, certificate = own_certificate(tmp_path)
            server.socket = tls.wrap_socket(server.socket, server_side=True)
            (tmp_path / "trusted.pem").write_text(certificate)
            monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(tmp_path / "trusted.pem"))
        server.messages, server.payloads, server.status = [], [], 200
        server.refuses = lambda _: False
        server.arrived, server.may_answer = threading.Event(), threading.Event()
        server.may_answer.set()
        server.place = f"127.0.0.1:{server.server_port}"
        server.url = f"json://user:hunter22@{server.place}/secret-path"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.may_answer.set()
        server.shutdown()


class Relay:
    """An SMTP server with a private certificate. It requires STARTTLS and a sign-in."""

    def __init__(self, folder):
        self.port, self.password = free_port(), "p@ss/w§rd#1 &more"
        self.messages, self.refused, self.sign_ins, self.smtp = [], set(), 0, None
        self.tls, self.certificate = own_certificate(folder)

    def start(self, **options):
        options = {"tls_context": self.tls, "require_starttls": True} | options
        self.smtp = Controller(
            self,
            "127.0.0.1",
            self.port,
            server_hostname="localhost",
            authenticator=self.authenticate,
            auth_required=True,
            **options,
        )
        self.smtp.start()

    def stop(self):
        if self.smtp:
            self.smtp.stop()
        self.smtp = None

    def form(self, **changes):
        return {
            "add": "email",
            "server": "127.0.0.1",
            "port": str(self.port),
            "security": "starttls",
            "user": "belts@example.com",
            "password": self.password,
            "sender": "belts@example.com",
            "to": "crew@example.com",
            "certificate": self.certificate,
        } | changes

    def mail_for(self, address):
        return [message for to, message in self.messages if to == [address]]

    def authenticate(self, server, session, envelope, mechanism, given):
        self.sign_ins += 1
        is_right = (given.login, given.password) == (b"belts@example.com", self.password.encode())
        return AuthResult(success=is_right, handled=False)

    async def handle_RCPT(self, server, session, envelope, address, options):  # noqa: N802
        if address in self.refused:
            return "550 5.1.1 No such user"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):  # noqa: N802 - aiosmtpd's names
        message = email.message_from_bytes(envelope.content, policy=email.policy.default)
        self.messages.append((envelope.rcpt_tos, message))
        return "250 OK"


@pytest.fixture
def relay(tmp_path):
    server = Relay(tmp_path)
    server.start()
    yield server
    server.stop()


@pytest.fixture
def add_email(db, relay):
    return lambda site="", **changes: destinations.add(
        db, mail_account.from_form(relay.form(**changes)), site
    )
