"""Tests of merging a phone's edits with changes that others made meanwhile."""

import uuid

import pytest

from maintenance.store.errors import ConflictError
from maintenance.store.fleet import drives, edits, tag_replacement
from tests.support import FOUR_ARAMID, without


@pytest.fixture
def edit(db):
    """A function that sends an edit based on `seen`, a possibly outdated copy of the drive."""

    def send(seen, **changes):
        before = seen.revision.values
        sent = {"id": str(uuid.uuid4()), "before": before, "after": before | changes}
        edits.add(db, seen.id, sent, "Sender")
        return sent

    return send


def values_and_disputes(db, drive):
    stored = drives.get(db, drive.id)
    return stored.revision.values, [d.values for d in edits.disputes_of(db, stored)]


def test_a_resend_changes_nothing_even_after_a_later_edit(db, register, edit):
    drive = register()
    sent = edit(drive, driven=29)
    drives.revise(db, drive.id, {"driven": 30}, "Office")
    edit_id, is_new = edits.add(db, drive.id, sent, "Sender")
    assert edit_id == sent["id"]
    assert not is_new
    values, disputes = values_and_disputes(db, drive)
    assert values == drive.revision.values
    assert disputes == []
    with pytest.raises(ConflictError):
        edits.add(db, drive.id, sent | {"tag": "33333337"}, "Sender")


def test_the_same_change_twice_is_no_dispute(db, register, edit):
    drive = register()
    edit(drive, driven=29)
    edit(drive, driven=29, notes="Ladder")
    values, disputes = values_and_disputes(db, drive)
    assert values == drive.revision.values | {"driven": 29, "notes": "Ladder"}
    assert disputes == []


def test_a_change_of_units_meanwhile_is_not_a_conflict(db, register, edit):
    drive = register()
    drives.revise(db, drive.id, {"units": "si"}, "Office")
    edit(drive, driven=29)
    values, disputes = values_and_disputes(db, drive)
    assert values["units"] == "si"
    assert values["driven"] == pytest.approx(736.6)
    assert disputes == []


def test_changes_that_are_invalid_together_are_disputed(db, register, edit):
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
    values, disputes = values_and_disputes(db, drive)
    assert values["design_power"] == 125
    assert "power" not in values
    assert disputes == [{"power": 50, "service": "generator", "units": "us"}]
    settled = edits.settle(db, sent["id"], True, "Office").revision
    assert settled.targets.design_power == 75
    assert "design_power" not in settled.fields


def test_a_sheaves_size_and_marking_are_disputed_together(db, register, edit):
    drive = register()
    drives.revise(db, drive.id, {"driver": 10.5}, "Office")
    edit(drive, driver=11, driver_marking="6C110")
    values, disputes = values_and_disputes(db, drive)
    assert values["driver"] == 10.5
    assert "driver_marking" not in values
    assert without(disputes[0], "units") == {"driver": 11, "driver_marking": "6C110"}


def test_a_check_is_judged_by_its_edit_even_if_that_is_disputed(db, register, record, edit):
    drive = register(fields=FOUR_ARAMID)
    drives.revise(db, drive.id, {"design_power": 100}, "Office")
    sent = edit(drive, design_power=190)
    assert record(drive, found=28, edit=sent["id"]).content.verdict_found == "ok"
    most_urgent = drives.reminders_of(db, drive.id)[0]
    assert most_urgent["kind"] == "recheck"
    assert most_urgent["urgency"] == 0


def test_a_blank_tag_that_was_taken_meanwhile_is_a_clash(db, register):
    holder, claimant = register(tag="33333337"), register("Pump 2")
    edits.add(db, claimant.id, {"id": str(uuid.uuid4()), "tag": "33333337"}, "Sender")
    (clash,) = tag_replacement.clashes(db)
    assert (clash.holder.id, clash.claimant.id) == (holder.id, claimant.id)


def test_sizes_that_were_measured_another_way_are_disputed_with_the_way_of_measuring(
    db, register, edit
):
    drive = register()
    edit(drive, driver=10.5)
    edit(drive, driver=10.9, driven=30.4, diameters="outside", center=51)
    values, (disputed,) = values_and_disputes(db, drive)
    assert (values["driver"], values["driven"]) == (10.5, 30)
    assert "diameters" not in values
    assert values["center"] == 51
    assert disputed == {"driver": 10.9, "driven": 30.4, "diameters": "outside", "units": "us"}


def test_a_marking_without_a_size_merges_with_a_measurement(db, edit):
    drive = drives.register(db, {"name": "Fan"}, "Office", keep_incomplete=True)[0]
    edit(drive, driver_marking="2BK60")
    edit(drive, driver=6)
    values, disputes = values_and_disputes(db, drive)
    assert values["driver_marking"] == "2BK60"
    assert values["driver"] == 6
    assert disputes == []
