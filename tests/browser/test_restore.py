"""After the server's disk is lost, phones recover what the last backup lacks."""

import shutil
from datetime import timedelta

import pytest
from PIL import Image

from maintenance.store import schema
from maintenance.store.accounts import credentials, people
from maintenance.store.fleet import new_records, photos
from maintenance.store.values import now
from tests.browser.phone import as_file
from tests.support import PASSWORD


@pytest.fixture
def take_backup(server, folder, db, run, tmp_path):
    """A function that takes a backup and returns another, which wipes and restores the data."""

    def destroy_and_restore():
        server.stop(kill=True)
        db.close()
        shutil.rmtree(folder)
        assert run("restore", tmp_path / "backup.db")[0] == 0
        server.start()

    return lambda: run("backup", tmp_path / "backup.db") and destroy_and_restore


def sync_phones(*phones):
    for phone in phones:
        phone.open("/phone")
        phone.run("sync/sync.js", "await it.sync()")


def drives_and_records(server):
    drives = server.call("/drives")[1]["items"]
    return [(drive, server.events(drive)) for drive in drives]


def test_two_phones_recover_every_record_once(phone, new_phone, server, drive, take_backup):
    other = new_phone(server).sign_in_and_open_home("admin")
    phone.check(drive, 11)
    sync_phones(phone)
    restore = take_backup()

    phone.open("/t/33333337")
    phone.register("New pump")
    phone.check({"tag": "33333337"}, 9)
    phone.open(f"/d/{drive['id']}")
    phone.type({"As found": 20})
    phone.tap("Note")
    phone.page.get_by_label("Take a photo").set_input_files(as_file(Image.new("RGB", (32, 24))))
    phone.tap("Save check")
    phone.sees("Check saved")
    sync_phones(phone, other)
    phone.page.goto("about:blank")  # so that this phone does not sync what follows
    other.open(f"/d/{drive['id']}")
    other.history().tap("Void")
    other.type({"Why is it wrong": "Wrong drive"})
    other.tap("Void it")
    other.sees("Voided", "[data-part=history]")
    other.history().sees("Wrong drive", "[data-part=history]")
    other.open(f"/d/{drive['id']}/edit")
    other.type({"Number of belts": 7})
    other.tap("Save drive")
    other.sees("Drive saved")
    other.check({"tag": "33333337"}, 12)
    sync_phones(other)
    other.page.goto("about:blank")
    before = drives_and_records(server)

    restore()
    assert [len(events) for _, events in drives_and_records(server)] == [1]
    sync_phones(other)
    other.sees("This phone recovered 1 drive, 1 change, 4 records")
    sync_phones(phone)
    phone.sees("This phone recovered 1 photo.")
    assert drives_and_records(server) == before
    assert [[bool(event["voided"]) for event in events] for _, events in before] == [
        [False, False],
        [False, True, False],
    ]
    phone.tap("OK")
    phone.does_not_see("recovered")
    sync_phones(phone, other)
    phone.does_not_see("recovered")
    assert drives_and_records(server) == before


def test_an_unsent_record_is_saved_when_the_backup_lacks_its_drive_and_author(
    new_phone, server, db, take_backup
):
    restore = take_backup()
    drive = server.register("Imported later")
    people.add(db, "Night crew", "mechanic", people.hashed(PASSWORD))
    phone = new_phone(server).sign_in_and_open_home("Night crew")
    server.stop(kill=True)
    phone.check(drive, 9)
    phone.page.goto("about:blank")
    restore()
    with schema.opened(None) as restored:
        people.add(restored, "Night crew", "mechanic", people.hashed(PASSWORD))
    phone.sign_in("Night crew").sees("This phone recovered 1 drive")
    sync_phones(phone)
    assert server.call(f"/tags/{drive['tag']}")[1]["targets"] == drive["targets"]
    assert [(e["by"], e["verdict_found"]) for e in server.events(drive)] == [
        ("Night crew", "loose")
    ]


def test_a_record_accepted_just_before_the_loss_is_sent_again(phone, server, drive, take_backup):
    restore = take_backup()
    tab = phone.page
    tab.evaluate("""() => {
        const real = fetch;
        window.fetch = (url, how) => url.endsWith("/spares") ? Promise.reject() : real(url, how);
    }""")
    phone.tap("Back")
    tab.get_by_role("link", name="Pump 1").first.tap()
    phone.type({"As found": 12})
    phone.tap("Save check")
    phone.sees("0 unsent · no signal", "#sync")
    tab.goto("about:blank")
    restore()
    sync_phones(phone)
    assert [event["found"] for event in server.events(drive)] == [[12]]


@pytest.mark.parametrize(("days", "count"), [(29, 1), (31, 0)])
def test_sent_records_are_kept_for_thirty_days(phone, server, drive, take_backup, days, count):
    restore = take_backup()
    phone.check(drive, 12)
    sync_phones(phone)
    phone.page.clock.set_system_time(now() + timedelta(days))
    sync_phones(phone)
    phone.page.goto("about:blank")
    restore()
    sync_phones(phone)
    assert len(server.events(drive)) == count


def test_photos_keep_their_order_whichever_phone_recovers_first(
    phone, new_phone, server, drive, take_backup
):
    def in_order():
        with schema.opened(None) as db:
            return photos.of_drive(db, drive["id"])

    other = new_phone(server).sign_in_and_open_home("admin")
    restore = take_backup()
    for each in (phone, other):
        each.open(f"/d/{drive['id']}/manage")
        details = each.page.get_by_role("tabpanel", name="Details")
        details.get_by_label("Add a photo").set_input_files(as_file(Image.new("RGB", (9, 9))))
        each.tap("Save photos")
        each.sees("saved")
        sync_phones(each)
        each.page.goto("about:blank")
    before = in_order()
    restore()
    sync_phones(other, phone)
    assert in_order() == before
    assert len(before) == 2


def test_a_hundred_records_go_up_in_two_requests(phone, server, drive):
    paths = []
    phone.page.on("request", lambda request: paths.append(request.url.split("/api/v1/")[-1][:5]))
    phone.run(
        "sync/sync.js",
        """await it.sync();
        const {find} = await load("store/fleet.js");
        const {recordEntry} = await load("store/entries.js");
        const [drive, {me}] = [await find(given), await (await load("store/database.js")).state()];
        const check = () => recordEntry(drive, me, {kind: "check", found: [12], measure: "force"});
        await it.save(Array.from({length: 100}, check));
        await it.sync();""",
        drive["id"],
    )
    assert [path for path in paths if path in ("me", "batch")] == ["me", "batch"]
    assert len(server.events(drive)) == 100


def test_the_recovered_count_starts_over_after_a_second_restore(phone, drive, take_backup):
    restore = take_backup()
    for found, message in ((11, "recovered 1 record."), (12, "recovered 2 records.")):
        phone.check(drive, found)
        sync_phones(phone)
        phone.page.goto("about:blank")
        restore()
        sync_phones(phone)
        phone.sees(message)


@pytest.mark.parametrize(("is_revoked", "count"), [(False, 2), (True, 0)])
def test_only_revoking_the_phone_wipes_its_snapshots(
    phone, server, drive, db, crew, visitor, take_backup, is_revoked, count
):
    restore = take_backup()
    for found in (11, 12):
        phone.check(drive, found)
    sync_phones(phone)
    phone.page.goto("about:blank")
    if is_revoked:
        (session,) = credentials.live(db, crew["mechanic"].id)
        visitor("admin").post(f"/credentials/{session['id']}/revoke")
    else:
        people.set_password(db, crew["mechanic"].id, people.hashed(PASSWORD))
    phone.open("/")
    phone.sees("Password")
    restore()
    sync_phones(phone.sign_in())
    assert len(server.events(drive)) == count


@pytest.mark.parametrize("was_fetched", [True, False])
def test_a_check_that_an_older_app_sent_is_recovered(
    phone, server, drive, db, take_backup, was_fetched
):
    """An app of format 2 kept no recovery snapshots, only its copy of the drive."""
    restore = take_backup()
    new_records.add(
        db, drive["id"], {"kind": "check", "found": [12]}, new_records.Sender("mechanic")
    )
    if was_fetched:
        sync_phones(phone)
        phone.run(
            "sync/snapshots.js",
            """await it.forgetSnapshots();
            await (await load("store/database.js")).setState({earlier_work_noted: undefined});""",
        )
    sync_phones(phone)
    phone.page.goto("about:blank")
    restore()
    sync_phones(phone)
    assert [event["found"] for event in server.events(drive)] == [[12]]


def test_a_sent_record_is_kept_while_its_snapshot_cannot_be_renewed(
    phone, server, drive, take_backup
):
    restore = take_backup()
    failing = phone.context.new_page()
    failing.add_init_script("""const real = fetch;
        window.fetch = async (url, how) => {
            if (!url.endsWith("/spares")) return real(url, how);
            const failed = ({id}) => ({id, status: 500, error: "Made up", fields: {}});
            return Response.json({items: JSON.parse(how.body).drives.map(failed)});
        };""")
    phone.page.close()
    phone.page = failing
    phone.check(drive, 12)
    phone.sees("server error 0 unsent", "#sync")
    phone.page = phone.context.new_page()
    failing.close()
    restore()
    sync_phones(phone)
    assert [event["found"] for event in server.events(drive)] == [[12]]


def test_a_revision_recovered_from_the_phones_copy_keeps_its_author(
    phone, server, drive, take_backup
):
    restore = take_backup()
    server.call(f"/drives/{drive['id']}", {"belts": 7}, "PATCH")
    sync_phones(phone)
    server.stop(kill=True)
    phone.check(drive, 12)
    phone.page.goto("about:blank")
    restore()
    sync_phones(phone)
    latest = server.call(f"/drives/{drive['id']}/revisions")[1]["items"][0]
    assert latest["by"] == "script"
    assert latest["fields"]["belts"] == 7
