"""An outbox in one request: one commit, and each entry answered on its own."""

import uuid

import pytest

from maintenance.store import people, records
from maintenance.store.database import Database
from tests.support import SIX_BELTS


def entry(kind, drive_id, body, **more):
    return {"id": str(uuid.uuid4()), "type": kind, "drive_id": drive_id, "body": body, **more}


def check(drive_id, reading=12, **more):
    return entry("event", drive_id, {"kind": "check", "found": [reading]}, **more)


def statuses(client, entries, **request):
    reply = client.post("/api/v1/batch", json={"entries": entries}, **request)
    assert [item["id"] for item in reply.json["items"]] == [each["id"] for each in entries]
    return [item["status"] for item in reply.json["items"]]


def test_each_is_taken_or_refused_alone_once_and_in_one_commit(api, db, register, monkeypatch):
    pump, commits, commit = register(), [], Database.commit
    monkeypatch.setattr(Database, "commit", lambda self: commits.append(commit(self)))
    new, bad = (entry("drive", None, SIX_BELTS | {"name": name}) for name in ("New", ""))
    refused = check(pump.id, -1)
    entries = [
        *(check(pump.id), refused, check(pump.id, after=refused["id"]), check(pump.id, 13)),
        *(new, check(new["id"]), bad, check(bad["id"]), check(str(uuid.uuid4()))),
    ]
    assert statuses(api, entries) == [201, 422, 424, 201, 201, 201, 422, 424, 404]
    assert len(commits) == 1
    assert statuses(api, entries) == [200, 422, 424, 200, 200, 200, 422, 424, 404]
    assert statuses(api, [entries[0] | {"body": {"kind": "check", "found": [9]}}]) == [409]
    assert [len(records.of_drive(db, id_)) for id_ in (pump.id, new["id"])] == [2, 1]


def test_a_record_sent_singly_and_again_in_a_batch_is_there_once(api, register):
    sent = check(register().id)
    api.post(f"/api/v1/drives/{sent['drive_id']}/events", json=sent["body"] | {"id": sent["id"]})
    assert statuses(api, [sent]) == [200]


def test_a_fault_in_one_entry_undoes_only_that_one(api, db, register, monkeypatch):
    pump, refresh = register(), records.standings.refresh
    faults = iter([0, 1])
    monkeypatch.setattr(records.standings, "refresh", lambda *it: 1 / next(faults) and refresh(*it))
    assert statuses(api, [check(pump.id, 9), check(pump.id, 12)]) == [500, 201]
    assert [record.content.found for record in records.of_drive(db, pump.id)] == [(12,)]


def test_work_goes_only_in_its_makers_name(db, crew, visitor, register):
    pump, mechanic, admin = register(), visitor("mechanic"), visitor("admin")
    lost = str(uuid.uuid4())  # the id of someone who was added after the backup
    makers = [
        {"id": crew["admin"].id, "name": "mechanic"},
        {"id": lost, "name": "Night crew"},
        {"id": lost, "name": "Mechanic"},
    ]
    entries = [check(pump.id, made_by=maker) for maker in makers]
    assert statuses(mechanic, entries) == [403, 403, 201]
    assert statuses(admin, entries[1:2], headers={"X-Relayed": "yes"}) == [201]
    assert [record.by for record in records.of_drive(db, pump.id)] == ["Night crew", "mechanic"]
    assert people.named(db, "Night crew") is None


@pytest.mark.parametrize("entries", [None, {}, [1], [{}] * 201])
def test_what_is_no_batch_is_refused_whole(api, entries):
    reply = api.post("/api/v1/batch", json={"entries": entries})
    assert (reply.status_code, list(reply.json["fields"])) == (422, ["entries"])


@pytest.mark.parametrize("field", ["id", "type", "drive_id", "body", "made_by", "seen"])
@pytest.mark.parametrize(
    "junk", ["junk", [1], 7, {"at": "2026-01-01T00:00Z", "values": 1, "id": 2}]
)
def test_a_misshapen_entry_is_refused(api, register, field, junk):
    reply = api.post("/api/v1/batch", json={"entries": [check(register().id) | {field: junk}]})
    assert reply.json["items"][0]["status"] in (403, 422)
