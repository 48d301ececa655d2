"""Seeded random stories of three phones and an office, checked against a server that is never lost.

A story runs on one server, which is backed up partway through. Then it forks: a twin continues
unchanged, and another server is restored from the backup. Copies of the same phones reconnect to
both in the same order.
"""

import json
import os
import random
import re
from itertools import count, permutations

import pytest

from maintenance.upkeep import tag_codes
from tests.recovery.model import command, state_of
from tests.support import SIX_BELTS

SEEDS = range(int(os.environ.get("BELTCHECK_STORIES", "12")))
STEPS = 70
CHANGES = {"belts": (4, 5, 6), "driven": (30, 36), "rpm": (1160, 1450, 1750), "notes": ("x", "y")}


class Story:
    def __init__(self, seed, site, phones):
        self.rng, self.site, self.phones = random.Random(seed), site, phones
        self.blank_tags = [tag_codes.random_code() for _ in range(4)]
        self.numbers = count(1)

    def _change(self):
        name = self.rng.choice(list(CHANGES))
        return {name: self.rng.choice(CHANGES[name])}

    def work(self, phone):
        """Does one random piece of work on a phone, offline."""
        rng = self.rng
        kind = rng.choice([*["check", "edit"] * 4, "void", "void", "retag", "belts", "register"])
        if kind == "register" or not phone.copies:
            name, tag = f"Found {next(self.numbers)}", rng.choice([*self.blank_tags, None])
            phone.register(name=name, site="South", tag=tag, **SIX_BELTS)
            return
        held = rng.choice(sorted(phone.copies.values(), key=lambda drive: drive["name"])[:5])
        voidable = [
            record["id"]
            for record in held.get("history", [])
            if record["kind"] == "check" and not {"voided", "flags"} & record.keys()
        ]
        if kind == "edit":
            phone.edit(held["id"], **self._change())
        elif kind == "retag":
            phone.retag(held["id"], rng.choice(self.blank_tags))
        elif kind == "void" and voidable:
            phone.record(held["id"], "void", voids=rng.choice(voidable), reason="Wrong drive")
        elif kind == "belts":
            phone.record(held["id"], "install", left=[19])
        else:
            meter = rng.choice([None, None, 100, 90000])
            phone.record(held["id"], found=[rng.choice([9, 12, 18])], hour_meter=meter)

    def save_at_once(self):
        phone = self.rng.choice(self.phones)
        self.work(phone)
        phone.sync(self.site)

    def import_drives(self):
        numbers = self.rng.sample(range(1, 6), 3)
        rows = (f"Fan {n},North,C162,{self.rng.choice((5, 6))},10,30,50,1750,125" for n in numbers)
        self.site.load(
            "drives", "name,site,belt,belts,driver,driven,center,rpm,design_power", *rows
        )

    def import_records(self):
        day = f"2025-03-{self.rng.randint(1, 28):02}"
        drives = sorted(self.site.drives(), key=lambda drive: drive["name"])[:4]
        if drives:
            self.site.load(
                "records", "drive_id,date,found", *(f"{d['id']},{day},11" for d in drives)
            )

    def undo(self):
        code, printed = command("undo-import", "--data", self.site.folder)
        assert code == 0 or "none to undo" in printed, printed

    def settle(self):
        for drive in sorted(self.site.drives(), key=lambda drive: drive["name"]):
            for dispute in drive["disputes"][:1]:
                self.site.call(f"/disputes/{dispute['id']}", {"apply": self.rng.random() < 0.5})
        for claimant in re.findall('/clashes/([^"]+)', self.site.office("/fleet").text)[:1]:
            keeps = self.rng.choice(["holder", "claimant"])
            assert self.site.office(f"/clashes/{claimant}", {"keeps": keeps}).status_code == 302

    def step(self):
        phone, dice = self.rng.choice(self.phones), self.rng.random()
        if dice < 0.5:
            self.work(phone)
        elif dice < 0.82:
            phone.sync(self.site)
        else:
            office = [self.import_drives, self.import_records, self.undo, self.undo, self.settle]
            self.rng.choice(office)()


def codes_in(state):
    return {state["tags"][0], *state["tags"][1]}


def with_new_tags_unnamed(state, known):
    """Hides the codes of tags made after the fork, which differ between the two servers.

    Each server makes its own tag for a drive that is left without one. That tag still opens the
    drive after the real one is recovered, in case it has been printed.
    """
    text = json.dumps(state)
    for code in codes_in(state) - known:
        text = text.replace(code, "new")
    unnamed = json.loads(text)
    unnamed["tags"][1] = [code for code in unnamed["tags"][1] if code != "new"]
    return unnamed


def assert_nothing_acknowledged_is_missing(site, phones):
    stored = {drive["id"]: {r["id"] for r in site.records(drive["id"])} for drive in site.drives()}
    for entry in (entry for phone in phones for entry in phone.acknowledged):
        assert entry["drive_id"] in stored, entry
        assert entry["type"] != "event" or entry["id"] in stored[entry["drive_id"]], entry


def sync_all(site, phones):
    """Syncs every phone twice, since a void must wait for the phone that holds its record."""
    for phone in phones * 2:
        phone.sync(site)
    assert [phone.outbox for phone in phones] == [[]] * len(phones)
    assert_nothing_acknowledged_is_missing(site, phones)


def is_held(site, phones, drive_id):
    """Whether a phone that has worked on the drive has also synced since it last changed."""
    latest = site.call("/sync")
    current = next((copy for copy in latest["drives"] if copy["id"] == drive_id), None)
    return any(
        phone.snapshots.get(drive_id) and phone.copies.get(drive_id) == current for phone in phones
    )


def states(site):
    return {drive["id"]: state_of(site, drive["id"]) for drive in site.drives()}


@pytest.mark.parametrize("seed", SEEDS)
def test_after_a_restore_the_fleet_is_what_it_would_have_been(site, phones, between_slices, seed):
    story = Story(seed, site, phones)
    between_slices.append(lambda: story.rng.random() < 0.3 and story.save_at_once())
    story.import_drives()
    backup_step = story.rng.randrange(STEPS - 10)
    for step in range(STEPS):
        if step == backup_step:
            backup, in_backup = site.back_up(), states(site)
        story.step()
    between_slices.clear()
    assert_nothing_acknowledged_is_missing(site, phones)

    at_the_loss = states(site)
    # Office changes made since the backup are lost, unless a phone has taken a snapshot since.
    unheld = {
        drive_id
        for drive_id in at_the_loss.keys() | in_backup.keys()
        if at_the_loss.get(drive_id) != in_backup.get(drive_id)
        and not is_held(site, phones, drive_id)
    }
    # No phone holds the final state of a drive that an undo removed, either.
    unheld |= {drive_id for phone in phones for drive_id in phone.copies} - at_the_loss.keys()
    known_tags = {code for state in at_the_loss.values() for code in codes_in(state)}
    known_tags.update(story.blank_tags)
    for order in story.rng.sample(list(permutations(phones)), 2):
        twin, restored = site.twin(), site.restored(backup)
        for server in (twin, restored):
            sync_all(server, [phone.clone() for phone in order])
        expected, found = states(twin), states(restored)
        for drive_id in (expected.keys() | found.keys()) - unheld:
            ours = with_new_tags_unnamed(found[drive_id], known_tags)
            for part, as_on_twin in with_new_tags_unnamed(expected[drive_id], known_tags).items():
                assert ours[part] == as_on_twin, part
