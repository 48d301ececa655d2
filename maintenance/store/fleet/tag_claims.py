"""Every claim that a drive has made on a tag, and what those claims add up to.

A tag belongs to the drive that claimed it first, until someone settles otherwise. That goes by the
claims' own times, so it does not matter in which order they come back after a restore.
"""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime
from itertools import groupby
from typing import Literal, NamedTuple

from ..database import Database
from ..values import now_after, stamp

Kind = Literal[
    "register",  # the drive came with this tag; it adds nothing to an earlier claim of its own
    "fallback",  # it opens the drive, but is its current tag only if the drive has no other
    "claim",  # the tag was put on the drive
    "award",  # a clash was settled for this drive
    "release",  # a clash was settled against it
]
_AROUND = "FROM tag_claims WHERE code IN (SELECT code FROM tag_claims WHERE drive_id = :id)"


class Claim(NamedTuple):
    code: str
    drive_id: str
    at: str
    kind: Kind
    by: str = ""  # with no one's name, it leaves no record in the history


class Retagging(NamedTuple):
    at: str
    by: str
    old: str
    new: str


@dataclass
class TagState:
    """One drive's tags, each list with the current or latest one last."""

    held: list[str] = field(default_factory=list)
    contested: list[str] = field(default_factory=list)  # those that another drive holds
    retaggings: list[Retagging] = field(default_factory=list)


def add(db: Database, claims: Iterable[Claim]) -> int:
    """How many were new."""
    statement = "INSERT OR IGNORE INTO tag_claims VALUES (?, ?, ?, ?, ?)"
    return sum(db.execute(statement, claim).rowcount for claim in claims)


def next_time(db: Database, drive_id: str, code: str) -> str:
    """Now, but after every claim that a new one could be compared with."""
    (latest,) = db.one(f"SELECT max(at) {_AROUND} OR code = :code", {"id": drive_id, "code": code})
    return stamp(now_after(latest and datetime.fromisoformat(latest)))


def around(db: Database, drive_id: str) -> list[Claim]:
    """Every drive's claims on the tags that this one has claimed, oldest first."""
    rows = db.rows(f"SELECT * {_AROUND} ORDER BY at, kind, code, drive_id", {"id": drive_id})
    return [Claim(*row) for row in rows]


def _take_turn(queue: list[str], claim: Claim) -> None:
    """A tag's queue has the drives that want it. The first of them holds it."""
    if claim.kind in ("award", "release") and claim.drive_id in queue:
        queue.remove(claim.drive_id)
    if claim.kind == "award":
        queue.insert(0, claim.drive_id)
    elif claim.kind != "release" and claim.drive_id not in queue:
        queue.append(claim.drive_id)


def _without_repeats(claims: Iterable[Claim]) -> Iterable[Claim]:
    made = set[tuple[str, str]]()
    for claim in claims:
        if claim.kind not in ("register", "fallback") or claim[:2] not in made:
            yield claim
        made.add((claim.code, claim.drive_id))


def state_of(drive_id: str, claims: Iterable[Claim]) -> TagState:
    """Given the claims `around` the drive."""
    queues, wanted, state = defaultdict[str, list[str]](list), list[str](), TagState()
    for at, group in groupby(_without_repeats(claims), key=lambda claim: claim.at):
        old, by = state.held[-1:], ""
        for claim in group:
            _take_turn(queues[claim.code], claim)
            by = by or claim.by
            if claim.drive_id == drive_id:
                wanted = [code for code in wanted if code != claim.code]
                if claim.kind != "release":
                    wanted.insert(0 if claim.kind == "fallback" else len(wanted), claim.code)
        state.held = [code for code in wanted if queues[code][0] == drive_id]
        if by and old and state.held and state.held[-1:] != old:
            state.retaggings.append(Retagging(at, by, old[0], state.held[-1]))
    state.contested = [code for code in wanted if code not in state.held]
    return state
