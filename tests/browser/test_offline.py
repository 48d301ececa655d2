"""Installing the field app and using it with no signal."""

import io
import shutil
import subprocess

import pypdfium2
import pytest
from PIL import Image
from playwright.sync_api import expect

from maintenance.store.accounts import credentials
from tests.browser.phone import as_file, full_browser_path
from tests.forked import ForkedServer
from tests.support import BAND


def test_a_day_without_signal(phone, server, db, api):
    unopened = server.register("Never opened", BAND)
    label = (
        pypdfium2.PdfDocument(
            api.post("/labels", data={"drive": unopened["id"], "sheet": "single"}).data
        )[0]
        .render(scale=3)
        .to_pil()
    )
    phone.open("/")
    phone.sees("Never opened")
    server.stop(kill=True)

    phone.start(camera=label)  # the label has another host's address
    phone.open("/")
    phone.tap("Scan tag")
    phone.sees("20.6–30.3 lbf")
    phone.type({"As found": 15})
    phone.tap("Note")
    sideways, exif = Image.new("RGB", (4000, 2000), "red"), Image.Exif()
    exif[0x0112] = 6
    phone.page.get_by_label("Add a photo").set_input_files(as_file(sideways, exif=exif))
    phone.type({"Note": "Cracked back"})
    phone.tap("Save check")
    phone.sees("Check saved")
    phone.notices().sees("Left loose", "dialog")
    phone.tap("Close")
    phone.history().sees("Tension check", ".records li:first-child summary")
    phone.sees("Unsent", ".records li:first-child summary")
    expect(phone.page.locator("[data-part=history] img")).to_have_js_property("naturalHeight", 1600)
    phone.open("/t/33333337")
    phone.register("Second drive")
    phone.check({"tag": "33333337"}, 12)
    phone.open("/calc")
    phone.sees("Belt marking")
    phone.open("/fleet")
    phone.sees("This page needs signal")
    phone.sees("4 unsent", "#sync")

    phone.start()
    phone.open("/")
    phone.sees("Never opened Left loose", "[data-part=list]")
    phone.sees("North", "h1")
    phone.page.get_by_text("What to bring").tap()
    phone.sees("4/C210", "[data-part=bring]")
    server.start()
    phone.sees("0 unsent", "#sync")  # the retry timer sends them, with no tap
    (check,) = server.events(unopened)
    assert check["verdict_found"] == "loose"
    assert check["by"] == "mechanic"
    assert check["note"] == "Cracked back"
    assert [
        Image.open(io.BytesIO(api.get(f"/api/v1/photos/{photo}").data)).size
        for photo in check["photos"]
    ] == [(800, 1600)]
    assert [
        event["verdict_found"] for event in server.events(server.call("/tags/33333337")[1])
    ] == ["ok"]
    assert db.one("SELECT count(*) FROM drives")[0] == 3
    assert db.one("SELECT count(*) FROM events")[0] == 2
    assert db.one("SELECT count(*) FROM photos")[0] == 1


def test_photos_on_a_note_an_inspection_and_the_drive(phone, server, drive):
    server.stop(kill=True)
    for screen, save in (
        ("note", "Save note"),
        ("inspect", "Save inspection"),
        ("manage", "Save photos"),
    ):
        phone.open(f"/d/{drive['id']}/{screen}")
        if screen == "inspect":
            phone.pass_the_rest()
            phone.tap("Note")
        chooser = phone.page.get_by_label("Add a photo").filter(visible=True)
        chooser.set_input_files(as_file(Image.new("RGB", (99, 99))))
        phone.save(save)
    phone.sees("5 unsent")
    server.start()
    phone.sync()
    assert [len(event["photos"]) for event in server.events(drive)] == [1, 1]
    assert len(server.call(f"/sync/drives/{drive['id']}")[1]["photos"]) == 1


def test_only_the_chosen_sites_are_stored_on_the_phone(phone, server):
    server.register("Far away", site="South")
    phone.open("/phone")
    phone.page.get_by_text("Sites on this phone").tap()
    phone.page.get_by_label("South").check()
    phone.tap("Back")
    phone.sees("Far away")
    phone.does_not_see("Pump 1")


@pytest.mark.skipif(not full_browser_path(), reason="The headless shell installs no apps")
def test_the_app_is_installable_and_says_how_on_android_and_ios(new_phone, server):
    phone = new_phone(server, full_browser=True)
    phone.sign_in_by_request().get_ready()
    assert phone.context.new_cdp_session(phone.page).send("Page.getInstallabilityErrors") == {
        "installabilityErrors": []
    }
    for agent, hint in (
        ("iPhone", "tap Share, then Add to Home Screen"),
        ("Android", "Install Beltcheck"),
    ):
        phone.start(user_agent=f"Mozilla/5.0 ({agent})")
        phone.open("/")
        phone.tap("More")
        phone.sees(hint, "dialog")


def test_plain_http_says_why_and_still_saves(new_phone, server, drive):
    phone = new_phone(server, args=["--host-resolver-rules=MAP yard.test 127.0.0.1"])
    phone.url = server.url.replace("127.0.0.1", "yard.test")
    phone.sign_in().check(drive, 12)
    phone.sync()
    phone.sees("Not ready for offline use")
    phone.sees("This address is plain HTTP")
    phone.open("/scan")
    phone.sees("The camera needs HTTPS")
    assert len(server.events(drive)) == 1


@pytest.mark.parametrize("trusted", [True, False])
def test_over_lan_the_service_worker_installs_once_the_authority_is_trusted(
    new_phone, folder, crew, tmp_path, trusted
):
    if not shutil.which("certutil"):
        pytest.skip("certutil (libnss3-tools) is not on PATH")
    with ForkedServer(folder, "--lan", "--host", "127.0.0.1") as server:
        store = tmp_path / "home/.pki/nssdb"
        store.mkdir(parents=True)
        for words in (
            ["-N", "--empty-password"],
            ["-A", "-n", "Beltcheck", "-t", "C,," if trusted else ",,", "-i", folder / "ca.crt"],
        ):
            subprocess.run(["certutil", "-d", f"sql:{store}", *words], check=True)
        phone = new_phone(server, home=tmp_path / "home")
        if not trusted:
            with pytest.raises(Exception, match="ERR_CERT_AUTHORITY_INVALID"):
                phone.open("/login")
            return
        phone.sign_in().get_ready()
    phone.start(home=tmp_path / "home").open("/")
    phone.sees("Scan tag")


def test_everything_works_under_a_path_prefix(new_phone, folder, db, crew):
    with ForkedServer(
        folder,
        "--base-url",
        "https://belts.example/yard",
        token=credentials.issue_token(db, "script", "admin"),
    ) as server:
        drive, phone = server.register(), new_phone(server).sign_in().get_ready()
        phone.open(f"/drives/{drive['id']}/label")
        phone.sees(f"https://belts.example/yard/t/{drive['tag']}")
        assert phone.page.locator("a[href^='/']:not([href^='/yard/'])").count() == 0
        # A proxy may strip the prefix instead of passing it on.
        assert (
            phone.page.request.get(
                server.url.removesuffix("/yard") + "/fleet", max_redirects=0
            ).headers["location"]
            == "/yard/login?next=/yard/fleet"
        )
        server.stop(kill=True)
        phone.check(drive, 12)
        server.start()
        phone.sync()
        assert len(server.events(drive)) == 1


def test_voiding_a_sent_check_with_no_signal_brings_back_left_loose(new_phone, server, drive):
    for reading in (9, 12):
        server.call(f"/drives/{drive['id']}/events", {"kind": "check", "found": [reading]})
    phone = new_phone(server).sign_in_by_request().get_ready()
    server.stop(kill=True)
    phone.open(f"/d/{drive['id']}")
    phone.history().tap("Void")
    phone.type({"Why is it wrong": "Wrong drive"})
    phone.tap("Void it")
    phone.sees("Voided", "[data-part=history]")
    phone.tab("Check").notices().sees("Left loose", "dialog")
    server.start()
