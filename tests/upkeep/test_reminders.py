import random
from datetime import UTC, datetime, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from maintenance.belts import Limits
from maintenance.upkeep.belt_sets import belt_sets
from maintenance.upkeep.forecast import Reading, forecast
from maintenance.upkeep.history import RecordSummary
from maintenance.upkeep.operating_hours import Clock
from maintenance.upkeep.reminders import state_of

START = datetime(2026, 3, 1, tzinfo=UTC)


def work(kind, hours, **more):
    return RecordSummary(f"{kind} {hours}", kind, START + timedelta(hours=hours), **more)


def check(hours, found="ok", **more):
    return work("check", hours, found=found, **more)


def due(*history, **drive):
    """Each open reminder, in hours from the start."""
    return {
        r.item or r.kind: (r.due_at - START) / timedelta(hours=1)
        for r in state_of(history, START, **drive).reminders
    }


def run_in(*history, **drive):
    return {
        kind: hours for kind, hours in due(*history, **drive).items() if kind.startswith("run_in")
    }


def test_a_drive_never_checked_is_due_from_its_registration():
    assert due() == {"tension": 0, "inspection": 0}


def test_an_early_check_restarts_only_its_own_interval():
    assert due(check(0), work("inspection", 0), check(240), interval_days=30) == {
        "tension": 960,
        "inspection": 720,
    }


@pytest.mark.parametrize(("hours_per_day", "expected"), [(24, (24, 48)), (8, (72, 144))])
def test_new_belts_are_due_after_24_and_48_operating_hours(hours_per_day, expected):
    assert tuple(run_in(work("install", 0), hours_per_day=hours_per_day).values()) == expected


@pytest.mark.parametrize(
    ("checks", "still_open", "closed"),
    [
        ([17.99], ["run_in_24", "run_in_48"], ()),
        ([18], ["run_in_48"], ("on_time",)),
        ([31, 41.99], ["run_in_48"], ("late",)),
        ([24, 42], [], ("on_time", "on_time")),
        ([42], [], ("missed", "on_time")),
        ([24, 55], [], ("on_time", "late")),
    ],
)
def test_a_check_at_most_six_hours_early_meets_a_run_in(checks, still_open, closed):
    history = [work("install", 0, left="ok"), *map(check, checks)]
    states = belt_sets(history)[0].run_in(Clock(history, 24)).values()
    assert list(run_in(*history)) == still_open
    assert tuple(state for state in states if state != "open") == closed


def test_the_hour_meter_wins_over_the_calendar():
    fitted = work("install", 0, hour_meter=1000)
    assert run_in(fitted, check(100, hour_meter=1010)) == {"run_in_24": 114, "run_in_48": 138}
    assert run_in(fitted, check(100, hour_meter=1024)) == {"run_in_48": 124}
    assert run_in(fitted, check(24, hour_meter=3)) == {"run_in_48": 48}  # a replaced meter


def test_later_meter_readings_do_not_move_an_overdue_run_in():
    history = [work("install", 0, hour_meter=0), work("hours", 100, hour_meter=60)]
    assert (
        run_in(*history)
        == run_in(*history, work("hours", 200, hour_meter=90))
        == {"run_in_24": 64, "run_in_48": 88}
    )


def test_time_out_of_service_does_not_count():
    stopped = [work("install", 0), work("out_of_service", 10)]
    assert due(*stopped) == {}
    assert run_in(*stopped, work("in_service", 110)) == {"run_in_24": 124, "run_in_48": 148}


def test_a_drive_left_out_of_range_stays_open_until_put_right():
    assert due(check(5, "loose"), work("note", 6), work("inspection", 7))["out_of_range"] == 5
    assert "out_of_range" not in due(check(5, "loose", left="ok"))
    assert "out_of_range" not in due(check(5, "tight"), check(6))
    assert "out_of_range" in due(check(5, "loose"), work("out_of_service", 6))
    assert due(check(5, "loose"), work("retire", 6)) == {}


def test_a_defect_stays_open_until_that_item_passes():
    failed = work("inspection", 5, failed=("guard", "alignment"))
    open_now = due(
        failed, work("inspection", 9, failed=("guard",)), work("repair", 10, passed=("alignment",))
    )
    assert (open_now["guard"], "alignment" in open_now) == (5, False)


@given(st.integers(0, 10**9))
def test_any_arrival_order_gives_the_same_standing(seed):
    chance = random.Random(seed)
    makers = [
        check,
        lambda h: check(h, "loose"),
        lambda h: check(h, "tight", hour_meter=h),
        lambda h: work("install", h, hour_meter=chance.choice([None, h])),
        lambda h: work("out_of_service", h),
        lambda h: work("in_service", h),
        lambda h: work("inspection", h, failed=("guard",)),
        lambda h: work("repair", h, passed=("guard",)),
    ]
    history = [
        chance.choice(makers)(chance.randrange(0, 120, 12))._replace(id=str(number))
        for number in range(12)
    ]
    assert state_of(history, START) == state_of(chance.sample(history, len(history)), START)


def test_belt_life_and_drives_in_trouble():
    history = [
        work("install", 0),
        work("install", 1000, hour_meter=10),
        work("install", 9000, hour_meter=1510),
    ]
    assert [
        belts.hours(Clock([], 24), START + timedelta(hours=9100)) for belts in belt_sets(history)
    ] == [1000, 1500, 100]
    assert (state_of(history, START).eats_belts, state_of(history[1:], START).eats_belts) == (
        True,
        False,
    )
    loose = [check(hours, "loose", left="ok") for hours in (24, 48, 500)]
    assert (
        state_of(loose, START).often_loose,
        state_of([history[0], *loose], START).often_loose,
    ) == (True, False)


@pytest.mark.parametrize(
    ("readings", "hours"),
    [
        (
            [(100, 15, 15), (1100, 14, 14), (2100, 13, 13)],
            5100,
        ),  # 1 lbf in 1,000 hours, and 3 to go
        ([(100, 15, 15), (1100, 13, 14), (2100, 12, 12)], 3100),  # retensioned on the way
        ([(24, 15, 15), (1100, 14, 14), (2100, 13, 13)], None),  # only two since run-in
        ([(100, 14, 14), (1100, 14, 14), (2100, 14.2, 14.2)], None),  # not falling
        ([(100, 15, 15), (1100, 14.9, 14.9), (2100, 14.8, 14.8)], None),  # too far off to say
    ],
)
def test_the_forecast_speaks_only_with_grounds(readings, hours):
    found = forecast(
        belt_sets([work("install", 0)])[0],
        [Reading(check(at), *means) for at, *means in readings],
        10,
        Clock([], 24),
    )
    assert (found and found.at) == (hours and START + timedelta(hours=hours))


def test_a_meter_that_gains_more_than_the_time_passed_is_counted_by_the_calendar():
    history = [work("install", 0, hour_meter=12345), check(2, hour_meter=123456)]
    assert run_in(*history) == {"run_in_24": 24, "run_in_48": 48}
    assert belt_sets(history)[0].hours(Clock(history, 24), START + timedelta(hours=2)) == 2


@pytest.mark.parametrize(("hours_per_day", "apart"), [(24, 300), (0.5, 14400)])
def test_one_bad_reading_spoils_neither_life_beside_it(hours_per_day, apart):
    meters = (10000, 1030, 10600)
    history = [work("install", apart * at, hour_meter=meter) for at, meter in enumerate(meters)]
    clock = Clock(history, hours_per_day)
    assert [belts.hours(clock, START) for belts in belt_sets(history)[:2]] == [300, 300]
    assert state_of(history, START, hours_per_day).eats_belts


def test_a_new_meter_is_believed_from_its_second_reading():
    history = [work("hours", -9, hour_meter=9000), work("install", 0, hour_meter=3)]
    assert run_in(*history, check(100, hour_meter=13)) == {"run_in_24": 114, "run_in_48": 138}


def test_no_single_wrong_meter_reading_clears_what_the_calendar_would_keep():
    chance, limits = random.Random(24), Limits("force", "us", 10, 15, 20)
    for _ in range(2000):
        times = sorted(chance.uniform(0, 70) for _ in range(chance.randint(1, 4)))
        history = [work("hours", -50), work("install", 0)] + [
            check(at, verdict, readings=(reading,), limits=limits)
            for at in times
            for verdict, reading in [chance.choice([("ok", 12), ("tight", 18), ("loose", 8)])]
        ]
        metered = [
            each._replace(hour_meter=1000 + (each.at - START) / timedelta(hours=1))
            for each in history
        ]
        wrong = chance.randrange(len(metered))
        right = metered[wrong].hour_meter
        slip = chance.choice([right * 10, right / 10, right + chance.uniform(-60, 60), 0])
        metered[wrong] = metered[wrong]._replace(hour_meter=slip)
        assert due(*history).keys() <= due(*metered).keys(), metered


@pytest.mark.parametrize(
    ("readings", "stays_open"),
    [((0, 14, 14, 14, 14), True), ((11, 11, 11, 11, 25), True), ((10, 12, 13), False)],
)
def test_a_dead_belt_in_a_sound_set_stays_open(readings, stays_open):
    limits = Limits("force", "us", 10.6, 15.5, 21.3)
    assert ("out_of_range" in due(check(0, readings=readings, limits=limits))) == stays_open
