"""Merging a phone's edits with what others did meanwhile."""

import uuid

import pytest

from maintenance.store.errors import ConflictError
from maintenance.store.fleet import drives, edits, tag_replacement
from tests.support import FOUR_ARAMID, without


@pytest.fixture
def edit(db):
    """An edit of the drive as it was when `seen` was read."""

    def send(seen, **changes):
        before = seen.revision.values
        sent = {"id": str(uuid.uuid4()), "before": before, "after": before | changes}
        edits.add(db, seen.id, sent, "Sender")
        return sent

    return send


def now(db, drive):
    stored = drives.get(db, drive.id)
    return stored.revision.values, [d.values for d in edits.disputes_of(db, stored)]


def test_a_resend_changes_nothing_even_after_a_later_edit(db, register, edit):
    drive = register()
    sent = edit(drive, driven=29)
    drives.revise(db, drive.id, {"driven": 30}, "Office")
    assert edits.add(db, drive.id, sent, "Sender") == (sent["id"], False)
    assert now(db, drive) == (drive.revision.values, [])
    with pytest.raises(ConflictError):
        edits.add(db, drive.id, sent | {"tag": "33333337"}, "Sender")


def test_the_same_change_twice_is_no_dispute(db, register, edit):
    drive = register()
    edit(drive, driven=29)
    edit(drive, driven=29, notes="Ladder")
    assert now(db, drive) == (drive.revision.values | {"driven": 29, "notes": "Ladder"}, [])


def test_a_change_of_units_meanwhile_is_no_change(db, register, edit):
    drive = register()
    drives.revise(db, drive.id, {"units": "si"}, "Office")
    edit(drive, driven=29)
    values, disputes = now(db, drive)
    assert (values["units"], values["driven"], disputes) == ("si", pytest.approx(736.6), [])


def test_changes_that_together_make_no_drive_are_asked_about(db, register, edit):
    drive = register(
        fields={
            "belt": "C162",
            "belts": 6,
            "driver": 10,
            "driven": 30,
            "rpm": 1750,
            "method": "table",
        }
    )
    drives.revise(db, drive.id, {"method": None, "design_power": 125}, "Office")
    sent = edit(drive, method=None, power=50, service="generator")
    values, disputes = now(db, drive)
    assert (values["design_power"], "power" in values) == (125, False)
    assert disputes == [{"power": 50, "service": "generator", "units": "us"}]
    settled = edits.settle(db, sent["id"], True, "Office").revision
    assert (settled.targets.design_power, "design_power" in settled.fields) == (75, False)


def test_a_sheaves_size_and_marking_are_disputed_together(db, register, edit):
    drive = register()
    drives.revise(db, drive.id, {"driver": 10.5}, "Office")
    edit(drive, driver=11, driver_marking="6C110")
    values, disputes = now(db, drive)
    assert (values["driver"], "driver_marking" in values) == (10.5, False)
    assert without(disputes[0], "units") == {"driver": 11, "driver_marking": "6C110"}


def test_a_check_is_judged_by_its_edit_even_if_that_is_disputed(db, register, record, edit):
    drive = register(fields=FOUR_ARAMID)
    drives.revise(db, drive.id, {"design_power": 100}, "Office")
    sent = edit(drive, design_power=190)
    assert record(drive, found=28, edit=sent["id"]).content.verdict_found == "ok"
    most_urgent = drives.reminders_of(db, drive.id)[0]
    assert (most_urgent["kind"], most_urgent["urgency"]) == ("recheck", 0)


def test_a_blank_tag_that_was_taken_meanwhile_is_a_clash(db, register):
    holder, claimant = register(tag="33333337"), register("Pump 2")
    edits.add(db, claimant.id, {"id": str(uuid.uuid4()), "tag": "33333337"}, "Sender")
    (clash,) = tag_replacement.clashes(db)
    assert (clash.holder.id, clash.claimant.id) == (holder.id, claimant.id)


def test_sizes_that_were_taken_another_way_are_disputed_with_that_way(db, register, edit):
    drive = register()
    edit(drive, driver=10.5)
    edit(drive, driver=10.9, driven=30.4, diameters="outside", center=51)
    values, (disputed,) = now(db, drive)
    assert (values["driver"], values["driven"], "diameters" in values, values["center"]) == (
        10.5,
        30,
        False,
        51,
    )
    assert disputed == {"driver": 10.9, "driven": 30.4, "diameters": "outside", "units": "us"}


def test_a_marking_without_a_size_merges_with_a_measurement(db, edit):
    drive = drives.register(db, {"name": "Fan"}, "Office", keep_incomplete=True)[0]
    edit(drive, driver_marking="2BK60")
    edit(drive, driver=6)
    values, disputes = now(db, drive)
    assert (values["driver_marking"], values["driver"], disputes) == ("2BK60", 6, [])
