"""Working through a day's round of drives with no signal."""

import icalendar
import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.browser.phone import as_file
from tests.support import BAND, FOUR_ARAMID, SIX_BELTS, ago


def names(phone):
    return phone.page.locator("[data-part=list] a b")


def test_twenty_wells_in_order_take_two_taps_each(new_phone, server, db, register):
    with db.write():
        wells = [register(f"Well {n}", registered_at=ago(days=n)) for n in range(1, 21)]
        register("Elsewhere", site="South")
    phone = new_phone(server).sign_in_by_request().get_ready()
    server.stop()
    phone.open("/")
    phone.type({"Site": "North", "Sort": "name"})
    phone.open("/")
    expect(names(phone)).to_have_text([well.name for well in wells])
    names(phone).first.tap()
    for number in range(1, 21):
        expect(phone.page.locator("h1")).to_have_text(f"Well {number}")
        expect(phone.page.get_by_label("As found")).to_be_focused()
        phone.page.keyboard.type("12")
        phone.tap("Save check")
        phone.sees("Check saved")
        if number < 20:
            phone.tap(f"Next: Well {number + 1}")
    phone.sees("Back to the drives")
    phone.does_not_see("Next:")
    phone.open("/")
    phone.sees("20 of 20 done today")
    phone.sees("20 unsent", "#sync")


def test_near_me_directions_and_what_to_bring(new_phone, server, db, register):
    # A minute of latitude is a nautical mile: 1.15 statute miles.
    register("Far", latitude=31 + 10 / 60, longitude=-101)
    near = register("Near", BAND, latitude=31 + 1 / 60, longitude=-101)
    register("Nowhere", SIX_BELTS | {"belts": 4, "design_power": 80})
    here = {"geolocation": {"latitude": 31, "longitude": -101}, "permissions": ["geolocation"]}
    phone = new_phone(server, user_agent="Android", **here).sign_in_and_open_home()
    phone.page.get_by_text("What to bring").tap()
    for line in ("reads to 35 lbf", "reads to 66 lbf", "10 × C162, for 2 drives", "1 × 4/C210,"):
        phone.sees(line)
    phone.type({"Sort": "near"})
    expect(names(phone)).to_have_text(["Near", "Far", "Nowhere"])
    for words in ("1.2 mi", "11.5 mi", "No GPS location"):
        phone.sees(words)
    assert "31" not in phone.page.evaluate("localStorage.round")
    phone.open(f"/d/{near.id}")
    phone.tab("Details")
    href = phone.page.get_by_role("link", name="Directions").get_attribute("href")
    assert href.startswith("geo:31.01666")


def test_with_no_signal_the_chart_and_photos_stay_and_new_belts_go_in_a_calendar(new_phone, server):
    drive = server.register("Peña; pump, " + "é" * 60)
    server.call(f"/drives/{drive['id']}/events", {"kind": "check", "found": 14, "at": ago(days=9)})
    phone = new_phone(server, full_browser=True).sign_in_by_request().get_ready()
    phone.open(f"/d/{drive['id']}/note")
    phone.type({"Note": "Guard"})
    phone.page.get_by_label("Add a photo").set_input_files(as_file(Image.new("RGB", (64, 48))))
    phone.tap("Save note")
    phone.sees("saved")
    phone.sync()
    server.stop()
    phone.start().open(f"/d/{drive['id']}/belts")
    phone.type({"As left": 19})
    phone.tap("Save new belts")
    with phone.page.expect_download() as download:
        phone.tap("Add to my calendar")
    content = download.value.path().read_bytes()
    first, second = icalendar.Calendar.from_ical(content).walk("VEVENT")
    assert str(first["summary"]) == f"{drive['name']}: 24-hour check"
    assert (second.start - first.start).total_seconds() == pytest.approx(86400, abs=1)
    assert max(map(len, content.split(b"\r\n"))) <= 75
    phone.history()
    expect(phone.page.get_by_role("img", name="Photo")).to_have_js_property("naturalWidth", 64)
    band, dots = phone.page.locator(".chart .band"), phone.page.locator(".chart circle")
    top, height = (float(band.get_attribute(name)) for name in ("y", "height"))
    found, left = (float(dot.get_attribute("cy")) for dot in dots.all())
    assert left < top < found < top + height


def test_a_drive_left_out_of_range_is_not_done_and_a_danger_hides_the_next_button(
    new_phone, server
):
    loose, danger = server.register("A"), server.register("B", FOUR_ARAMID)
    server.call("/drives?incomplete=keep", {"name": "C", "site": "North"})
    phone = new_phone(server).sign_in_and_open_home()
    phone.check(danger, 40)
    phone.sees("Left tight, unsafe to run", "[data-part=unsafe]")
    phone.does_not_see("Next:")
    phone.check(loose, 9)
    phone.tap("Next: C")
    phone.sees("On a pumping unit, set the brake")
    phone.open("/")
    phone.sees("Left loose")
    phone.sees("0 of 3 done today")
    phone.does_not_see("Checked today")
