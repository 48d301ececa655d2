"""Unsaved input is kept as a draft, and shown until it is saved or discarded."""

import json
import time
from datetime import datetime, timedelta

from maintenance.store.accounts import people
from maintenance.store.values import now
from tests.support import PASSWORD


def leave_draft_reading(phone, drive, days_ago=0):
    phone.page.clock.set_system_time(typed_at := now() - timedelta(days_ago))
    phone.open(f"/t/{drive['tag']}")
    phone.type({"As found": 12})
    phone.sees("✓ OK")
    phone.page.clock.set_system_time(now())
    phone.open("/")
    return typed_at


def resume_draft(phone, what="Reading"):
    phone.page.get_by_role("link", name=f"{what} not saved").tap()
    phone.sees("What you typed earlier is back")


def time_of_the_check(phone, server, drive):
    phone.save("Save check")
    phone.sync()
    (check,) = server.events(drive)
    return datetime.fromisoformat(check["counted_at"])


def test_a_draft_reading_is_shown_and_saved_with_the_time_it_was_typed(phone, server, drive):
    typed_at = leave_draft_reading(phone, drive, days_ago=3)
    resume_draft(phone)
    phone.tap("Note")
    phone.type({"Note": "Forgot to save"})
    assert abs(time_of_the_check(phone, server, drive) - typed_at) < timedelta(minutes=1)
    phone.open("/")
    phone.sees("Pump 1")
    phone.does_not_see("not saved")


def test_a_reading_typed_over_a_draft_gets_the_current_time(phone, server, drive):
    leave_draft_reading(phone, drive, days_ago=3)
    resume_draft(phone)
    phone.type({"As found": 13})
    assert abs(time_of_the_check(phone, server, drive) - now()) < timedelta(minutes=1)


def test_a_draft_can_be_discarded_from_the_home_screen(phone, drive):
    leave_draft_reading(phone, drive)
    phone.tap("Discard")
    phone.tap("Discard it")
    phone.sees("Discarded")
    phone.does_not_see("not saved")


def test_only_typing_creates_a_draft(phone, drive):
    for path in ("/register", "/t/33333337", "/calc"):
        phone.open(path)
        phone.sees("What does it drive?")
    phone.open(f"/d/{drive['id']}/manage")
    phone.sees("Replace the tag")
    for screen in ("/belts", "/inspect", "/note", "/edit", ""):
        phone.open(f"/d/{drive['id']}{screen}")
        phone.sees("Pump 1")
    phone.type({"As found": 12})
    phone.type({"As found": ""})
    phone.open("/")
    phone.sees("Pump 1")
    phone.does_not_see("not saved")


def test_a_draft_survives_a_password_change_and_is_shown_only_to_its_author(phone, drive, db, crew):
    leave_draft_reading(phone, drive)
    phone.page.goto("about:blank")
    people.set_password(db, crew["mechanic"].id, people.hashed(PASSWORD))
    phone.open("/")
    phone.sees("Password")
    phone.sign_in("admin").sees("Pump 1")
    phone.does_not_see("not saved")
    phone.sign_in("mechanic").sees("Reading not saved")


def test_a_draft_keeps_its_unit_when_the_drives_units_change(phone, server, drive):
    leave_draft_reading(phone, drive)
    server.call(f"/drives/{drive['id']}", {"units": "si"}, "PATCH")
    phone.run("sync/sync.js", "await it.sync()")
    resume_draft(phone)
    phone.sees("✓ OK")  # 12 lbf, not 12 N


def test_an_unsaved_edit_undoes_no_one_elses_change(phone, server, drive):
    phone.open(f"/d/{drive['id']}/edit")
    phone.type({"Number of belts": 7})
    phone.open("/")
    server.call(f"/drives/{drive['id']}", {"driven": 31}, "PATCH")
    phone.run("sync/sync.js", "await it.sync()")
    resume_draft(phone, "Change")
    phone.save("Save drive")
    phone.sync()
    saved = server.call(f"/drives/{drive['id']}")[1]
    assert (saved["belts"], saved["driven"]) == (7, 31)


def test_a_draft_in_the_older_format_is_kept(phone, drive):
    old = json.dumps({"at": time.time() * 1000, "values": {"found": "12", "measure": ""}})
    phone.page.evaluate(
        "([key, old]) => { localStorage[key] = old }", [f"draft {drive['id']} check", old]
    )
    phone.open("/")
    resume_draft(phone)
    phone.sees("✓ OK")


def test_a_reading_whose_drive_has_left_the_phone_can_still_be_read(phone, drive):
    leave_draft_reading(phone, drive)
    phone.page.evaluate("""() => {
        const key = Object.keys(localStorage).find((each) => each.startsWith("typed "));
        localStorage[key.replace(/[^ ]+$/, crypto.randomUUID())] = localStorage[key];
        localStorage.removeItem(key);
    }""")
    phone.open("/")
    phone.sees("Pump 1", "[data-part=not-saved]")
    phone.sees("As found 12 lbf. This drive is no longer on the phone", "[data-part=not-saved]")
