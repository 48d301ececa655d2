import sqlite3
import time
from datetime import timedelta
from pathlib import PurePosixPath, PureWindowsPath

import pytest

from maintenance.store import daily_backups, database, schema, settings
from maintenance.store.values import now
from tests.forked import ForkedServer

START = now()


def on_day(db, folder, number):
    return daily_backups.take_if_due(db, folder, START + timedelta(days=number))


def test_one_backup_a_day_is_kept_for_two_weeks_and_no_other_file_is_touched(
    db, register, tmp_path
):
    folder = tmp_path / "other disk"
    assert on_day(db, folder, 0) is None  # an empty database is never backed up
    register()
    on_day(db, folder, 0)
    others = {folder / "beltcheck-0123456789ab-20200101-000000.db", folder / "notes.txt"}
    for other in others:
        other.write_text("precious")
    taken = [on_day(db, folder, half / 2) for half in range(1, 41)]
    assert [bool(each) for each in taken] == [False, True] * 20
    assert set(map(str, set(folder.iterdir()) ^ others)) == {e.file for e in taken[1::2][-14:]}


def test_a_copy_that_reads_back_damaged_is_not_kept(db, register, tmp_path, monkeypatch):
    register()
    good, copy_to = on_day(db, tmp_path / "to", 0), schema.copy_to

    def on_a_failing_disk(db, target, check):
        def spoil(path):
            path.write_bytes(path.read_bytes()[:20_000] + bytes(path.stat().st_size - 20_000))
            check(path)

        copy_to(db, target, spoil)

    monkeypatch.setattr(schema, "copy_to", on_a_failing_disk)
    after = on_day(db, tmp_path / "to", 1)
    assert after.file == good.file
    assert "damaged" in after.failure
    assert list(map(str, (tmp_path / "to").iterdir())) == [good.file]
    monkeypatch.undo()
    assert on_day(db, tmp_path / "to", 1.01) is None
    assert on_day(db, tmp_path / "to", 1.03).failure == ""


def test_settings_says_what_is_wrong_with_the_backups(db, api, tmp_path):
    def warnings():
        page = api.get("/settings").text
        words = (
            "by itself",
            "no backup yet",
            "first is due",
            "two days old",
            "same disk",
            "failed",
        )
        return [each for each in words if each in page]

    assert warnings() == ["by itself"]
    api.application.extensions["beltcheck"].takes_backups = True
    assert warnings() == ["no backup yet", "first is due"]
    assert "Connect its disk" in on_day(db, tmp_path / "unplugged" / "to", -4).failure
    assert warnings() == ["no backup yet", "failed"]
    on_day(db, tmp_path / "to", -3)
    assert warnings() == ["two days old", "same disk"]
    on_day(db, tmp_path / "unplugged" / "to", -1)
    assert warnings() == ["two days old", "same disk", "failed"]
    assert on_day(db, tmp_path / "to", 0).file in api.get("/settings").text
    assert warnings() == ["same disk"]


def test_the_server_takes_a_backup_by_itself_and_gives_it_a_new_sync_epoch(
    db, folder, register, run, tmp_path
):
    register()
    with ForkedServer(folder, "--backup-to", str(tmp_path / "to")):
        for _ in range(200):
            if file := daily_backups.status(db).file:
                break
            time.sleep(0.05)
    assert run("restore", file, "--data", tmp_path / "restored")[0] == 0
    assert "Pump 1" in run("due", "--data", tmp_path / "restored")[1]
    copy = database.Database(tmp_path / "to" / file, read_only=True)
    assert settings.get(copy, "sync_epoch") != settings.get(db, "sync_epoch")
    copy.close()


def test_a_backup_needs_no_locks_or_shared_memory_where_it_is_kept(
    db, register, run, tmp_path, monkeypatch
):
    """A network share may support neither file locks nor shared memory."""
    register()
    share, addresses, connect = tmp_path / "sh are #1?", [], sqlite3.connect
    share.mkdir()
    monkeypatch.setattr(
        sqlite3, "connect", lambda at, **how: addresses.append(at) or connect(at, **how)
    )
    assert run("backup", share / "b.db")[0] == 0
    assert run("restore", share / "b.db", "--data", tmp_path / "restored")[0] == 0
    on_share = {at.split("&")[-1] for at in addresses if "sh%20are" in at}
    assert on_share == {"nolock=1", "immutable=1"}
    assert (share / "b.db").read_bytes()[18:20] == b"\1\1"  # the header says WAL mode is off


@pytest.mark.parametrize(
    ("path", "address"),
    [
        (PureWindowsPath(r"\\nas\belts\a b.db"), "file:////nas/belts/a%20b.db?mode=ro"),
        (PureWindowsPath(r"C:\Users\Peña\b.db"), "file:///C:/Users/Pe%C3%B1a/b.db?mode=ro"),
        (PurePosixPath("/mnt/50%/b.db"), "file:///mnt/50%25/b.db?mode=ro"),
    ],
)
def test_a_database_uri_has_no_host_because_sqlite_refuses_one(path, address):
    assert database.address_of(path, "mode=ro") == address
