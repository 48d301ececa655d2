"""What a view needs of the running app: its database, its address and its files."""

from dataclasses import dataclass
from pathlib import Path

from flask import current_app, g, request

from ..store import settings
from ..store.database import Database, Pool

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries templates/ and static/ inside the package; a checkout has them beside it.
FILES = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent


@dataclass
class Host:
    """How this server was started."""

    pool: Pool
    fleet_id: str
    demo: bool
    base_url: str = ""  # from the command line, which overrides the setting
    own_url: str = ""  # where it listens
    prefix: str = ""  # the base URL's path
    takes_backups: bool = False  # not under another WSGI server
    sends_messages: bool = True


def host() -> Host:
    found: Host = current_app.extensions["beltcheck"]
    return found


def db() -> Database:
    """This request's connection."""
    connection: Database | None = g.get("db")
    if connection is None:
        connection = g.db = host().pool.take()
    return connection


def fleet_settings() -> settings.Settings:
    if "settings" not in g:
        g.settings = settings.load(db())
    found: settings.Settings = g.settings
    return found


def base_url() -> str:
    """The address on labels and in links. Never the Host header, which the client controls."""
    return host().base_url or fleet_settings().base_url or host().own_url or _development_url()


def _development_url() -> str:
    """Under `flask run`. Its server gives the port that it bound, whatever the Host header says."""
    return f"http://127.0.0.1:{int(request.environ.get('SERVER_PORT') or 5000)}"
