"""A history cut into belt sets: how each was run in, and how long it lasted."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from .history import RecordSummary, in_order
from .operating_hours import Clock

RUN_IN_HOURS = (24, 48)  # C.3.b
LEEWAY = 6  # our rule: operating hours that a run-in check may be early, or late and still on time
SHORT_LIFE = 2000  # our rule: operating hours under which a set has failed early


@dataclass
class BeltSet:
    install: RecordSummary
    later: list[RecordSummary] = field(default_factory=list)
    replaced_by: RecordSummary | None = None

    def _metered(self, clock: Clock) -> list[RecordSummary]:
        """The later records whose hour meter can be set against the installation's."""
        if self.install.hour_meter is None:
            return []
        return [work for work in self.later if clock.meters.agree(self.install, work)]

    def hours(self, clock: Clock, now: datetime) -> float:
        """Its life, or its age so far: by the meter as far as that goes, then by the calendar."""
        end = self.replaced_by
        if end and clock.meters.agree(self.install, end):
            return clock.since(self.install, end)
        metered = [self.install, *self._metered(clock)][-1]
        rest = clock.between(metered.at, end.at if end else now)
        return clock.since(self.install, metered) + rest

    def is_running_in(self, clock: Clock, check: RecordSummary) -> bool:
        """Whether the 48-hour check is still to come, by the meter and by the calendar too."""
        hours = max(clock.since(self.install, check), clock.between(self.install.at, check.at))
        return hours < RUN_IN_HOURS[-1]

    def meter_at(self, clock: Clock, hours: float) -> float | None:
        """What the meter will read at this age, unless the installation's reading is in doubt."""
        start = self.install.hour_meter
        in_doubt = self.install.id in clock.meters.doubted and not self._metered(clock)
        return None if start is None or in_doubt else start + hours

    def reaches(self, clock: Clock, hours: float) -> datetime:
        """When the set has run this long. Once the meter has passed it, that date stays put."""
        known = self.install
        for work in self._metered(clock):
            if (excess := clock.since(self.install, work) - hours) >= 0:
                return max(known.at, work.at - timedelta(hours=min(excess / clock.duty, 10**5)))
            known = work
        return clock.after(known.at, hours - clock.since(self.install, known))

    def run_in(self, clock: Clock) -> dict[int, str]:
        """For 24 and 48 hours: on_time, late, missed or open. Cut short in time, it is absent."""
        outcomes = dict.fromkeys(RUN_IN_HOURS, "open")
        for check in (work for work in self.later if work.outcome):
            hours = clock.since(self.install, check) + 1e-9
            met = [
                due for due, state in outcomes.items() if state == "open" and hours >= due - LEEWAY
            ]
            outcomes |= dict.fromkeys(met, "missed")
            if met:
                outcomes[met[-1]] = "on_time" if hours <= met[-1] + LEEWAY + 1e-6 else "late"
            if outcomes[RUN_IN_HOURS[-1]] != "open":
                break
        if self.replaced_by:
            life = self.hours(clock, self.replaced_by.at)
            lapsed = {
                due: "missed"
                for due, state in outcomes.items()
                if state == "open" and life > due + LEEWAY
            }
            return {due: state for due, state in (outcomes | lapsed).items() if state != "open"}
        return outcomes


def belt_sets(ordered: list[RecordSummary]) -> list[BeltSet]:
    """Oldest first. Belts fitted before the records began are in no set."""
    sets: list[BeltSet] = []
    for work in ordered:
        if work.kind == "install":
            if sets:
                sets[-1].replaced_by = work
            sets.append(BeltSet(work))
        elif sets:
            sets[-1].later.append(work)
    return sets


def during_run_in(check: RecordSummary, others: list[RecordSummary], hours_per_day: float) -> bool:
    """Whether a check that is about to be recorded is of belts that are running in."""
    before = in_order([*(work for work in others if work.at <= check.at), check])
    sets = belt_sets(before)
    return bool(sets) and sets[-1].is_running_in(Clock(before, hours_per_day), check)


def eats_belts(sets: list[BeltSet], clock: Clock) -> bool:
    """Our rule: two of the last three sets to come off had a short life."""
    lives = [s.hours(clock, s.replaced_by.at) for s in sets[-4:] if s.replaced_by]
    return sum(life < SHORT_LIFE for life in lives) >= 2


def routine_checks(
    ordered: list[RecordSummary], clock: Clock
) -> Iterator[tuple[RecordSummary, RecordSummary | None]]:
    """All but those of belts running in, each with the measurement before it."""
    install = last = None
    for work in ordered:
        install = work if work.kind == "install" else install
        if work.outcome:
            if install is None or clock.since(install, work) > RUN_IN_HOURS[-1] + LEEWAY:
                yield work, last
            last = work


def often_loose(checks: Iterable[RecordSummary]) -> bool:
    """Our rule: found loose at three of the last five routine checks."""
    return [check.found for check in checks if check.found][-5:].count("loose") >= 3


def median_life(worn_out: Mapping[float, int], unfinished: Mapping[float, int]) -> float | None:
    """Kaplan and Meier's estimate, from the number of sets at each age. None until half have gone.

    >>> median_life({100: 1, 900: 1}, {}), median_life({100: 1, 900: 1}, {500: 1, 2000: 1})
    (100, 900)
    """
    leaving = Counter(worn_out) + Counter(unfinished)
    at_risk, surviving = leaving.total(), 1.0
    for age in sorted(leaving):
        surviving *= 1 - worn_out.get(age, 0) / at_risk
        if surviving <= 0.5 + 1e-9:
            return age
        at_risk -= leaving[age]
    return None
