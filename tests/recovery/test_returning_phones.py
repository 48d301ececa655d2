"""Specific scenarios of restores and undos, each with the state that the fleet must end up in."""

from itertools import permutations

import pytest

from tests.recovery.model import state_of
from tests.support import SIX_BELTS

HEADERS = "name,site,belt,belts,driver,driven,center,rpm,design_power"
EITHER_ORDER = pytest.mark.parametrize("order", list(permutations(range(2))))


def fan(site="North", belts=6):
    return f"Fan,{site},C162,{belts},10,30,50,1750,125"


def restore_and_sync(site, backup, phones, order):
    restored = site.restored(backup)
    for place in order:
        phones[place].sync(restored)
    return restored


def export_and_import(site, subject, into):
    file = site.folder.parent / f"{subject}.csv"
    site.run("export", subject, "--out", file)
    into.run("import", subject, file)


@EITHER_ORDER
def test_a_corrected_typo_stays_corrected(site, phones, pump, order):
    first, second, _ = phones
    backup = site.back_up()
    first.edit(pump, driven=36)
    first.edit(pump, driven=30, notes="It is 30 after all")
    first.sync(site)
    check = second.sync(site).record(pump, found=[12])
    after = state_of(restore_and_sync(site, backup, phones, order), pump)
    assert [(by, fields["driven"], fields.get("notes")) for by, fields in after["revisions"]] == [
        ("Office", 30, None),
        ("Crew A", 36, None),
        ("Crew A", 30, "It is 30 after all"),
    ]
    assert after["records"][check]["revision"] == 3
    assert after["records"][check]["flags"] == []


@pytest.mark.parametrize(
    ("proof", "author"), [("as given", "Office"), (None, "Recovered from a phone")]
)
def test_a_revision_that_only_a_copy_held_is_never_credited_to_the_wrong_person(
    site, phones, pump, proof, author
):
    backup = site.back_up()
    site.call(f"/drives/{pump}", {"belts": 7}, method="PATCH")
    phones[0].sync(site).record(pump, found=[12])
    if proof is None:  # as sent by a format 3 app, or by one that forges the author
        phones[0].outbox[0]["seen"]["proof"] = None
    latest = restore_and_sync(site, backup, phones, [0]).revisions(pump)[-1]
    assert latest["by"] == author
    assert latest["fields"]["belts"] == 7


@EITHER_ORDER
def test_two_edits_that_collide_are_a_dispute(site, phones, pump, order):
    first, second, _ = phones
    backup = site.back_up()
    first.edit(pump, rpm=1160)
    first.sync(site)
    second.edit(pump, rpm=1450)
    after = state_of(restore_and_sync(site, backup, phones, order), pump)
    assert after["fields"]["rpm"] == 1160
    assert after["disputes"] == [("Crew B", {"rpm": 1450, "units": "us"})]


@EITHER_ORDER
@pytest.mark.parametrize("second_had_synced", [True, False])
def test_one_tag_on_two_drives_is_still_a_clash_after_a_restore(
    site, phones, order, second_had_synced
):
    backup = site.back_up()
    holder, claimant = (
        phone.register(name=f"Drive of {phone.name}", tag="33333337", **SIX_BELTS)
        for phone in phones[:2]
    )
    for phone in phones[: 1 + second_had_synced]:
        phone.sync(site)
    restored = restore_and_sync(site, backup, phones, order)
    assert restored.call("/tags/33333337")["id"] == holder
    assert f"/clashes/{claimant}" in restored.office("/fleet").text


@EITHER_ORDER
def test_a_check_during_a_run_in_that_was_lost_still_counts_as_a_run_in_check(
    site, phones, pump, order
):
    first, second, _ = phones
    backup = site.back_up()
    first.record(pump, "install", left=[19], hour_meter=5000)
    first.sync(site)
    check = second.record(pump, found=[18], hour_meter=50)
    record = state_of(restore_and_sync(site, backup, phones, order), pump)["records"][check]
    assert record["warnings"] == ["may_be_left"]
    assert record["flags"] == ["meter"]


def test_a_second_restore_loses_nothing_either(site, phones, pump):
    first, second, _ = phones
    backup = site.back_up()
    first.edit(pump, rpm=1160)
    first.sync(site)
    second.edit(pump, rpm=1450, belts=5)
    second.record(pump, found=[12])
    expected = state_of(restore_and_sync(site, backup, phones, [1, 0]), pump)
    for order in permutations(range(2)):
        again = restore_and_sync(site, backup, [phone.clone() for phone in phones], order)
        assert state_of(again, pump) == expected


@pytest.mark.parametrize("has_snapshot", [True, False])
def test_undoing_an_imported_export_takes_nothing_that_a_phone_sent(
    site, phones, pump, has_snapshot
):
    phone, backup = phones[0], site.back_up()
    exported = phone.record(pump, found=[11])
    phone.sync(site) if has_snapshot else phone.push(site)
    restored = site.restored(backup)
    export_and_import(site, "records", restored)
    phone.sync(restored)
    assert "0 removed" in restored.run("undo-import")
    assert [record["id"] for record in restored.records(pump)] == [exported]


def test_a_check_saved_after_a_recovery_in_mid_import_survives_the_undo(
    site, phones, pump, between_slices
):
    phone = phones[0]
    other = site.call("/drives", {"name": "Other", **SIX_BELTS})["id"]
    backup = site.back_up()
    site.call(f"/drives/{other}/events", {"kind": "check", "found": [11]})
    newest = phone.record(pump, found=[12])
    phone.sync(site)
    restored = site.restored(backup)
    between_slices.append(lambda: phone.sync(restored))
    export_and_import(site, "records", restored)
    between_slices.clear()
    check = restored.call(f"/drives/{pump}/events", {"kind": "check", "found": [13]})["id"]
    assert "1 removed" in restored.run("undo-import")
    assert [record["id"] for record in restored.records(pump)] == [check, newest]


@pytest.mark.parametrize("has_snapshot", [True, False])
def test_a_drive_recovered_from_an_export_and_a_phone_survives_the_undo(site, phones, has_snapshot):
    phone, backup = phones[0], site.back_up()
    drive_id = phone.register(name="Found", **SIX_BELTS)
    phone.sync(site) if has_snapshot else phone.push(site)
    restored = site.restored(backup)
    export_and_import(site, "drives", restored)
    assert phone.sync(restored).outbox == []
    assert "0 removed" in restored.run("undo-import")
    assert [drive["id"] for drive in restored.drives()] == [drive_id]


def test_work_from_before_an_undo_joins_the_corrected_drive(site, phones):
    site.load("drives", HEADERS, fan(belts=6))
    (wrong,) = site.drives()
    check = phones[0].sync(site).record(wrong["id"], found=[12])
    site.run("undo-import")
    site.load("drives", HEADERS, fan(belts=4))
    phones[0].sync(site)
    (drive,) = site.drives()
    assert drive["belts"] == 4
    assert drive["tag"] == wrong["tag"]
    (record,) = site.records(drive["id"])
    assert record["id"] == check
    assert record["verdict_found"] == "ok"  # judged by the targets that the phone showed
    assert "recheck" in [reminder["kind"] for reminder in drive["reminders"]]


@pytest.mark.parametrize(
    ("is_same", "its_site", "other_status"),
    [(True, "North", "retired"), (False, "Nort", "in_service")],
)
def test_the_office_is_asked_if_the_corrected_drive_is_at_another_site(
    site, phones, is_same, its_site, other_status
):
    site.load("drives", HEADERS, fan("Nort"))
    (wrong,) = site.drives()
    phones[0].sync(site).record(wrong["id"], found=[12])
    site.run("undo-import")
    site.load("drives", HEADERS, fan("North"))
    phones[0].sync(site)
    assert "Is it the same machine as" in site.office("/fleet").text
    (other,) = (drive["id"] for drive in site.drives() if drive["site"] == "North")
    site.office(f"/duplicates/{wrong['id']}", {"same": other} if is_same else {})
    assert "Is it the same machine as" not in site.office("/fleet").text
    assert site.call(f"/drives/{wrong['id']}")["site"] == its_site
    assert site.call(f"/drives/{other}")["status"] == other_status


def test_a_snapshot_with_no_work_brings_no_undone_drive_back(site):
    site.add_user("Visitor", "viewer")
    backup = site.back_up()
    site.load("drives", HEADERS, fan())
    held = {"id": site.drives()[0]["id"]}
    held["spare"] = site.call("/spares", {"drives": [held]}, "Visitor")["items"][0]["spare"]
    site.run("undo-import")
    for server in (site, site.restored(backup)):
        server.call("/spares", {"drives": [held]}, "Visitor")
        assert server.drives() == []


def test_two_phones_that_void_one_record_are_both_accepted(site, phones, pump):
    check = site.call(f"/drives/{pump}/events", {"kind": "check", "found": [9]})["id"]
    for phone in phones[:2]:
        phone.record(pump, "void", voids=check[:8], reason=f"Says {phone.name}")
    assert [phone.sync(site).outbox for phone in phones[:2]] == [[], []]
    voided = [record["voided"]["reason"] for record in site.records(pump) if record["voided"]]
    assert voided == ["Says Crew A"]


@pytest.mark.parametrize("field", ["sent", "spare"])
def test_half_a_surrogate_pair_is_refused(site, pump, field):
    held = {"id": pump, field: ["\ud800"] if field == "sent" else "\ud800"}
    (answer,) = site.call("/spares", {"drives": [held]})["items"]
    assert answer["status"] == 422
    assert list(answer["fields"]) == [field]
