"""The API's description in OpenAPI 3.1. Paths, methods and roles come from Flask's own routes."""

import re
from dataclasses import dataclass
from typing import Any

from flask import Blueprint, Response, current_app, request

from ... import __version__
from ...store.queries.drive_search import STATES
from ..access import allow
from ..responses import as_json
from . import schemas
from .json_bodies import LARGEST_PAGE
from .schemas import BOOLEAN, TEXT, TIME, UUID, Schema, list_of, named, object_of, one_of, page_of

PREFIX = "/api/v1"
routes = Blueprint("openapi", __name__, url_prefix=PREFIX)
_JSON = "application/json"
_PHOTO_TYPES = ("image/jpeg", "image/png", "image/webp")
_PAGING = ("cursor", "limit")


@dataclass(frozen=True)
class Operation:
    summary: str
    reply: Schema
    body: Schema | None = None
    # `parameters` names the operation's entries in _PARAMETERS. Path parameters are added
    # automatically.
    parameters: tuple[str, ...] = ()
    # `creates` means that the operation answers 201, or 200 if the same request was already saved.
    creates: bool = False
    body_types: tuple[str, ...] = (_JSON,)
    reply_type: str = _JSON


def _parameter(place: str, name: str, schema: Schema, description: str) -> Schema:
    required = place == "path"
    return {
        "name": name,
        "in": place,
        "required": required,
        "description": description,
        "schema": schema,
    }


_LIMIT = {"type": "integer", "minimum": 1, "default": 50}
_KEEP = one_of(["keep"])
_PARAMETERS = {
    "drive_id": _parameter("path", "drive_id", UUID, "The drive's id."),
    "edit_id": _parameter("path", "edit_id", UUID, "The id of one of a drive's `disputes`."),
    "photo_id": _parameter("path", "photo_id", UUID, "The photo's id, which the sender chooses."),
    "code": _parameter("path", "code", TEXT, "The code on a tag, in any letter case."),
    "id_or_tag": _parameter("path", "id_or_tag", TEXT, "The drive's id, or the code on its tag."),
    "cursor": _parameter("query", "cursor", TEXT, "From the previous reply."),
    "limit": _parameter("query", "limit", _LIMIT, f"A page has at most {LARGEST_PAGE} items."),
    "site": _parameter("query", "site", TEXT, "Only this site."),
    "sites": _parameter("query", "site", list_of(TEXT), "Only these sites."),
    "q": _parameter("query", "q", TEXT, "Words to find in the name, site, tag, belt or asset."),
    "state": _parameter("query", "state", one_of(STATES), "Only drives in this state."),
    "incomplete": _parameter("query", "incomplete", _KEEP, "Save a drive that has no targets."),
    "on_tag_clash": _parameter(
        "query", "on_tag_clash", _KEEP, "If the tag is in use, save the drive with a new tag."
    ),
    "event": _parameter("query", "event", UUID, "The record that the photo belongs to, if any."),
    "at": _parameter("query", "at", TIME, "When the photo first arrived, if it is sent again."),
}

# Each API operation is keyed by its Flask endpoint name.
_OPERATIONS = {
    "openapi.description": Operation("Get this description", {"type": "object"}),
    "api.calculate": Operation(
        "Calculate a drive's targets without saving it", named("Targets"), named("DriveFields")
    ),
    "api.register": Operation(
        "Register a drive",
        named("Drive"),
        named("NewDrive"),
        ("incomplete", "on_tag_clash"),
        creates=True,
    ),
    "api.list_drives": Operation(
        "List drives", page_of(named("Drive")), parameters=("site", "q", "state", *_PAGING)
    ),
    "api.get_drive": Operation("Get a drive", named("Drive")),
    "api.get_tag": Operation("Get the drive that a tag is on", named("Drive")),
    "api.revise": Operation(
        "Change a drive. Null clears a field", named("Drive"), named("DriveChange"), ("incomplete",)
    ),
    "api.add_edit": Operation(
        "Merge a change with those that others made in the meantime",
        object_of({"id": UUID, "drive": named("Drive")}),
        named("Edit"),
        creates=True,
    ),
    "api.settle_dispute": Operation(
        "Apply a disputed edit's values, or keep the drive as it is",
        named("Drive"),
        object_of({"apply": BOOLEAN}),
    ),
    "api.list_revisions": Operation(
        "List a drive's revisions, newest first", page_of(named("Revision"))
    ),
    "api.add_event": Operation(
        "Add a record of work on a drive", named("Record"), named("NewRecord"), creates=True
    ),
    "api.list_events": Operation(
        "List a drive's records, newest first", page_of(named("Record")), parameters=_PAGING
    ),
    "api.add_photo": Operation(
        "Add a photo to a drive or to one of its records",
        object_of({"id": UUID}),
        body={},
        parameters=("event", "at"),
        creates=True,
        body_types=_PHOTO_TYPES,
    ),
    "api.get_photo": Operation("Get a photo", {}, reply_type="image/jpeg"),
    "api.due": Operation(
        "List open reminders, most urgent first",
        page_of(named("DueReminder")),
        parameters=("site", *_PAGING),
    ),
    "api.sites": Operation("List the sites", page_of(TEXT)),
    "batches.batch": Operation(
        "Save many drives, edits and records. Each gets its own status",
        page_of(named("BatchResult")),
        named("Batch"),
    ),
    "batches.renew_snapshots": Operation(
        "Recover what a restore lost from a phone's snapshots, and get new snapshots",
        page_of(named("SnapshotResult")),
        named("Snapshots"),
    ),
    "sync.who": Operation(
        "Get the current user, and the CSRF token of a session", named("Session")
    ),
    "sync.logout": Operation("End the session", object_of({"ok": BOOLEAN})),
    "sync.changed": Operation(
        "Get the drives that have changed, for a phone's copy of the fleet",
        named("Changes"),
        parameters=("cursor", "sites"),
    ),
    "sync.one_drive": Operation("Get a phone's copy of one drive", named("PhoneCopy")),
}
_ERRORS = {
    401: "The token or session is missing or no longer valid.",
    403: "The role is too low, or a session's request lacks its CSRF token.",
    404: "There is no such drive, tag, record or photo.",
    408: "The body stalled or was cut short. Send the request again.",
    409: "It conflicts with what is already saved.",
    411: "The request has no Content-Length.",
    413: "The body is too large.",
    422: "The input is not valid. `fields` gives the cause for each field.",
    503: "The server's disk is full or failing. Send the request again later.",
}
_SECURITY_SCHEMES = {
    "token": {
        "type": "http",
        "scheme": "bearer",
        "description": "From `beltcheck token create NAME --role ROLE`, or from the People page.",
    }
}


def _error_statuses(operation: Operation, role: str, has_id: bool) -> list[int]:
    statuses = [503]
    if role != "anyone":
        statuses += [401, 403]
    if has_id:
        statuses += [404]
    if operation.parameters:
        statuses += [422]
    if operation.body is not None:
        statuses += [408, 409, 411, 413, 422]
    return sorted(set(statuses))


def _reply(description: str, schema: Schema, media_type: str = _JSON) -> Schema:
    return {"description": description, "content": {media_type: {"schema": schema}}}


def _describe(endpoint: str, in_path: list[str]) -> Schema:
    operation = _OPERATIONS[endpoint]
    role = vars(current_app.view_functions[endpoint])["rule"].role
    successes = {200: "Already saved.", 201: "Saved."} if operation.creates else {200: "Done."}
    responses = {
        str(status): _reply(words, operation.reply, operation.reply_type)
        for status, words in successes.items()
    }
    for status in _error_statuses(operation, role, has_id=bool(in_path)):
        responses[str(status)] = {"$ref": f"#/components/responses/{status}"}
    described = {
        "operationId": endpoint.replace(".", "_"),
        "summary": operation.summary,
        "security": [] if role == "anyone" else [{"token": [role]}],
        "parameters": [_PARAMETERS[name] for name in (*in_path, *operation.parameters)],
        "responses": responses,
    }
    if operation.body is not None:
        content = {media_type: {"schema": operation.body} for media_type in operation.body_types}
        described["requestBody"] = {"required": True, "content": content}
    return described


def _paths() -> dict[str, Schema]:
    paths: dict[str, dict[str, Any]] = {}
    for route in current_app.url_map.iter_rules():
        if route.endpoint in _OPERATIONS:
            path = re.sub(r"<(\w+)>", r"{\1}", route.rule.removeprefix(PREFIX))
            (method,) = set(route.methods or ()) - {"HEAD", "OPTIONS"}
            in_path = re.findall(r"<(\w+)>", route.rule)
            paths.setdefault(path, {})[method.lower()] = _describe(route.endpoint, in_path)
    return paths


@routes.get("/openapi.json")
@allow("anyone")
def description() -> Response:
    errors = {str(status): _reply(words, named("Error")) for status, words in _ERRORS.items()}
    return as_json(
        {
            "openapi": "3.1.0",
            "info": {
                "title": "Beltcheck",
                "version": __version__,
                "description": (
                    "V-belt drives, their tension targets and their service records."
                    " An unknown field of a drive or a record is refused, and so is a number"
                    " outside its range. Later releases may add fields, codes and kinds."
                ),
            },
            "servers": [{"url": request.script_root + PREFIX}],
            "paths": _paths(),
            "components": {
                "schemas": schemas.components(),
                "responses": errors,
                "securitySchemes": _SECURITY_SCHEMES,
            },
        }
    )
