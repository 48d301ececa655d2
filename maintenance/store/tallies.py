"""Running counts for each site and for the fleet, so that their figures need no scan."""

import json
from collections import Counter
from collections.abc import Mapping
from typing import Any

from ..upkeep.tally import Fact
from .database import Database
from .values import compact

FLEET = "\t"  # in place of a site; no site's name has a tab


def _add(db: Database, site: str, change: Mapping[Fact, int]) -> None:
    for fact, count in change.items():
        if not count:
            continue
        key = [site, compact(fact)]
        db.execute(
            "INSERT INTO tallies VALUES (?, ?, ?) ON CONFLICT (site, what) DO UPDATE"
            " SET count = count + excluded.count",
            [*key, count],
        )
        if count < 0:
            db.execute("DELETE FROM tallies WHERE site = ? AND what = ? AND count = 0", key)


def replace_part(db: Database, drive_id: str, site: str, facts: Counter[Fact]) -> None:
    """Take back what the drive added before, and add these."""
    row = db.one("SELECT site, counts FROM tallied WHERE drive_id = ?", [drive_id])
    was_at = row[0] if row else site
    before = {tuple(fact): count for count, *fact in json.loads(row[1] if row else "[]")}
    differing = {fact for fact, _ in before.items() ^ facts.items()}
    if was_at == site and not differing:
        return
    change = {fact: facts[fact] - before.get(fact, 0) for fact in differing}
    _add(db, FLEET, change)
    if was_at != site:
        _add(db, was_at, {fact: -count for fact, count in before.items()})
    _add(db, site, change if was_at == site else facts)
    counts = compact([(count, *fact) for fact, count in facts.items()])
    db.execute(
        "INSERT INTO tallied VALUES (?, ?, ?) ON CONFLICT (drive_id) DO UPDATE"
        " SET site = excluded.site, counts = excluded.counts",
        [drive_id, site, counts],
    )


def of_kind(db: Database, site: str, kind: str, start: str = "") -> list[list[Any]]:
    """Each fact's own values and then its count, from the first whose first value is `start`."""
    (rows,) = db.one(
        "SELECT json_group_array(json_insert(what, '$[#]', count)) FROM tallies"
        " WHERE site = ? AND what >= ? AND what < ?",
        [site, f'["{kind}","{start}', f'["{kind}",#'],
    )
    return [row[1:] for row in json.loads(rows)]
