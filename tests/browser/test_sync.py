"""Each record arrives exactly once, whatever goes wrong on the way."""

import json
import shutil
import sys
from datetime import datetime, timedelta

import pytest
from playwright.sync_api import expect

from maintenance.store.accounts import people
from maintenance.store.fleet import drives, sites
from maintenance.store.values import now
from tests.forked import ForkedServer
from tests.support import ROOT


@pytest.fixture
def unsent(phone, server, drive):
    """Leave one unsent check on the phone, with the app closed so that it cannot be sent."""
    server.stop(kill=True)
    phone.check(drive, 9, 12)
    phone.page.goto("about:blank")
    server.start()


def tamper(page, with_reply):
    """Let each batch reach the server, and then run `with_reply` before the app sees the reply."""
    page.add_init_script(f"""const real = fetch;
        window.fetch = async (url, options) => {{
            const reply = await real(url, options);
            if (!url.endsWith("/batch")) return reply;
            document.title = "arrived";
            {with_reply};
        }}""")


@pytest.mark.parametrize(
    "with_reply",
    [
        "throw new TypeError()",
        "return new Response('<h1>Motel Wi-Fi</h1>')",
        "return Response.json({})",
        "await new Promise(() => {})",
    ],
    ids=["lost", "portal", "stranger", "closed mid-send"],
)
def test_a_reply_that_never_comes(phone, server, drive, unsent, with_reply):
    tab = phone.context.new_page()
    tamper(tab, with_reply)
    tab.goto(f"{phone.url}/phone")
    expect(tab).to_have_title("arrived")
    expect(tab.locator("#sync")).to_contain_text("1 unsent")
    tab.close()
    phone.sync()
    assert len(server.events(drive)) == 1


@pytest.mark.parametrize("locks", [True, False])
def test_two_tabs(phone, server, drive, unsent, locks):
    if not locks:
        phone.context.add_init_script("delete Navigator.prototype.locks")
    tabs = [phone.context.new_page() for _ in range(2)]
    for tab in tabs:
        tab.goto(f"{phone.url}/d/{drive['id']}#history", wait_until="commit")
    for tab in tabs:
        expect(tab.locator("#sync")).to_contain_text("0 unsent")
        expect(tab.get_by_text("As left 12 lbf")).to_have_count(1)
    assert len(server.events(drive)) == 1


def test_an_expired_session_asks_to_sign_in_and_work_goes_on(phone, server, drive, db, unsent):
    db.execute("UPDATE credentials SET expires_at = '2020' WHERE kind = 'session'")
    phone.check(drive, 13)
    phone.sees("sign in", "#sync")
    phone.tap("Back")
    phone.sees("Your sign-in has expired")
    phone.sees("2 unsent")
    phone.sign_in().sync()
    assert [event["found"] for event in server.events(drive)] == [[13], [9]]


def test_a_disabled_persons_phone_forgets_the_fleet_and_keeps_its_outbox(
    phone, drive, db, crew, unsent
):
    people.change(db, crew["mechanic"].id, "mechanic", disabled=True)
    phone.open(f"/d/{drive['id']}")
    phone.sees("Password")
    phone.sees("1 unsent")
    assert phone.run("store/fleet.js", "return it.cards()") == []


@pytest.mark.parametrize("whole", [True, False], ids=["update", "broken update"])
def test_an_app_update_keeps_the_outbox_and_one_complete_version(
    phone, server, drive, unsent, tmp_path, whole
):
    server.stop()
    for name in ("maintenance", "templates", "static"):
        shutil.copytree(ROOT / name, tmp_path / "next" / name)
    page = tmp_path / "next/templates/field/home.html"
    page.write_text(page.read_text("utf-8").replace("Scan tag", "Scan new tag"), "utf-8")
    if not whole:
        worker = tmp_path / "next/static/workers/service.js"
        worker.write_text("RELEASE.files.push('/missing.js');" + worker.read_text("utf-8"), "utf-8")
    server.command, server.popen["cwd"] = (
        (sys.executable, "-m", "maintenance.cli", "serve"),
        tmp_path / "next",
    )
    server.start()
    phone.sync()
    phone.page.evaluate("""async () => {
        const registration = await (await navigator.serviceWorker.ready).update();
        while (registration.installing) await new Promise((go) => setTimeout(go, 50));
    }""")
    assert len(server.events(drive)) == 1
    server.stop(kill=True)
    phone.start().open("/")
    phone.sees("Scan new tag" if whole else "Scan tag")
    phone.check(drive, 12)
    server.start()


def test_a_check_against_an_older_revision_is_judged_by_it_and_flagged(
    phone, server, drive, unsent
):
    server.call(f"/drives/{drive['id']}", {"design_power": 200}, "PATCH")
    phone.open(f"/d/{drive['id']}")
    phone.sees("details have just been updated")
    phone.history().sees(
        "As left 12 lbf ✓ OK Target 10.7–15.4 lbf ⚑ Judged by the drive's earlier targets"
    )


def test_two_phones_on_one_blank_tag_both_keep_their_drive(phone, new_phone, server):
    other = new_phone(server).sign_in_by_request("admin").get_ready()
    server.stop(kill=True)
    for each, name, reading in ((phone, "First", 11), (other, "Second", 14)):
        each.open("/t/33333337")
        each.register(name)
        each.check({"tag": "33333337"}, reading)
        each.page.goto("about:blank")
    server.start()
    phone.sync()
    other.sync()
    assert {
        d["name"]: [e["found"] for e in server.events(d)]
        for d in server.call("/drives")[1]["items"]
    } == {"First": [[11]], "Second": [[14]], "Pump 1": []}
    phone.open("/t/33333337")
    phone.sees("Two drives were registered on tag 33333337")
    other.open("/fleet")
    other.page.get_by_role("button", name="This one").last.tap()
    other.sees("First now has tag")
    assert server.call("/tags/33333337")[1]["name"] == "Second"


def test_a_refused_record_waits_to_be_fixed_and_blocks_nothing(phone, server, drive, unsent):
    phone.open("/login")
    phone.run(
        "store/outbox.js",
        "const [entry] = await it.entries(); entry.body.left = [-1]; await it.keep([entry]);",
    )
    phone.check(drive, 13)
    phone.sync("1 unsent 1 refused")
    phone.sees("Refused: left: “-1” is outside")
    assert [event["found"] for event in server.events(drive)] == [[13]]
    phone.type({"As left": "12,5"})
    phone.tap("Send again")
    phone.sees("0 unsent")
    assert [event["left"] for event in server.events(drive)] == [[], [12.5]]


def test_a_refused_drive_is_fixed_and_its_records_follow(phone, server):
    server.stop(kill=True)
    phone.open("/t/33333337")
    phone.register("New")
    phone.check({"tag": "33333337"}, 12)
    phone.run(
        "store/outbox.js",
        "const [entry] = await it.entries(); entry.body.rpm = 1; await it.keep([entry]);",
    )
    server.start()
    phone.sync("2 unsent 1 refused")
    phone.tap("Fix it")
    phone.type({"Driver (motor) speed": 1750})
    phone.tap("Save drive")
    phone.sees("0 unsent")
    assert len(server.events(server.call("/tags/33333337")[1])) == 1


def test_a_demoted_mechanic_is_told_why_and_the_record_is_sent_later(phone, db, crew, unsent):
    people.change(db, crew["mechanic"].id, "viewer", disabled=False)
    phone.sync("1 unsent see why")
    phone.sees("Not sent yet. This needs the mechanic role")
    people.change(db, crew["mechanic"].id, "mechanic", disabled=False)
    phone.sync()


def test_a_wrong_clock_is_flagged_and_corrected(phone, server, drive):
    phone.page.clock.set_system_time(now() + timedelta(days=400))
    phone.check(drive, 12)
    phone.history().sees("The phone's clock was wrong")
    assert abs(datetime.fromisoformat(server.events(drive)[0]["counted_at"]) - now()) < timedelta(
        minutes=2
    )


def test_an_unsent_record_keeps_its_author_after_sign_out(phone, server, drive, unsent):
    server.stop(kill=True)
    phone.open("/phone")
    phone.sees("out of reach")  # until then the page is still filling, and its buttons move
    phone.tap("Sign out")
    phone.sees("1 record is not sent yet", "dialog")
    phone.tap("Sign out now")
    phone.sees("Sign in when you have signal")
    assert phone.run("store/fleet.js", "return it.cards()") == []
    server.start()
    phone.open("/")
    phone.sees("Password")
    assert phone.page.request.get(f"{phone.url}/api/v1/me").status == 401
    phone.sign_in("admin").sync("1 unsent")
    phone.sees("mechanic, who must sign in to send it")
    assert server.events(drive) == []
    phone.tap("Send other people's work, in their names")
    phone.sees("0 unsent")
    (check,) = server.events(drive)
    assert check["by"] == "mechanic"
    assert check["flags"] == ["relayed"]


def test_unsent_records_move_to_a_new_address_in_a_file(new_phone, server, folder, drive, tmp_path):
    phone = new_phone(server, full_browser=True).sign_in_by_request().get_ready()
    server.stop(kill=True)
    phone.check(drive, 9, 12)
    phone.open("/phone")
    with phone.page.expect_download() as download:
        phone.tap("Save unsent to a file")
    download.value.save_as(tmp_path / "unsent.json")
    with ForkedServer(folder, token=server.token) as moved:
        phone.url = moved.url
        phone.get_ready()  # a cookie is for the host, whatever the port
        for _ in range(2):
            phone.open("/phone")
            phone.page.get_by_label("Import unsent").set_input_files(tmp_path / "unsent.json")
            phone.sees("1 record imported")
            # Finish the sync, because a record still in the outbox would not be imported again.
            phone.run("sync/sync.js", "await it.sync()")
        assert [event["left"] for event in moved.events(drive)] == [[12]]
    phone.page.get_by_label("Import unsent").set_input_files(
        {
            "name": "x.json",
            "mimeType": "application/json",
            "buffer": json.dumps({"beltcheck_outbox": 1, "entries": [{}]}).encode(),
        }
    )
    phone.sees("not a complete file of unsent records")
    server.start()


def test_a_full_disk_is_reported_and_a_closed_database_is_reopened(phone, server, drive):
    phone.start()  # Chromium caches the free space, so restart before setting the quota
    devtools = phone.context.new_cdp_session(phone.page)
    devtools.send("Storage.overrideQuotaForOrigin", {"origin": server.url, "quotaSize": 1})
    phone.open(f"/d/{drive['id']}")
    phone.type({"As found": 12})
    phone.tap("Save check")
    phone.sees("Not saved. This phone's storage is full")
    devtools.send("Storage.overrideQuotaForOrigin", {"origin": server.url})
    phone.page.evaluate("""() => {
        const real = IDBDatabase.prototype.transaction;
        IDBDatabase.prototype.transaction = function (...given) {
            IDBDatabase.prototype.transaction = real;
            this.close();
            return real.apply(this, given);
        };
    }""")
    phone.tap("Save check")
    phone.sees("Check saved")
    phone.sync()
    assert [event["found"] for event in server.events(drive)] == [[12]]


def test_a_phone_follows_its_site_to_a_new_name_and_says_when_it_is_empty(new_phone, server, db):
    drive = server.register("Pump 1")
    server.call("/drives?incomplete=keep", {"name": "Far fan", "site": "South"})
    phone = new_phone(server).sign_in_by_request().get_ready()
    phone.page.get_by_text("Sites on this phone").tap()
    phone.page.get_by_label("North").check()
    phone.tap("Back")
    phone.sees("North", "h1")

    sites.rename(db, "North", "Yard", "Office")
    phone.open("/")
    phone.sees("Yard", "h1")
    phone.sees("Pump 1", "[data-part=list]")
    phone.does_not_see("Far fan")
    assert phone.run("store/database.js", "return (await it.state()).sites") == ["Yard"]

    drives.revise(db, drive["id"], {"site": "South"}, "Office")
    phone.open("/")
    phone.sees("There are no drives at Yard.")


def test_a_record_that_was_just_opened_stays_open_through_a_sync(phone, server, drive):
    phone.check(drive, "12")
    # A browser reports an opened record a moment later, and a sync can redraw the list before then.
    phone.page.evaluate("addEventListener('toggle', (event) => event.stopPropagation(), true)")
    phone.tab("History").page.locator(".records summary").first.tap()
    phone.sees("As found 12")
    server.call(f"/drives/{drive['id']}/events", {"kind": "note", "note": "From the office"})
    phone.run("sync/sync.js", "await it.sync(); await it.sync()")
    phone.sees("Note", ".records")
    phone.sees("As found 12")
    phone.does_not_see("From the office")
