"""The API routes for drives, records, photos and reminders. docs/api.md is their contract."""

import hashlib

from flask import Blueprint, Response, request

from ...belts import read_drive, targets_for
from ...belts.parsing.fields import read_flag
from ...store.fleet import (
    drives,
    edits,
    new_records,
    photo_cleaning,
    photos,
    revisions,
    tag_replacement,
)
from ...store.fleet.new_records import Sender
from ...store.imports import removed_drives
from ...store.queries import drive_search, due, record_search
from ...store.values import now, read_time
from ..access import allow, me
from ..context import db
from ..responses import as_json
from .json_bodies import body, drive_json, page_size, raw_body, record_json
from .senders import sender_of

routes = Blueprint("api", __name__, url_prefix="/api/v1")


def _sender() -> Sender:
    return sender_of(request.headers.get("X-Made-By"))


def _keeps(what: str) -> bool:
    return request.args.get(what) == "keep"


@routes.post("/calc")
@allow("anyone", changes_nothing=True)
def calculate() -> Response:
    return as_json(targets_for(read_drive(body())).as_json())


@routes.post("/drives")
@allow("mechanic")
def register() -> Response:
    drive, is_new = drives.register(
        db(), body(), _sender().name, _keeps("on_tag_clash"), _keeps("incomplete")
    )
    return as_json(drive_json(drive), 201 if is_new else 200)


@routes.get("/drives")
@allow("viewer")
def list_drives() -> Response:
    args = request.args
    choice = drive_search.Choice(
        now(), args.get("site", ""), args.get("q", ""), args.get("state", "all")
    )
    with db().snapshot():
        page = drive_search.summaries(db(), choice, args.get("cursor", ""), page_size())
        return as_json(
            {
                "items": [drive_json(drives.get(db(), row["id"])) for row in page.items],
                "next": page.next,
            }
        )


@routes.get("/drives/<drive_id>")
@allow("viewer")
def get_drive(drive_id: str) -> Response:
    return as_json(drive_json(drives.get(db(), drive_id)))


@routes.get("/tags/<code>")
@allow("viewer")
def get_tag(code: str) -> Response:
    return as_json(drive_json(drives.by_tag(db(), code)))


@routes.patch("/drives/<drive_id>")
@allow("mechanic")
def revise(drive_id: str) -> Response:
    changes = body()
    with db().write():
        drive = drives.revise(db(), drive_id, changes, me().name, _keeps("incomplete"))
        if changes.get("tag"):
            drive = tag_replacement.replace_tag(db(), drive.id, changes["tag"], me().name)
    return as_json(drive_json(drive))


@routes.post("/drives/<drive_id>/edits")
@allow("mechanic")
def add_edit(drive_id: str) -> Response:
    sent = body()
    with removed_drives.working_on(db(), drive_id):
        edit_id, is_new = edits.add(db(), drive_id, sent, _sender().name)
    drive = drive_json(drives.get(db(), drive_id))
    return as_json({"id": edit_id, "drive": drive}, 201 if is_new else 200)


@routes.post("/disputes/<edit_id>")
@allow("mechanic")
def settle_dispute(edit_id: str) -> Response:
    apply = read_flag("apply", body().get("apply"))
    return as_json(drive_json(edits.settle(db(), edit_id, apply, me().name)))


@routes.get("/drives/<drive_id>/revisions")
@allow("viewer")
def list_revisions(drive_id: str) -> Response:
    drive = drives.get(db(), drive_id)
    every = revisions.all_of(db(), drive.id)
    items = [
        entry
        | {
            "fields": r.fields,
            "targets": r.targets.as_json()
            | {"working": [vars(step) for step in revisions.working(db(), drive.id, r.number)]},
        }
        for r, entry in zip(every, revisions.log(every), strict=True)
    ]
    return as_json({"items": items[::-1], "next": None})


@routes.post("/drives/<drive_id>/events")
@allow("mechanic")
def add_event(drive_id: str) -> Response:
    sent = body()
    with removed_drives.working_on(db(), drive_id):
        record, revision, is_new = new_records.add(db(), drive_id, sent, _sender())
    return as_json(record_json(record, revision), 201 if is_new else 200)


@routes.get("/drives/<drive_id>/events")
@allow("viewer")
def list_events(drive_id: str) -> Response:
    drive = drives.get(db(), drive_id)
    page = record_search.page(
        db(), record_search.Filter(drive_id=drive.id), request.args.get("cursor", ""), page_size()
    )
    judged_by = {revision.number: revision for revision in revisions.all_of(db(), drive.id)}
    return as_json(
        {
            "items": [record_json(r.record, judged_by[r.record.revision]) for r in page.items],
            "next": page.next,
        }
    )


@routes.put("/drives/<drive_id>/photos/<photo_id>")
@allow("mechanic", largest=photo_cleaning.LARGEST_UPLOAD)
def add_photo(drive_id: str, photo_id: str) -> Response:
    upload = raw_body()
    fingerprint = hashlib.sha256(upload).hexdigest()[:24]
    jpeg, record_id, sender = photo_cleaning.cleaned(upload), request.args.get("event"), _sender()
    typed = request.args.get("at")
    at = new_records.corrected_time(read_time("at", typed), now(), sender.clock) if typed else None
    with removed_drives.working_on(db(), drive_id):
        is_new = photos.add(db(), drive_id, photo_id, record_id, jpeg, fingerprint, sender.name, at)
    return as_json({"id": photo_id}, 201 if is_new else 200)


@routes.get("/photos/<photo_id>")
@allow("viewer")
def get_photo(photo_id: str) -> Response:
    return Response(photos.jpeg(db(), photo_id), mimetype="image/jpeg")


@routes.get("/due", endpoint="due")
@allow("viewer")
def list_due() -> Response:
    page = due.page(
        db(), now(), request.args.get("site", ""), request.args.get("cursor", ""), page_size()
    )
    return as_json(vars(page))


@routes.get("/sites")
@allow("viewer")
def sites() -> Response:
    return as_json({"items": drive_search.sites(db()), "next": None})
