"""Checks that the phone derives the same reminders as the server, on generated histories."""

import random
from datetime import UTC, datetime, timedelta

import pytest

from maintenance.store import phone_copy
from maintenance.store.fleet import drives, new_records
from tests.support import FOUR_ARAMID, SIX_BELTS

# As in the app, each record is judged against the phone's copy plus the earlier unsent records.
RECORD_OFFLINE = """
const {recordEntry} = await load("store/entries.js");
return given.map(([copy, contents]) => {
    const entries = [];
    for (const content of contents) {
        const voids = typeof content.voids === "number" ? entries[content.voids].id : content.voids;
        const whole = voids ? {...content, voids: voids.slice(0, 8)} : content;
        entries.push(recordEntry(it.withPending(copy, entries), {name: "Tester"}, whole));
    }
    return [entries, it.withPending(copy, entries)];
});"""
ITEMS = ["guard", "clean", "necked"]


def random_record(rng, start, low):
    hours = rng.uniform(0, 160)
    readings = [round(low * rng.choice([0.8, 1.2, 1.2, 1.7, 2.4]), 1)]
    failed = rng.sample(ITEMS, rng.randint(0, 2))
    content = rng.choice(
        [{"kind": "check", "found": readings}] * 5
        + [
            {"kind": "check", "found": [round(low * 0.8, 1)], "left": readings},
            {"kind": "install", "left": readings},
            {"kind": "install", "matched": False},
            {"kind": "inspection", "failed": failed, "passed": sorted(set(ITEMS) - set(failed))},
            {"kind": "repair", "passed": [rng.choice(ITEMS)]},
            {"kind": "note", "note": "Made up"},
            {"kind": rng.choice(["out_of_service", "in_service", "in_service", "retire"])},
        ]
    )
    meter = round(rng.choice([5000 + hours * 0.7] * 5 + [hours, 50000]), 1)
    at = (start + timedelta(hours=hours)).isoformat(timespec="milliseconds")
    return content | {"at": at} | ({"hour_meter": meter} if rng.random() < 0.4 else {})


def sent_then_unsent(db, register, number):
    """Returns a phone's copy of a random drive, and some records to add to it offline."""
    rng, start = random.Random(number), datetime.now(UTC) - timedelta(days=7)
    fields = rng.choice([SIX_BELTS, SIX_BELTS, FOUR_ARAMID])
    drive = register(f"Drive {number}", fields, hours_per_day=rng.choice([8, 24]))
    low = drive.revision.targets.gauge_min
    for _ in range(rng.randint(0, 16)):
        new_records.add(db, drive.id, random_record(rng, start, low), new_records.Sender("Tester"))
    if rng.random() < 0.3:
        change = {"design_power": rng.choice([110, 110, None])}
        drive = drives.revise(db, drive.id, change, "Tester", keep_incomplete=True)
    copy = phone_copy.of_drive(db, drive)
    contents = [random_record(rng, start, low) for _ in range(rng.randint(1, 3))]
    voidable = [record["id"] for record in copy.get("history", [])] + list(range(len(contents)))
    contents = [
        each | {"measure": "force"} if "found" in each or "left" in each else each
        for each in contents
    ]
    for voids in rng.sample(voidable, rng.randint(0, len(voidable))):
        contents.append({"kind": "void", "voids": voids, "reason": "Made up"})
    return copy, contents


def summary(reminders):
    return {
        (
            r["kind"],
            r.get("item") or "",
            r["urgency"],
            r.get("detail") or "",
            r.get("hour_meter"),
        ): (datetime.fromisoformat(r["due_at"]).timestamp())
        for r in reminders
    }


def test_the_phone_derives_the_reminders_that_the_server_will(in_node, db, register):
    seen = set()
    with db.write():
        cases = [sent_then_unsent(db, register, number) for number in range(400)]
        results = in_node("store/pending.js", RECORD_OFFLINE, cases)
        for entries, on_phone in results:
            for entry in entries:
                sent = entry["body"] | {"id": entry["id"]}
                sender = new_records.Sender("Tester")
                record, _, _ = new_records.add(db, entry["drive_id"], sent, sender)
                assert entry["shown"].get("verdict_found") == record.content.verdict_found
                seen |= {*record.flags, *record.content.warnings}
            on_server = summary(drives.reminders_of(db, on_phone["id"]))
            assert summary(on_phone["reminders"]) == pytest.approx(on_server, abs=60)
            assert on_phone["status"] == drives.get(db, on_phone["id"]).status
            seen |= {kind for kind, *_ in on_server}
    assert seen >= {
        "meter",
        "may_be_left",
        "recheck",
        "out_of_range",
        "run_in_24",
        "defect",
        "measure",
    }
