"""What format 1 stored opens whole. The files are made up, and are never regenerated."""

import io
import shutil

import pytest
from PIL import Image

from maintenance.web.factory import create_app
from tests.support import FORMAT_1


@pytest.mark.parametrize("name", ["beltcheck.db", "backup.db"])
def test_format_1_opens_whole(visitor, run, tmp_path, name):
    old = tmp_path / "old"
    if name == "backup.db":
        assert run("restore", FORMAT_1 / name, "--data", old)[0] == 0
    else:
        old.mkdir()
        shutil.copy(FORMAT_1 / name, old)
    client = visitor("mechanic", create_app(old))
    drive = client.get("/api/v1/tags/33333337").json  # a tag that has since been replaced
    assert (drive["name"], drive["revision"], drive["belts"], drive["interval_days"]) == (
        "Made-up pump",
        2,
        7,
        60,
    )
    assert {r["kind"]: r["due_at"][:10] for r in drive["reminders"]} == {
        "run_in_48": "2026-01-04",
        "defect": "2026-01-05",
        "tension": "2026-03-04",
        "inspection": "2026-03-06",
    }
    url = f"/api/v1/drives/{drive['id']}/events"
    tag, inspection, _, voided, check, install = client.get(url).json["items"]
    assert (tag["kind"], voided["voided"]["reason"], install["make"], install["hour_meter"]) == (
        "tag",
        "Wrong drive",
        "Made-up Belt Co.",
        100,
    )
    assert (
        check["found"],
        check["verdict_found"],
        check["note"],
        check["targets"]["gauge_min"],
    ) == ([9, 10], "loose", "Señal débil", pytest.approx(10.6407, rel=1e-4))
    assert Image.open(
        io.BytesIO(client.get(f"/api/v1/photos/{inspection['photos'][0]}").data)
    ).size == (32, 24)
    resent = {
        "id": check["id"],
        "kind": "check",
        "at": "2026-01-03T12:00Z",
        "found": [9, 10],
        "left": [11],
        "note": "Señal débil",
    }
    assert [
        client.post(url, json=sent).status_code
        for sent in (resent, {"kind": "check", "found": [12]})
    ] == [200, 201]
    assert "Made-up pump" in client.get("/fleet?q=made-up").text
