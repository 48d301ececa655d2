"""Many things in one request: a phone's outbox, and its spares. Each is answered on its own."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from flask import Blueprint, Response, current_app
from werkzeug.exceptions import HTTPException

from ..belts import InputError
from ..belts.fields import read_choice
from ..store import drives, edits, latest_import, lost_revisions, records, spares, standings
from ..store.errors import NotFoundError, explain
from ..store.records import Sender
from ..store.values import read_id
from .access import allow
from .context import db
from .responses import as_json, status_of
from .senders import sender_of
from .wire import body

routes = Blueprint("batches", __name__, url_prefix="/api/v1")
MOST_ENTRIES, MOST_SPARES = 200, 50
Item = dict[str, Any]
Later = set[str] | None  # the drives to refresh at the end; None to refresh each at once
_TYPES = {name: name for name in ("drive", "edit", "event", "photo")}


def _listed(name: str, most: int) -> list[Item]:
    items = body().get(name)
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise InputError.on(name, "Give a list of objects.")
    if len(items) > most:
        raise InputError.on(name, f"Send at most {most} at a time.")
    return items


def _refusal(status: int, words: str, fields: object = None) -> Item:
    return {"status": status, "error": words, "fields": fields or {}}


def _on_its_own(work: Callable[[Item], Item], item: Item) -> Item:
    """Inside the transaction. Only a fault of the disk stops the rest."""
    try:
        with db().attempt():
            outcome = work(item)
    except InputError as error:
        outcome = _refusal(status_of(error), str(error), error.fields)
    except NotFoundError as error:
        outcome = _refusal(404, str(error))
    except HTTPException as error:
        outcome = _refusal(error.code or 500, str(error.description))
    except Exception as error:
        if explain(error) or not db().conn.in_transaction:
            raise
        current_app.logger.exception("One item of a batch failed")
        outcome = _refusal(500, "Something went wrong, and this was not saved.")
    return {"id": str(item.get("id"))[:36], **outcome}


def _part(item: Item, name: str) -> Item:
    part = item.get(name) or {}
    if not isinstance(part, dict):
        raise InputError.on(name, "Give an object.")
    return part


def _add(kind: str, drive_id: str, sent: Item, sender: Sender, to_refresh: Later) -> bool:
    """Whether it is new. A photo goes up by itself, and is here only to put back its drive."""
    if kind == "edit":
        return edits.add(db(), drive_id, sent, sender.name)[1]
    return kind == "event" and records.add(db(), drive_id, sent, sender, to_refresh)[2]


def _save(to_refresh: Later, entry: Item) -> Item:
    kind, maker = read_choice("type", entry.get("type"), _TYPES), _part(entry, "made_by")
    sent = _part(entry, "body") | {"id": read_id("id", entry.get("id"))}
    sender = sender_of(maker.get("id"), maker.get("name"))
    if kind == "drive":
        _, is_new = drives.register(
            db(), sent, sender.name, keep_on_clash=True, keep_incomplete=True
        )
        return {"status": 201 if is_new else 200}
    drive_id, put_back = read_id("drive_id", entry.get("drive_id")), Counter[str]()
    if seen := _part(entry, "seen"):
        revision, put_back = lost_revisions.as_seen(db(), drive_id, seen, sender.name)
        sender = replace(sender, seen=revision)
    add = partial(_add, kind, drive_id, sent, sender, to_refresh)
    is_new = latest_import.on_drive(db(), drive_id, add)
    return {"status": 201 if is_new else 200} | ({"put_back": put_back} if put_back else {})


def _save_all(entries: list[Item], to_refresh: Later) -> list[Item]:
    answers, failed = [], set[str]()
    with db().write_attempts():
        for entry in entries:
            if failed & {str(entry.get("after")), str(entry.get("drive_id"))}:
                waits = _refusal(424, "It waits for an entry that was not saved.")
                answers.append({"id": str(entry.get("id"))[:36], **waits})
            else:
                answers.append(_on_its_own(partial(_save, to_refresh), entry))
            if "error" in answers[-1]:
                failed.add(answers[-1]["id"])
        standings.refresh_all(db(), sorted(to_refresh or ()))
    return answers


@routes.post("/batch")
@allow("mechanic")
def batch() -> Response:
    """Each drive is refreshed once, at the end. No entry's answer depends on what that sets."""
    entries = _listed("entries", MOST_ENTRIES)
    try:
        answers = _save_all(entries, set())
    except Exception as error:
        if explain(error):
            raise
        current_app.logger.exception("A batch was undone, and is saved again record by record")
        answers = _save_all(entries, None)
    return as_json({"items": answers, "next": None})


def _put_back(held: Item) -> Item:
    read_id("id", held.get("id"))
    if not isinstance(held.get("sent", []), list):
        raise InputError.on("sent", "Give a list of ids.")
    return {"put_back": spares.put_back(db(), str(held["spare"])) if held.get("spare") else {}}


@routes.post("/spares")
@allow("viewer", largest=10_000_000)
def renew_spares() -> Response:
    """Take back what is missing from each drive's spare, and give a new one."""
    held = _listed("drives", MOST_SPARES)
    with db().write():
        answers = [_on_its_own(_put_back, each) for each in held]
    with db().snapshot():
        for each, answer in zip(held, answers, strict=True):
            if "error" not in answer:
                answer["spare"] = spares.of_drive(db(), read_id("id", each["id"]))
                answer["lacks"] = spares.lacking(db(), list(map(str, each.get("sent", []))))
    return as_json({"items": answers, "next": None})
