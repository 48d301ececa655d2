"""The JSON API for drives, records and photos."""

import io
import uuid
from datetime import datetime, timedelta

import pytest
from PIL import Image

from tests.support import BAND, SIX_BELTS, ago, jpeg

DRIVES = "/api/v1/drives"


@pytest.fixture
def drive(api):
    return api.post(DRIVES, json={"name": "Pump 1", **SIX_BELTS}).json


@pytest.fixture
def post(api, drive):
    return lambda headers=None, **sent: api.post(
        f"{DRIVES}/{drive['id']}/events", json={"kind": "check", **sent}, headers=headers
    )


def kinds(api, drive):
    return {reminder["kind"] for reminder in api.get(f"{DRIVES}/{drive['id']}").json["reminders"]}


def test_registering_is_safe_to_repeat(api):
    sent = {"id": str(uuid.uuid4()), "name": "Unit 4", **BAND}
    replies = [api.post(DRIVES, json=body) for body in (sent, sent, sent | {"spm": 8})]
    assert [reply.status_code for reply in replies] == [201, 200, 409]
    drive = replies[0].json
    assert drive["id"] == sent["id"]
    assert drive["revision"] == 1
    assert drive["belts"] == 1
    assert drive["targets"]["gauge_min"] == pytest.approx(20.5934, rel=1e-4)
    assert (
        api.get(f"/api/v1/tags/{drive['tag'].lower()}").json
        == drive
        == api.get(DRIVES).json["items"][0]
    )
    assert api.post(DRIVES, json={"name": "Other", "tag": drive["tag"], **BAND}).status_code == 409


def test_every_invalid_field_is_reported_at_once(api):
    reply = api.post(DRIVES, json=SIX_BELTS | {"driver": "ten", "rpm": -1})
    assert reply.status_code == 422
    assert set(reply.json["fields"]) == {"name", "driver", "rpm"}


@pytest.mark.parametrize(
    "body",
    [
        b"",
        b"[]",
        b"{",
        b"[" * 100_000,
        b'{"name": {"a": [[1]]}, "belt": "\\ud800", "id": 7}',
        b'{"\\ud800": NaN, "driver": 1e999}',
    ],
)
def test_malformed_json_is_refused_and_never_crashes(api, drive, body):
    for method, url in (
        ("POST", DRIVES),
        ("POST", f"{DRIVES}/{drive['id']}/events"),
        ("PATCH", f"{DRIVES}/{drive['id']}"),
        ("POST", "/api/v1/calc"),
    ):
        reply = api.open(url, method=method, data=body)
        assert reply.status_code == 422
        assert reply.json["fields"]


def test_a_record_is_safe_to_repeat(api, drive, post):
    sent = {"id": str(uuid.uuid4()), "at": ago(hours=1), "found": [9, 10], "left": [11]}
    assert [
        post(**body).status_code for body in (sent, sent | {"left": [11.0]}, sent | {"left": [12]})
    ] == [201, 200, 409]
    (event,) = api.get(f"{DRIVES}/{drive['id']}/events").json["items"]
    assert event["by"] == "script"
    assert event["verdict_found"] == "loose"
    assert event["verdict_left"] == "ok"
    assert event["targets"] == drive["targets"]


@pytest.mark.parametrize(
    ("sent", "field"),
    [
        ({}, "found"),
        ({"found": [-1]}, "found"),
        ({"found": [12] * 41}, "found"),
        ({"found": {"a": 1}}, "found"),
        ({"found": ["12 lbf", "14 Hz"]}, "found"),
        ({"found": [12], "at": "2026-01-01T10:00"}, "at"),
        ({"found": [12], "revision": 2}, "revision"),
        ({"found": [12], "id": "1"}, "id"),
        ({"found": [12], "verdict_found": "ok"}, "verdict_found"),
        ({"found": [200], "measure": "length"}, "measure"),
        ({"kind": "tag"}, "kind"),
        ({"kind": "note", "note": "x" * 10_001}, "note"),
        ({"kind": "inspection", "failed": ["paint"]}, "failed"),
        ({"kind": "void", "reason": "x"}, "voids"),
    ],
)
def test_a_bad_record_names_its_field(post, sent, field):
    reply = post(**sent)
    assert reply.status_code == 422
    assert list(reply.json["fields"]) == [field]


@pytest.mark.parametrize(
    ("sent", "verdict"),
    [
        ({"found": [50], "units": "si"}, "ok"),
        ({"found": [50]}, "tight"),
        ({"found": ["17 Hz"]}, "loose"),
        ({"found": [20], "kind": "install"}, "ok"),
    ],
)
def test_the_server_judges_in_any_unit_and_measure(post, sent, verdict):
    assert post(**sent).json["verdict_found"] == verdict


def test_a_check_against_an_older_revision_is_judged_by_it_and_flagged(api, drive, post):
    url = f"{DRIVES}/{drive['id']}"
    assert api.patch(url, json={"design_power": 200}).json["revision"] == 2
    old, new = post(found=[12], revision=1).json, post(found=[12]).json
    assert old["verdict_found"] == "ok"
    assert old["flags"] == ["older_revision"]
    assert old["targets"] == drive["targets"]
    assert new["verdict_found"] == "loose"
    assert new["flags"] == []
    assert api.patch(url, json={"belts": 7, "revision": 1}).status_code == 409
    assert api.get(f"{url}/revisions").json["items"][0]["changes"] == [
        "Design power: 125 hp → 200 hp"
    ]


def test_changing_the_units_converts_the_drive(api, drive):
    changed = api.patch(f"{DRIVES}/{drive['id']}", json={"units": "si"}).json
    assert changed["driver"] == 254
    assert changed["targets"]["gauge_min"] == pytest.approx(47.3323, rel=1e-4)


def test_sending_a_drive_back_unchanged_makes_no_revision(api, drive):
    assert api.patch(f"{DRIVES}/{drive['id']}", json=drive).json == drive


def test_a_void_keeps_the_record_and_undoes_its_effect(api, drive, post):
    install = post(kind="install", left=[9]).json
    assert {"run_in_24", "run_in_48", "out_of_range"} <= kinds(api, drive)
    assert [
        post(kind="void", voids=install["id"], reason=reason).status_code
        for reason in ("", "Wrong drive", "Again")
    ] == [422, 201, 409]
    assert api.get(f"{DRIVES}/{drive['id']}").json["reminders"] == drive["reminders"]
    assert (
        api.get(f"{DRIVES}/{drive['id']}/events").json["items"][1]["voided"]["reason"]
        == "Wrong drive"
    )


def test_new_belts_close_the_old_belts_defects_and_no_others(api, drive, post):
    post(kind="inspection", failed=["necked", "guard"], at=ago(hours=1))
    post(kind="install", matched=False)
    assert {r["item"] for r in api.get("/api/v1/due").json["items"] if r["kind"] == "defect"} == {
        "guard",
        "matched",
    }


@pytest.mark.parametrize(
    ("clock_off", "claimed_off", "counted_off"),
    [
        (None, 24 * 365, 0),
        (72, 70, -2),
        (-24 * 365 * 30, -24 * 365 * 30 - 5, -5),
        (0, -24 * 365 * 40, 0),
    ],
)
def test_a_wrong_clock_is_flagged_and_corrected(post, clock_off, claimed_off, counted_off):
    headers = {} if clock_off is None else {"X-Phone-Clock": ago(hours=-clock_off)}
    claimed = ago(hours=-claimed_off)
    event = post(headers, found=[12], at=claimed).json
    assert event["flags"] == ["clock"]
    assert event["at"] == claimed
    assert abs(
        datetime.fromisoformat(event["counted_at"])
        - datetime.fromisoformat(ago(hours=-counted_off))
    ) < timedelta(minutes=1)


def test_lists_are_paged_by_cursor(api, drive, post):
    for hours in (3, 1, 2):
        post(found=[10 + hours], at=ago(hours=hours))
        api.post(DRIVES, json={"name": "Pump 1", **SIX_BELTS})
    for url, count in ((f"{DRIVES}/{drive['id']}/events", 3), (DRIVES, 4)):
        first = api.get(f"{url}?limit=2").json
        second = api.get(f"{url}?limit=2&cursor={first['next']}").json
        assert len({item["id"] for item in first["items"] + second["items"]}) == count
        assert second["next"] is None
        assert api.get(f"{url}?cursor=nonsense").status_code == 422
    assert [
        event["found"] for event in api.get(f"{DRIVES}/{drive['id']}/events").json["items"]
    ] == [[11], [12], [13]]


def test_a_misspelled_state_is_refused(api):
    assert list(api.get(f"{DRIVES}?state=overdew").json["fields"]) == ["state"]


def test_a_records_photos_are_oldest_first(api, drive):
    events = f"{DRIVES}/{drive['id']}/events"
    note = api.post(events, json={"kind": "note", "note": "Glazed"}).json["id"]
    ids = {day: f"{9 - day}0000000-0000-4000-8000-000000000000" for day in (4, 1, 9, 2)}
    for day, id_ in ids.items():
        url = f"{DRIVES}/{drive['id']}/photos/{id_}?event={note}&at=2026-01-0{day}T12:00Z"
        assert api.put(url, data=jpeg()).status_code == 201
    assert api.get(events).json["items"][0]["photos"] == [ids[day] for day in (1, 2, 4, 9)]


def test_a_photo_is_turned_upright_shrunk_and_stripped(api, drive):
    picture, exif, file = Image.new("RGB", (4000, 2000), "blue"), Image.Exif(), io.BytesIO()
    picture.paste("red", (0, 0, 2000, 2000))
    exif[0x0112], exif[0x010F] = 6, "Secret camera"  # orientation 6: the left edge is the top
    picture.save(file, "JPEG", exif=exif)
    photo_id = uuid.uuid4()
    url = f"{DRIVES}/{drive['id']}/photos/{photo_id}"
    assert [
        api.put(url, data=data).status_code
        for data in (
            file.getvalue() + b"<script>",
            file.getvalue() + b"<script>",
            file.getvalue(),
            b"<svg/>",
        )
    ] == [201, 200, 409, 422]
    kept = api.get(f"/api/v1/photos/{photo_id}").data
    image = Image.open(io.BytesIO(kept))
    assert image.size == (800, 1600)
    assert image.getpixel((400, 100))[0] > 200
    assert b"Secret" not in kept
    assert b"<script>" not in kept
