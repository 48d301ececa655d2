import os
import subprocess
import threading
import uuid

import pytest

from maintenance.store import phone_copy, schema
from tests.forked import ForkedServer
from tests.support import COMMAND, ROOT, jpeg


def test_a_backup_taken_during_writes_has_every_acknowledged_record_and_photo(
    server, run, tmp_path
):
    drive, acknowledged, stop, warmed_up = (
        server.register(),
        [],
        threading.Event(),
        threading.Event(),
    )

    def write():
        while not stop.is_set() and len(acknowledged) < 400:
            record = server.call(f"/drives/{drive['id']}/events", {"kind": "note", "note": "x"})[1][
                "id"
            ]
            photo = server.call(
                f"/drives/{drive['id']}/photos/{uuid.uuid4()}?event={record}", jpeg(), "PUT"
            )[1]["id"]
            acknowledged.append((record, [photo]))
            if len(acknowledged) > 20:
                warmed_up.set()

    writers = [threading.Thread(target=write) for _ in range(4)]
    for writer in writers:
        writer.start()
    assert warmed_up.wait(30)
    before = list(acknowledged)
    code = run("backup", tmp_path / "backup.db")[0]
    stop.set()
    for writer in writers:
        writer.join()
    assert code == 0
    assert run("restore", tmp_path / "backup.db", "--data", tmp_path / "restored")[0] == 0
    with ForkedServer(tmp_path / "restored", token=server.token) as restored:
        held = [(event["id"], event["photos"]) for event in restored.events(drive)]
        assert [each for each in before if each not in held] == []
        assert (
            restored.call(f"/drives/{drive['id']}/events", {"kind": "check", "found": [12]})[0]
            == 201
        )


def test_the_download_restores_and_makes_phones_sync_from_scratch(
    api, register, run, tmp_path, folder
):
    register()
    cursor = api.get("/api/v1/sync").json["cursor"]
    with api.get("/backup") as reply:
        (tmp_path / "backup.db").write_bytes(reply.data)
    assert list(folder.glob("download-*")) == []
    assert run("restore", tmp_path / "backup.db", "--data", tmp_path / "restored")[0] == 0
    with schema.opened(str(tmp_path / "restored")) as restored:
        page = phone_copy.since(restored, cursor)
    assert page.reset
    assert page.drives[0]["name"] == "Pump 1"


def test_nothing_is_ever_overwritten(db, register, run, tmp_path):
    register()
    (tmp_path / "notes.txt").write_text("precious")
    assert run("backup", tmp_path / "notes.txt")[0] == 2
    assert run("backup", db.path)[0] == 2
    assert run("backup", tmp_path / "b.db")[0] == 0
    assert run("backup", tmp_path / "b.db")[0] == 0  # an earlier backup may be replaced
    register("Later")
    code, _, errors = run("restore", tmp_path / "b.db")
    assert code == 2
    assert "never overwrites" in errors
    assert db.one("SELECT count(*) FROM drives")[0] == 2
    assert (tmp_path / "notes.txt").read_text() == "precious"


@pytest.mark.parametrize(("keep", "words"), [(10, "not a Beltcheck backup"), (20_000, "damaged")])
def test_a_cut_off_backup_is_refused(register, run, tmp_path, keep, words):
    register()
    run("backup", tmp_path / "b.db")
    (tmp_path / "b.db").write_bytes((tmp_path / "b.db").read_bytes()[:keep])
    assert words in run("restore", tmp_path / "b.db", "--data", tmp_path / "new")[2]
    assert not (tmp_path / "new").exists()


def test_a_restore_names_the_newest_in_a_folder_and_says_what_it_held(api, register, run, tmp_path):
    kept, new = tmp_path / "kept", ("--data", tmp_path / "new")
    kept.mkdir()
    assert "is a folder" in run("restore", kept, *new)[2]
    drive = register()
    run("backup", kept / "beltcheck-b.db")
    os.utime(kept / "beltcheck-b.db", (0, 0))
    for found in (11, 12):
        api.post(f"/api/v1/drives/{drive.id}/events", json={"kind": "check", "found": [found]})
    run("backup", kept / "beltcheck-a.db")
    code, _, errors = run("restore", kept, *new)
    assert code == 2
    assert errors.rstrip().endswith(str(kept / "beltcheck-a.db"))
    told = run("restore", kept / "beltcheck-a.db", *new)[1]
    assert "Drives: 1. Records: 2.\nThe last of them was received " in told


def test_a_backup_that_fails_part_way_leaves_nothing(register, tmp_path, folder):
    """An operating system limit on file size simulates a full disk."""
    resource = pytest.importorskip("resource")
    for number in range(40):
        register(f"Pump {number}")
    (target := tmp_path / "elsewhere").mkdir()
    done = subprocess.run(
        [*COMMAND, "backup", target / "backup.db", "--data", folder],
        cwd=ROOT,
        capture_output=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000)),
    )
    assert done.returncode == 1
    assert list(target.iterdir()) == []
