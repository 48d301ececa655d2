import random
import tempfile
import uuid
from contextlib import closing
from datetime import datetime
from pathlib import Path
from unittest.mock import patch

from hypothesis import given, settings
from hypothesis import strategies as st

from maintenance.store import phone_copy, schema
from maintenance.store.fleet import drives, new_records, records
from maintenance.store.queries import drive_search
from maintenance.store.values import now
from tests.support import SIX_BELTS, ago


@settings(max_examples=25)
@given(st.integers(0, 10**9), st.sampled_from([(), ("North",)]))
def test_a_phone_that_follows_the_cursor_ends_up_like_the_server(seed, sites):
    rng, phone, cursor, sent = random.Random(seed), {}, "", []
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(schema.open_database(Path(folder))) as db,
        patch.object(phone_copy, "PAGE", 2),
    ):
        db.execute("PRAGMA synchronous = OFF")
        ids = [
            drives.register(db, {"name": f"Pump {n}", "site": "North", **SIX_BELTS}, "Tester")[0].id
            for n in range(5)
        ]

        def pull():
            nonlocal cursor
            page = phone_copy.since(db, cursor, sites)
            if rng.random() < 0.3:
                return True  # the reply is lost
            for gone in list(phone) if page.reset else page.gone:
                phone.pop(gone, None)
            phone.update({drive["id"]: drive for drive in page.drives})
            cursor = page.cursor
            return page.more

        for _ in range(40):
            step = rng.choice(["record", "resend", "move", "pull"])
            if step == "record":
                sent.append(
                    (
                        rng.choice(ids),
                        {
                            "id": str(uuid.uuid4()),
                            "kind": "check",
                            "found": [rng.randint(8, 18)],
                            "at": ago(hours=rng.randint(0, 99)),
                        },
                    )
                )
            if step in ("record", "resend") and sent:
                new_records.add(
                    db,
                    *(sent[-1] if step == "record" else rng.choice(sent)),
                    new_records.Sender("Tester"),
                )
            elif step == "move":
                drives.revise(
                    db, rng.choice(ids), {"site": rng.choice(["North", "South"])}, "Tester"
                )
            elif step == "pull":
                pull()
        while pull():
            pass
        assert phone == {
            d.id: phone_copy.of_drive(db, d)
            for d in drive_search.each(db, drive_search.Choice(now(), "".join(sites)))
        }
        assert sorted(record.id for each in ids for record in records.of_drive(db, each)) == sorted(
            body["id"] for _, body in sent
        )


def test_a_cursor_from_another_database_resets_the_phone(db, register):
    register()
    cursor = phone_copy.since(db, "").cursor
    page = phone_copy.since(db, cursor)
    assert not page.reset
    assert page.drives == []
    assert all(
        phone_copy.since(db, other).reset for other in ("other.1", f"{cursor}99", f"{cursor}²")
    )


def test_a_change_keeps_its_place_among_records_of_the_same_minute(db, register, record):
    drive = register()
    record(drive, found=12)
    copy = phone_copy.of_drive(db, drives.revise(db, drive.id, {"center": 51}, "Tester"))
    checked, changed = copy["history"][0]["at"], copy["revisions"][-1]["at"]
    assert datetime.fromisoformat(checked) < datetime.fromisoformat(changed)


def test_an_unmeasured_drive_is_sent_as_an_app_of_format_1_can_show_it(db):
    """A format 1 app assumes that `targets` holds numbers, and always displays the belt field."""
    drive = drives.register(db, {"name": "Just a name"}, "Tester", keep_incomplete=True)[0]
    copy = phone_copy.of_drive(db, drive)
    assert "targets" not in copy
    assert copy["fields"]["belt"] == ""
    assert "belt" in copy["needs"]
