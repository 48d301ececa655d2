from collections import Counter
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from maintenance import demo
from maintenance.printed.trends import figures
from maintenance.store import settings
from maintenance.store.derived import drive_state
from maintenance.store.fleet import drives
from maintenance.store.queries import drive_search, trends
from maintenance.store.values import now
from maintenance.upkeep.belt_sets import median_life

START = datetime(2026, 1, 1, 3, tzinfo=UTC)  # still December in Chicago, the fleet's zone


def day(number):
    return (START + timedelta(days=number)).isoformat()


def months(db, site="", zone="America/Chicago"):
    found = trends.by_month(db, site, START + timedelta(days=140), ZoneInfo(zone), 6)
    return {month: dict(counts) for month, counts in found.items() if counts}


def test_the_median_of_a_published_trial():
    """The data are weeks of remission on 6-MP (Freireich et al., 1963).

    The textbook median is 23.
    """
    ended = Counter([6, 6, 6, 7, 10, 13, 16, 22, 23])
    unfinished = Counter([6, 9, 10, 11, 17, 19, 20, 25, 32, 32, 34, 35])
    assert median_life(ended, unfinished) == 23
    assert median_life(ended, {}) == 10


def test_checks_by_month_leave_out_run_in_and_follow_voids_moves_and_the_zone(db, register, record):
    drive = register(interval_days=30)
    record(drive, "install", at=day(0))
    record(drive, found=9, left=14, at=day(1))  # run-in, on time
    record(drive, found=13, at=day(3))  # a late run-in check, which also counts as routine
    record(drive, found=9, at=day(35))  # 32 days: on time, and loose
    record(drive, found=12, at=day(35.01))  # the same visit
    last = record(drive, found=12, at=day(80))
    expected = {
        "2025-12": {"run-in on time": 1, "run-in late": 1},
        "2026-01": {"not loose": 1, "on time": 1},
        "2026-02": {"loose": 1, "on time": 1},
        "2026-03": {"not loose": 1, "late": 1},
    }
    assert months(db) == months(db, "north") == expected
    record(drive, "void", voids=last.id, reason="Wrong drive")
    drives.revise(db, drive.id, {"site": "South"}, "Office")
    del expected["2026-03"]
    assert months(db) == expected
    assert months(db, "South") == expected
    assert months(db, "North") == {}
    settings.save(db, {"time_zone": "UTC"})
    assert list(months(db, zone="UTC")) == ["2026-01", "2026-02"]


def test_a_make_that_lasts_does_not_look_worst(db, register, record):
    """Counting only the removed sets, Good would seem to last 240 hours and Poor 2,400."""
    for number in range(4):
        good, poor = register(f"Good {number}"), register(f"Poor {number}")
        record(good, "install", make=["Good", "GOOD"][number % 2], at=day(0))
        record(poor, "install", make="Poor", at=day(0))
        record(poor, "install", reason="worn", at=day(100))
        if number < 2:
            record(good, "install", reason=["broke", "resheave"][number], at=day(10))
    makes = trends.belt_life(db, "", START + timedelta(days=200))
    good, poor = (
        next(make for make in makes if make.name.lower() == name) for name in ("good", "poor")
    )
    assert good.median is None
    assert good.worn_out == {240: 1}
    assert good.removed_unworn == {240: 1}
    assert poor.median == 2400
    ((age, count),) = good.still_on.items()
    assert 4800 - 24 <= age <= 4800
    assert count == 2
    reasons = trends.removals(db, "", "2025-12")[1]
    assert reasons == {"worn": {2400: 4}, "broke": {240: 1}, "resheave": {240: 1}}


@pytest.mark.parametrize("hour", range(0, 24, 5))
def test_a_running_set_is_never_said_to_be_older_than_it_is(db, register, record, hour):
    installed = START + timedelta(hours=hour)
    record(register(), "install", at=installed.isoformat())
    for hours in (0, 29, 4800):
        (make,) = trends.belt_life(db, "", installed + timedelta(hours=hours))
        assert max(hours - 24, 0) <= round(max(make.still_on), 3) <= hours


def test_belt_life_follows_the_period(db, register, record):
    """One set lasts 100 days to April, the next 50 days to late May, and the last is in use."""
    drive = register()
    for number, reason in ((0, "first"), (100, "worn"), (150, "broke")):
        record(drive, "install", make="Made-up", reason=reason, at=day(number))

    def tables(months):
        found = figures(db, "North", START + timedelta(days=160), months)
        return [{row[0]: row[1:] for row in table.rows} for table in found]

    by_month, makes, reasons = tables(3)
    assert [by_month[month][-1] for month in ("All 3", "Apr 2026", "May 2026", "Jun 2026")] == [
        "1,200 h of 2",
        "2,400 h of 1",
        "1,200 h of 1",
        "none",
    ]
    assert makes["Made-up"] == ["1,200 h, from few", "1 of 2", "1,200 h, from few", "2 of 3"]
    assert sorted(reasons.values()) == [["1", "1,200 h"], ["1", "2,400 h"]]
    _, makes, reasons = tables(2)
    assert makes["Made-up"][1::2] == ["0 of 1", "2 of 3"]
    assert list(reasons.values()) == [["1", "1,200 h"]]


def test_incremental_aggregates_equal_a_full_recalculation(db):
    demo.fill(db)
    kept = sorted(map(tuple, db.rows("SELECT * FROM tallies")))
    with db.write():
        db.execute("DELETE FROM tallies")
        db.execute("DELETE FROM tallied")
        for drive in list(drive_search.each(db, drive_search.Choice(now(), state="all"))):
            drive_state.refresh(db, drive.id)
    assert sorted(map(tuple, db.rows("SELECT * FROM tallies"))) == kept
    assert len(kept) > 100
