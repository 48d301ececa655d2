"""Stores every claim that a drive has made on a tag, and derives who holds each tag.

A tag belongs to the drive that claimed it first, until someone settles otherwise. Claims are
ordered by their own times, so the order in which they are recovered after a restore does not
matter.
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
    # "register" means that the drive was registered with this tag. It is ignored if the drive had
    # already claimed the tag.
    "register",
    # "fallback" means that the tag opens the drive, but is its current tag only if it has no other.
    "fallback",
    "claim",  # "claim" means that the tag was put on the drive.
    "award",  # "award" means that two drives claimed the tag, and someone decided for this one.
    # "release" means that two drives claimed the tag, and someone decided against this one.
    "release",
]
_AROUND = "FROM tag_claims WHERE code IN (SELECT code FROM tag_claims WHERE drive_id = :id)"


class Claim(NamedTuple):
    code: str
    drive_id: str
    at: str
    kind: Kind
    # `by` is who claimed the tag. A claim with no name adds no record to the drive's history.
    by: str = ""


class Retagging(NamedTuple):
    at: str
    by: str
    old: str
    new: str


@dataclass
class TagState:
    """One drive's tags. Each list ends with the current or latest entry."""

    held: list[str] = field(default_factory=list)
    # `contested` lists the tags that this drive claimed but another drive holds.
    contested: list[str] = field(default_factory=list)
    retaggings: list[Retagging] = field(default_factory=list)


def add(db: Database, claims: Iterable[Claim]) -> int:
    """Stores claims, and returns how many of them were new."""
    statement = "INSERT OR IGNORE INTO tag_claims VALUES (?, ?, ?, ?, ?)"
    return sum(db.execute(statement, claim).rowcount for claim in claims)


def next_time(db: Database, drive_id: str, code: str) -> str:
    """Returns a time for a new claim, later than every claim that it could be compared with."""
    (latest,) = db.one(f"SELECT max(at) {_AROUND} OR code = :code", {"id": drive_id, "code": code})
    return stamp(now_after(latest and datetime.fromisoformat(latest)))


def around(db: Database, drive_id: str) -> list[Claim]:
    """Returns every drive's claims on the tags that this drive has claimed, oldest first."""
    rows = db.rows(f"SELECT * {_AROUND} ORDER BY at, kind, code, drive_id", {"id": drive_id})
    return [Claim(*row) for row in rows]


def _apply_claim(queue: list[str], claim: Claim) -> None:
    """Applies a claim to the queue of drives that want a tag.

    The first drive in it holds the tag.
    """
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
    """Derives a drive's tags from every drive's claims on the tags that this drive has claimed."""
    queues, wanted, state = defaultdict[str, list[str]](list), list[str](), TagState()
    for at, group in groupby(_without_repeats(claims), key=lambda claim: claim.at):
        old, by = state.held[-1:], ""
        for claim in group:
            _apply_claim(queues[claim.code], claim)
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
