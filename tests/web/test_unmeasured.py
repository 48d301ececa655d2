"""A drive that has only a name, through the API and on every page."""

import uuid

import pytest

from tests.support import SIX_BELTS


@pytest.fixture
def path(api):
    assert api.post("/api/v1/drives", json={"name": "Just a name"}).status_code == 422
    reply = api.post("/api/v1/drives?incomplete=keep", json={"name": "Just a name"})
    return f"/api/v1/drives/{reply.json['id']}"


def kinds(drive):
    return sorted(reminder["kind"] for reminder in drive["reminders"])


def test_an_unmeasured_drive_lists_what_it_needs_and_is_filled_in_a_field_at_a_time(api, path):
    drive = api.get(path).json
    assert drive["needs"] == [
        "belt",
        "belts",
        "driver",
        "driven",
        "center",
        "rpm",
        "power",
        "service",
    ]
    assert drive["targets"]["gauge_min"] is None
    assert kinds(drive) == ["inspection", "measure"]
    assert api.patch(path, json=drive).json["revision"] == 1
    assert api.patch(path, json={"driver": "ten"}).status_code == 422
    for name, value in SIX_BELTS.items():
        drive = api.patch(path, json={name: value}).json
    assert drive["needs"] == []
    assert kinds(drive) == ["inspection", "tension"]
    assert drive["targets"]["gauge_min"] == pytest.approx(10.6407, rel=1e-4)
    assert api.patch(path, json={"driver": None}).status_code == 422
    assert api.patch(f"{path}?incomplete=keep", json={"driver": None}).json["needs"] == ["driver"]


def test_a_reading_before_there_are_targets_is_kept_unjudged(api, path):
    api.post(f"{path}/events", json={"kind": "check", "found": ["20 Hz"]})
    drive = api.patch(path, json=SIX_BELTS).json
    (check,) = api.get(f"{path}/events").json["items"]
    assert check["found"] == [20]
    assert check["measure"] == "frequency"
    assert check["verdict_found"] is None
    assert kinds(drive) == ["inspection", "tension"]


def test_every_page_and_file_handles_an_unmeasured_drive(api, path, visitor, run, tmp_path):
    for sent in ({"kind": "install", "left": 9}, {"kind": "check", "found": 8}):
        assert api.post(f"{path}/events", json=sent).status_code == 201
    office, page = visitor("admin"), path.removeprefix("/api/v1")
    for ending in ("/review", "/resheave", "/label", "/report.pdf"):
        assert office.get(page + ending).status_code == 200, ending
    assert office.get(f"{page}/resheave?target_rpm=500").status_code == 422
    for other in ("/site", "/site/report.pdf", "/records", "/api/v1/sync"):
        assert office.get(other).status_code == 200, other
    assert "Just a name" in office.get("/fleet?state=unmeasured").text
    assert 'As found 8 lbf <b class="color-plain">No verdict' in office.get(page).text
    assert "Measure, no targets yet: Just a name" in run("due")[1]
    assert run("labels", "--base-url", "https://b.example", "--out", tmp_path / "l.pdf")[0] == 0


def test_a_dispute_is_settled_on_the_fleet_page(api, visitor, register):
    drive = register()
    path, before = f"/api/v1/drives/{drive.id}", drive.revision.values
    api.patch(path, json={"site": "South"})
    sent = {"id": str(uuid.uuid4()), "before": before, "after": before | {"site": "<East>"}}
    assert api.post(f"{path}/edits", json=sent).status_code == 201
    office = visitor("mechanic")
    assert "Site: South now; script gave &lt;East&gt;" in office.get("/fleet").text
    office.post(f"/disputes/{sent['id']}", data={"apply": ""})
    assert api.get(path).json["site"] == "<East>"
    assert api.get(path).json["disputes"] == []
