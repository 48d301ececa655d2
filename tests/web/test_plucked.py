"""Records that hold a frequency measured by the phone."""

import csv
import io

import pytest

from tests.support import ARAMID

PAIR = {"hz": 20.5, "sensor": "camera", "use": "paired", "ratio": 1.06, "basis": "C162"}
JUDGED = {"hz": 16, "sensor": "camera", "use": "judged", "ratio": 1.06}


def post(api, drive, **content):
    return api.post(f"/api/v1/drives/{drive.id}/events", json={"kind": "check", **content})


@pytest.mark.parametrize(
    "content",
    [
        {"plucked": [PAIR]},
        {"plucked": {"middle": PAIR}},
        {"plucked": {"found": 14}},
        {"plucked": {"found": {"hz": "fast", "sensor": "camera"}}},
        {"plucked": {"found": {"hz": 14, "sensor": "ear"}}},
        {"plucked": {"left": PAIR}},
        {"plucked": {"found": PAIR | {"ratio": None}}},
        {"plucked": "14 Hz"},
    ],
)
def test_a_bad_pluck_is_refused_by_name(api, register, content):
    reply = post(api, register(), found=[12], **content)
    assert reply.status_code == 422
    assert list(reply.json["fields"]) == ["plucked"]


def test_the_server_also_refuses_a_phone_verdict_on_aramid(api, register):
    reply = post(api, register(fields=ARAMID), found=[200], plucked={"found": JUDGED})
    assert "aramid" in reply.json["fields"]["plucked"]


def test_the_office_and_its_exports_say_what_came_from_the_phone(api, register, run, tmp_path):
    drive = register()
    alone = post(api, drive, plucked={"found": {"hz": 14.2, "sensor": "microphone"}})
    assert alone.status_code == 201
    assert alone.json["verdict_found"] is None
    post(api, drive, found=[7.7], left=[12], plucked={"found": JUDGED, "left": PAIR})
    post(api, drive, found=[12], plucked={"found": PAIR | {"use": "disagrees", "ratio": 1.5}})
    voided = post(api, drive, found=[13], plucked={"found": PAIR}).json["id"]
    post(api, drive, kind="void", voids=voided, reason="Wrong belt")
    assert "camera, a trial: 16 Hz. The reading shown is calculated" in api.get("/records").text

    pairs = csv.DictReader(io.StringIO(api.get("/pairs.csv").text))
    assert [(row["side"], row["reading_as_hz"], row["paired"]) for row in pairs] == [
        ("left", "19.34", "yes"),
        ("found", "13.67", "no"),
    ]
    exported = api.get("/records.csv").text
    cells = [row["plucked"] for row in csv.DictReader(io.StringIO(exported))]
    assert cells[:2] == [
        "found 14.2 Hz microphone trial",
        "found 16 Hz camera judged 1.06; left 20.5 Hz camera paired 1.06",
    ]

    elsewhere = ["--data", tmp_path / "elsewhere"]
    for subject in ("drives", "records"):
        (file := tmp_path / f"{subject}.csv").write_bytes(api.get(f"/{subject}.csv").data)
        code, _, errors = run("import", subject, file, *elsewhere)
        assert code == 0
        assert errors == ""
    again = run("export", "records", *elsewhere)[1]
    assert [row["plucked"] for row in csv.DictReader(io.StringIO(again))] == cells


def test_an_imported_pluck_with_a_note_is_a_check(register, run, tmp_path):
    register()
    file = tmp_path / "records.csv"
    file.write_text("name,date,note,plucked\nPump 1,2026-04-15,Windy,found 14.2 Hz camera trial")
    assert run("import", "records", file)[0] == 0
    (row,) = csv.DictReader(io.StringIO(run("export", "records")[1]))
    assert row["kind"] == "check"
    assert row["plucked"] == "found 14.2 Hz camera trial"
