"""Simulates a week of seeded random faults and restarts, in half-hour steps."""

import random
import re
from collections import Counter
from contextlib import closing

import pytest

from maintenance.messages import sending, services
from maintenance.store import destinations
from maintenance.store.database import Database
from tests.messages.clock import at
from tests.support import FOUR_ARAMID

GOOD = ("a@example.com", "o'made-up@example.com")
STEPS = 7 * 48


def topics_in(title, body):
    """List what a message is about. One alert may cover several drives, so each is listed."""
    if "to do today" in title:
        return ["digest"]
    return re.findall(r"^(\w+ \d+) at North", body, re.M) if " on " in title else []


@pytest.mark.long
@pytest.mark.parametrize("seed", [1, 2])
def test_each_good_recipient_gets_each_message_once(
    db, register, record, relay, receiver, add_email, seed
):
    rng, password = random.Random(seed), relay.password
    add_email(to=f"{GOOD[0]}, gone@example.com, {GOOD[1]}")
    destinations.add(db, services.checked(receiver.url), "")
    register("Never checked", registered_at=at(-1).isoformat())
    expected, fault, ends = Counter(digest=7), "", 0
    for step in range(STEPS):
        moment = at(step / 2)
        if step % 24 == 5 and step < STEPS - 8:
            record(register(f"Danger {step}", FOUR_ARAMID), found=40, at=moment.isoformat())
            expected[f"Danger {step}"] = 1
        if step % 48 == 9 and step < STEPS - 110:
            record(register(f"Belts {step}"), "install", at=moment.isoformat())
            expected[f"Belts {step}"] = 2  # at 24 hours and at 48
        if step >= ends:
            faults = ["relay down", "password", "mailbox full", "http 503", "server off", "killed"]
            fault = rng.choice(faults) if not fault and step < STEPS - 12 else ""
            ends = step + rng.randint(1, 8)
        if fault == "relay down":
            relay.stop()
        elif not relay.smtp:
            relay.start()
        relay.password = "changed" if fault == "password" else password
        relay.refused = {"gone@example.com", *GOOD[: fault == "mailbox full"]}
        receiver.status = 503 if fault == "http 503" else 200
        if fault == "killed":  # the process died while it held each destination's lock
            for to in destinations.every(db):
                destinations.hold(db, to, moment, at(step / 2 + 0.1))
        elif fault != "server off":
            with closing(Database(db.path)) as restarted:
                sending.send_pending(restarted, at=moment, back_off=True)

    for address in GOOD:
        mail = [
            (m["Subject"], m.get_body(["plain"]).get_content()) for m in relay.mail_for(address)
        ]
        assert Counter(what for each in mail for what in topics_in(*each)) == expected
    assert Counter(what for each in receiver.messages for what in topics_in(*each)) == expected
