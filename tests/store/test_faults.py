"""Each kind of failure in the data folder gives a clear message and loses no data."""

import os
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path

import pytest

from maintenance.store import schema
from maintenance.store.errors import StorageError
from maintenance.store.fleet import drives
from maintenance.store.queries import drive_search
from tests.support import ROOT


@pytest.fixture
def stored(db, register):
    register()
    db.close()
    return db.path


def with_migration(monkeypatch, tmp_path, sql):
    (tmp_path / "next.sql").write_text(sql)
    monkeypatch.setattr(schema, "MIGRATIONS", [*schema.MIGRATIONS, tmp_path / "next.sql"])


def test_a_migration_is_preceded_by_a_backup(stored, folder, monkeypatch, tmp_path):
    before = len(schema.MIGRATIONS)
    with_migration(monkeypatch, tmp_path, "ALTER TABLE drives ADD COLUMN color TEXT;")
    with closing(schema.open_database(folder)) as db:
        assert schema.format_version(db) == before + 1
        assert db.one("SELECT color FROM drives")[0] is None
    (backup,) = (folder / "backups").iterdir()
    with closing(sqlite3.connect(backup)) as old:
        assert old.execute(
            "SELECT name, user_version FROM drives, pragma_user_version"
        ).fetchall() == [("Pump 1", before)]


def test_a_migration_that_fails_halfway_is_undone(stored, folder, monkeypatch, tmp_path):
    with monkeypatch.context() as patched:
        with_migration(
            patched,
            tmp_path,
            "UPDATE drives SET name = 'lost'; DROP TABLE reminders; SELECT no_such_thing;",
        )
        with pytest.raises(StorageError, match="failed and was undone"):
            schema.open_database(folder)
    with closing(schema.open_database(folder)) as db:
        (drive,) = drive_search.named(db, "Pump 1", None)
        assert db.one("SELECT name FROM drives")[0] == "Pump 1"
        assert len(drives.reminders_of(db, drive.id)) == 2


@pytest.mark.parametrize(
    ("offset", "damage", "words"),
    [
        (60, (99).to_bytes(4), "from a newer Beltcheck"),
        (68, b"ELSE", "not a Beltcheck database"),
        (0, b"not a database at all", "damaged"),
        (4096 * 6, b"\xff" * 4096 * 4, "damaged"),
    ],
    ids=["newer", "foreign", "header", "pages"],
)
def test_a_database_that_cannot_be_used_is_left_untouched(stored, run, offset, damage, words):
    with stored.open("r+b") as file:
        file.seek(offset)
        file.write(damage)
    before = stored.read_bytes()
    code, _, errors = run("serve", "--port", 0)
    assert code == 1, errors
    assert words in errors
    assert stored.read_bytes() == before


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX permissions")
@pytest.mark.parametrize(
    "command", [["token", "create", "script", "--role", "admin"], ["serve", "--port", "0"]]
)
def test_a_read_only_folder(command):
    with tempfile.TemporaryDirectory() as name:
        schema.open_database(Path(name)).close()
        for path, mode in ((Path(name, "beltcheck.db"), 0o444), (Path(name), 0o555)):
            path.chmod(mode)
        # Root can write anywhere, so the process switches to the user `nobody` after its imports.
        program = (
            "import os, sys; from maintenance.cli import main, people, serve; import"
            " encodings.idna; os.getuid() or os.setuid(65534); sys.exit(main())"
        )
        done = subprocess.run(
            [sys.executable, "-c", program, *command, "--data", name],
            capture_output=True,
            text=True,
            cwd=ROOT,
            timeout=60,
        )
    assert done.returncode == 1, done.stderr
    assert "may not write there" in done.stderr
    assert "Traceback" not in done.stderr


def test_a_full_disk_refuses_the_save_and_keeps_the_rest(app, api, db, register):
    url = f"/api/v1/drives/{register().id}/events"
    assert api.post(url, json={"kind": "note", "note": "before"}).status_code == 201
    db.execute("VACUUM")  # so that no page is free
    pool = app.extensions["beltcheck"].pool
    connection = pool.take()
    connection.execute("PRAGMA max_page_count = 1")  # SQLite then fails just as on a full disk
    pool.give_back(connection)
    refused = api.post(url, json={"kind": "note", "note": "x" * 9000})
    assert refused.status_code == 503
    assert "disk is full" in refused.json["error"]
    assert [event["note"] for event in api.get(url).json["items"]] == ["before"]
    connection.execute("PRAGMA max_page_count = 100000")
    assert api.post(url, json={"kind": "note", "note": "x" * 9000}).status_code == 201


def test_only_the_path_is_passed_to_sqlite_by_position(folder, monkeypatch):
    """Python 3.15 requires the other arguments of `sqlite3.connect` to be passed by keyword."""
    connect = sqlite3.connect
    monkeypatch.setattr(sqlite3, "connect", lambda path, **named: connect(path, **named))
    with closing(schema.open_database(folder)) as db:
        assert db.one("PRAGMA busy_timeout")[0] == 30_000
