"""A batch sends an outbox in one request and one commit, with a result for each entry."""

import random
import uuid
from datetime import timedelta

import pytest

from maintenance.store.accounts import people
from maintenance.store.database import Database
from maintenance.store.derived import drive_state
from maintenance.store.fleet import drives, records
from maintenance.store.values import now
from tests.support import SIX_BELTS

RECORDS = [
    *({"kind": "check", "found": [reading]} for reading in (5, 12, 18)),
    {"kind": "install", "make": "Made-up", "left": [18]},
    {"kind": "inspection", "failed": ["guard"]},
    *({"kind": kind} for kind in ("inspection", "out_of_service", "in_service")),
]


def entry(kind, drive_id, body, **more):
    return {"id": str(uuid.uuid4()), "type": kind, "drive_id": drive_id, "body": body, **more}


def check(drive_id, reading=12, **more):
    return entry("event", drive_id, {"kind": "check", "found": [reading]}, **more)


def statuses(client, entries, **request):
    reply = client.post("/api/v1/batch", json={"entries": entries}, **request)
    assert [item["id"] for item in reply.json["items"]] == [each["id"] for each in entries]
    return [item["status"] for item in reply.json["items"]]


def derived(db, drive):
    queries = {
        "SELECT status, out_of_range, defects FROM drives WHERE id = ?": drive.id,
        "SELECT checked_at, verdict FROM drives WHERE id = ?": drive.id,
        "SELECT kind, item, due_at, detail FROM reminders WHERE drive_id = ?": drive.id,
        "SELECT what, count FROM tallies WHERE site = ?": drive.revision.site,
    }
    return [sorted(map(tuple, db.rows(query, [key]))) for query, key in queries.items()]


def test_entries_are_accepted_or_refused_separately_once_and_in_one_commit(
    api, db, register, monkeypatch
):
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
    pump, append = register(), records.append
    faults = iter([0, 1])
    monkeypatch.setattr(records, "append", lambda *given: append(*given) or 1 / next(faults))
    assert statuses(api, [check(pump.id, 9), check(pump.id, 12)]) == [500, 201]
    assert [record.content.found for record in records.of_drive(db, pump.id)] == [(12,)]


def test_a_record_that_breaks_the_drives_state_is_refused_alone(api, db, register, monkeypatch):
    pump, fan, state_of = register(), register(name="Fan"), drive_state.state_of

    def fails_on_loose_belts(history, *rest):
        return 1 / 0 if any(each.found == "loose" for each in history) else state_of(history, *rest)

    monkeypatch.setattr(drive_state, "state_of", fails_on_loose_belts)
    loose = check(pump.id, 5)
    entries = [check(fan.id), loose, check(fan.id, after=loose["id"]), check(pump.id)]
    assert statuses(api, entries) == [201, 500, 424, 201]
    for drive in (pump, fan):
        assert [record.content.found for record in records.of_drive(db, drive.id)] == [(12,)]
        assert drives.get(db, drive.id).verdict == "ok"


def test_a_batch_leaves_each_drive_as_its_records_would_one_by_one(api, db, register):
    rng, start = random.Random(13), now() - timedelta(days=400)
    sites = ["North", "North", "South"]
    pairs = [
        [register(name=f"{way} {at}", site=f"{way} {site}") for way in ("Batch", "Single")]
        for at, site in enumerate(sites)
    ]
    for _ in range(4):
        entries = []
        for _ in range(25):
            batched, single = rng.choice(pairs)
            at = start + timedelta(days=rng.uniform(0, 399))
            sent = rng.choice(RECORDS) | {"at": at.isoformat()}
            entries.append(entry("event", batched.id, sent))
            assert api.post(f"/api/v1/drives/{single.id}/events", json=sent).status_code == 201
        assert set(statuses(api, entries)) == {201}
        for batched, single in pairs:
            assert derived(db, batched) == derived(db, single)
    in_fleet = "SELECT what, count FROM tallies WHERE site = char(9)"
    at_sites = "SELECT what, sum(count) FROM tallies WHERE site != char(9) GROUP BY 1"
    assert dict(db.rows(in_fleet)) == dict(db.rows(at_sites))
    assert len(db.rows(in_fleet)) > 20


def test_a_record_is_saved_only_in_its_authors_name(db, crew, visitor, register):
    pump, mechanic, admin = register(), visitor("mechanic"), visitor("admin")
    lost = str(uuid.uuid4())  # the id of someone who was added after the backup
    authors = [
        {"id": crew["admin"].id, "name": "mechanic"},
        {"id": lost, "name": "Night crew"},
        {"id": lost, "name": "Mechanic"},
    ]
    entries = [check(pump.id, made_by=author) for author in authors]
    assert statuses(mechanic, entries) == [403, 403, 201]
    assert statuses(admin, entries[1:2], headers={"X-Relayed": "yes"}) == [201]
    assert [record.by for record in records.of_drive(db, pump.id)] == ["Night crew", "mechanic"]
    assert people.named(db, "Night crew") is None


@pytest.mark.parametrize("entries", [None, {}, [1], [{}] * 201])
def test_a_malformed_batch_is_refused_entirely(api, entries):
    reply = api.post("/api/v1/batch", json={"entries": entries})
    assert reply.status_code == 422
    assert list(reply.json["fields"]) == ["entries"]


@pytest.mark.parametrize("field", ["id", "type", "drive_id", "body", "made_by", "seen"])
@pytest.mark.parametrize(
    "junk", ["junk", [1], 7, {"at": "2026-01-01T00:00Z", "values": 1, "id": 2}]
)
def test_a_malformed_entry_is_refused(api, register, field, junk):
    reply = api.post("/api/v1/batch", json={"entries": [check(register().id) | {field: junk}]})
    assert reply.json["items"][0]["status"] in (403, 422)
