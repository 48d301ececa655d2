"""The main job in WebKit and Firefox: add a drive, scan its tag and check it, with no signal."""

import pytest

from benchmarks import app_modules
from tests.browser.other_browsers import ENTER, firefox, webkit
from tests.browser.phone import as_file, picture_of
from tests.support import PASSWORD

TAG = "33333337"


def sign_in(browser, server):
    browser.open(f"{server.url}/login?next=/phone")
    browser.type("#name", "mechanic")
    browser.type("#password", PASSWORD + ENTER)
    browser.sees("Ready for offline use")
    browser.sees("The scanner works offline")


def add_a_pumping_unit(browser):
    browser.type("#name", "Well 12")
    browser.tap("[value=pumping_unit]")
    browser.type("#pumping_unit", "C-228D-213-86")
    browser.type("#spm", "9" + ENTER)
    browser.type("#belt", "C210")
    browser.type("#belts", "4" + ENTER)
    browser.type("#driver", "12.4")
    browser.type("#driven", "44.4")
    browser.type("#rpm", "1120")
    browser.tap("[data-part=finish]")
    browser.sees("Drive saved")


@pytest.mark.long
@pytest.mark.parametrize("launch", [webkit, firefox])
def test_the_main_job_with_no_signal(launch, server, tmp_path):
    photo, home = tmp_path / "tag.jpg", tmp_path / "home"
    photo.write_bytes(as_file(picture_of(f"{server.url}/t/{TAG}"))["buffer"])
    home.mkdir()
    with launch(home) as browser:
        sign_in(browser, server)
        server.stop(kill=True)
        browser.open(f"{server.url}/t/{TAG}")
        add_a_pumping_unit(browser)
        browser.open(f"{server.url}/scan")
        browser.type("[name=photo]", str(photo))
        browser.sees("5.9–8.3")
        browser.type("#found", "4,5")
        browser.sees("Tighten to")
        browser.tap("[data-part=save]")
        browser.sees("Check saved: ▼ Loose")
        browser.sees("2 unsent")
        server.start()
        browser.open(f"{server.url}/phone")
        browser.sees("0 unsent")
    drive = server.call(f"/tags/{TAG}")[1]
    assert [event["found"] for event in server.events(drive)] == [[4.5]]


def test_a_page_that_webkit_freezes_in_a_transaction_does_not_block_the_next(server, tmp_path):
    stay_in_a_transaction = f"""
        const spin = (store) => {{ store.get("state").onsuccess = () => spin(store); }};
        ({app_modules.loader()})("store/database.js").then(({{ transact }}) =>
          transact(["state"], "readwrite", (store) => {{
            spin(store);
            document.body.append("Spinning");
          }}));
    """
    with webkit(tmp_path) as browser:
        browser.open(f"{server.url}/phone")
        browser.sees("This phone")
        browser.run(stay_in_a_transaction)
        browser.sees("Spinning")
        sign_in(browser, server)
