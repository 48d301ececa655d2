"""The JSON Schemas of the API's bodies, built from the tables and classes that read and write them.

A field that is added to `fields.json`, `Targets` or `Content` appears here without further work.
"""

from collections.abc import Iterable
from dataclasses import is_dataclass
from types import NoneType, UnionType
from typing import Any, Literal, get_args, get_origin, get_type_hints

from ...belts import Targets
from ...belts.parsing.fields import RULES, choices_for
from ...belts.parsing.readings import MEASURES
from ...belts.tension.targets import DIMENSIONS
from ...belts.units import unit_name
from ...store.accounts.people import ROLES
from ...store.fleet.drives import LONGEST_NAME
from ...upkeep.checklist import FLAGS, ITEMS, KINDS, REMINDERS
from ...upkeep.history import STATUSES
from ...upkeep.plucked import SENSORS, SIDES, USES
from ...upkeep.record import Content
from ...upkeep.record_input import LONGEST_TEXT, RECORDABLE, fields_of
from .batches import ENTRY_TYPES, MOST_ENTRIES, MOST_SNAPSHOTS
from .json_bodies import NOT_SHOWN

Schema = dict[str, Any]
_JSON_TYPES = {str: "string", int: "integer", float: "number", bool: "boolean"}

TEXT: Schema = {"type": "string"}
INTEGER: Schema = {"type": "integer"}
BOOLEAN: Schema = {"type": "boolean"}
UUID: Schema = {"type": "string", "format": "uuid"}
TIME: Schema = {"type": "string", "format": "date-time"}
_ABOUT_FIELDS = (
    "Targets need `belt`, `belts`, `driver`, `driven`, `rpm`, and `center` unless the marking has a"
    " length. They also need the load, in one of four ways: `design_power`; `power` with `service`;"
    " `peak_torque` or `pumping_unit` with `spm`; or `flow` with `pressure`."
)
_ABOUT_TARGETS = (
    "Push the middle of the span by `deflection`. The gauge should read from `gauge_min` to"
    " `gauge_max`, or up to `gauge_new` on new belts. `p_min` and `p_max` are for one belt or rib."
)
_NUMBER: Schema = {"type": "number"}
_NUMBER_OR_TEXT: Schema = {"type": ["number", "string"]}


def named(name: str) -> Schema:
    """A reference to one of the schemas in `components`."""
    return {"$ref": f"#/components/schemas/{name}"}


def one_of(choices: Iterable[str]) -> Schema:
    return {"type": "string", "enum": list(choices)}


def list_of(item: Schema) -> Schema:
    return {"type": "array", "items": item}


def _or_null(schema: Schema) -> Schema:
    return {"anyOf": [schema, {"type": "null"}]}


def _map_of(value: Schema) -> Schema:
    return {"type": "object", "additionalProperties": value}


def _about(schema: Schema, description: str) -> Schema:
    return schema | {"description": description}


def object_of(required: dict[str, Schema], optional: dict[str, Schema] | None = None) -> Schema:
    properties = required | (optional or {})
    return {"type": "object", "properties": properties, "required": list(required)}


def page_of(item: Schema) -> Schema:
    cursor = _about(_or_null(TEXT), "Send it as `cursor` for the next page. Null on the last page.")
    return object_of({"items": list_of(item), "next": cursor})


def _of_annotation(annotation: Any) -> Schema:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Literal:
        return one_of(arguments)
    if origin is tuple:
        return list_of(_of_annotation(arguments[0]))
    if origin is UnionType and arguments[1:] == (NoneType,):
        return _or_null(_of_annotation(arguments[0]))
    if is_dataclass(annotation):
        return object_of(_attributes_of(annotation))
    return {"type": _JSON_TYPES[annotation]}


def _attributes_of(dataclass: Any, leave_out: Iterable[str] = ()) -> dict[str, Schema]:
    annotations = get_type_hints(dataclass)
    return {
        name: _of_annotation(annotation)
        for name, annotation in annotations.items()
        if name not in leave_out
    }


def _drive_field(name: str, *, in_request: bool) -> Schema:
    """A request may give a number as text with its unit, and null for a field that is not set."""
    rule = RULES[name]
    description = rule["label"]
    if "text" in rule:
        schema = TEXT | {"maxLength": rule["text"]}
    elif "flag" in rule:
        schema = BOOLEAN
    elif "choices" in rule:
        schema = one_of(choices_for(name))
        meanings = (f"`{key}` ({label})" for key, label in choices_for(name).items())
        description += f": {', '.join(meanings)}"
    else:
        schema = _NUMBER_OR_TEXT if in_request else _NUMBER
    if "range" in rule:
        low, high = rule["range"]
        us_unit, si_unit = (unit_name(rule["dimension"], units) for units in ("us", "si"))
        description += f", from {low} to {high} {us_unit}".rstrip()
        if si_unit != us_unit:
            description += f". A bare number is in {si_unit} if `units` is `si`"
    return _about(_or_null(schema) if in_request else schema, f"{description}.")


def _drive_fields(*, in_request: bool) -> dict[str, Schema]:
    return {name: _drive_field(name, in_request=in_request) for name in RULES}


def _drive_requests() -> dict[str, Schema]:
    fields = _drive_fields(in_request=True)
    name = TEXT | {"minLength": 1, "maxLength": LONGEST_NAME}
    site = _or_null(TEXT | {"maxLength": LONGEST_NAME})
    values = fields | {"name": name, "site": site}
    example = {"belt": "C162", "belts": 6, "driver": 10, "driven": 30, "center": 50}
    example |= {"rpm": 1750, "design_power": 125}
    first_values = {
        "id": _about(UUID, "Your own id for the drive, which makes the request safe to repeat."),
        "site": site,
        "tag": _about(_or_null(TEXT), "A blank tag's code. Without one, a new tag is made."),
        "status": one_of(STATUSES),
        "registered_at": TIME,
    }
    change = {
        "revision": _about(INTEGER, "The revision that you saw. If it is not the latest: 409."),
        "tag": _about(_or_null(TEXT), "A blank tag's code, or `new` to make a tag."),
    }
    edit = {
        "before": _about(named("DriveValues"), "The drive as you saw it."),
        "after": _about(named("DriveValues"), "The drive as you left it."),
        "tag": _about(_or_null(TEXT), "A blank tag's code."),
    }
    return {
        "DriveFields": _about(object_of({}, fields), _ABOUT_FIELDS) | {"examples": [example]},
        "DriveValues": object_of({}, values),
        "NewDrive": _about(object_of({"name": name}, first_values | fields), _ABOUT_FIELDS)
        | {"examples": [{"name": "Mud pump 1", "site": "Rig 7", **example}]},
        "DriveChange": object_of({}, values | change) | {"examples": [{"center": "50 1/2"}]},
        "Edit": object_of({"id": UUID}, edit),
    }


def _drive_replies() -> dict[str, Schema]:
    fields = _drive_fields(in_request=False)
    targets = _attributes_of(Targets)
    for dimension, names_of_figures in DIMENSIONS.items():
        unit = f"In {unit_name(dimension, 'us')}, or {unit_name(dimension, 'si')} for `si`."
        targets |= {name: _about(targets[name], unit) for name in names_of_figures}
    math = {"working": targets.pop("working")}
    reminder = {
        "kind": one_of(REMINDERS),
        "due_at": TIME,
        "urgency": _about(INTEGER, "0 is the most urgent."),
        "detail": TEXT,
        "item": _about(TEXT, "The inspection item of a defect. Otherwise it is empty."),
        "hour_meter": _or_null(_NUMBER),
    }
    names = {"name": TEXT, "site": TEXT, "tag": TEXT}
    dispute = {"id": UUID, "by": TEXT, "values": named("DriveValues"), "lines": list_of(TEXT)}
    drive = {
        "id": UUID,
        **names,
        "status": one_of(STATUSES),
        "revision": INTEGER,
        "registered_at": TIME,
        "label_out_of_date": BOOLEAN,
        "targets": named("Targets"),
        "needs": _about(list_of(one_of(RULES)), "The fields that it lacks for its targets."),
        "disputes": list_of(object_of(dispute)),
        "reminders": list_of(object_of(reminder)),
    }
    revision = {
        "number": INTEGER,
        "at": TIME,
        "by": TEXT,
        "changes": list_of(TEXT),
        "fields": object_of({}, fields),
        "targets": named("Targets"),
    }
    return {
        "Targets": _about(object_of(targets, math), _ABOUT_TARGETS),
        "Drive": object_of(drive, fields),
        "Revision": object_of(revision),
        "DueReminder": object_of({"drive_id": UUID, **names, **reminder, "overdue": BOOLEAN}),
    }


def _new_record_of(kind: str) -> Schema:
    readings = list_of(_NUMBER_OR_TEXT)
    in_units = "Give one reading for each belt measured. A bare force is in lbf, or N for `si`."
    every_field = {
        "id": _about(UUID, "Your own id for the record, which makes the request safe to repeat."),
        "at": _about(TIME, "When the work was done. The default is now."),
        "revision": _about(INTEGER, "The revision of the drive to judge the readings by."),
        "edit": _about(UUID, "An edit whose `after` the readings are judged by."),
        "units": one_of(choices_for("units")),
        "hour_meter": _NUMBER_OR_TEXT,
        "found": _about(readings, f"Before any adjustment. {in_units}"),
        "left": _about(readings, f"After adjusting or installing the belts. {in_units}"),
        "measure": one_of(MEASURES),
        "slack_length": _NUMBER_OR_TEXT,
        "plucked": named("Plucked"),
        "matched": BOOLEAN,
        "failed": list_of(one_of(ITEMS)),
        "passed": list_of(one_of(ITEMS)),
        "voids": _about(TEXT, "A record's id, or its first eight characters."),
        **{name: TEXT | {"maxLength": longest} for name, longest in LONGEST_TEXT.items()},
    }
    fields = {name: every_field[name] for name in sorted(fields_of(kind) - {"kind"})}
    return object_of({"kind": one_of([kind])}, fields) | {"title": KINDS[kind]}


def _records() -> dict[str, Schema]:
    pluck = object_of(
        {"hz": _NUMBER, "sensor": one_of(SENSORS)},
        {"use": one_of(USES), "ratio": _NUMBER, "basis": TEXT},
    )
    record = _attributes_of(Content, leave_out=(*NOT_SHOWN, "plucked")) | {
        "id": UUID,
        "drive_id": UUID,
        "kind": one_of(KINDS),
        "at": _about(TIME, "When the sender said that the work was done."),
        "counted_at": _about(TIME, "The same, unless the sender's clock was wrong."),
        "received_at": TIME,
        "by": TEXT,
        "revision": INTEGER,
        "measure": _or_null(one_of(MEASURES)),
        "plucked": _or_null(named("Plucked")),
        "flags": list_of(one_of(FLAGS)),
        "voids": _or_null(UUID),
        "voided": _or_null(object_of({"at": TIME, "by": TEXT, "reason": TEXT})),
        "photos": list_of(UUID),
        "targets": named("Targets"),
    }
    return {
        "Plucked": object_of({}, dict.fromkeys(SIDES, pluck)),
        "NewRecord": {
            "oneOf": [_new_record_of(kind) for kind in RECORDABLE],
            "examples": [{"kind": "check", "found": [14.5], "left": [19]}],
        },
        "Record": object_of(record),
    }


def _sync() -> dict[str, Schema]:
    any_object = {"type": "object"}
    user = {
        "id": _or_null(UUID),
        "name": TEXT,
        "role": one_of(ROLES),
        "session": INTEGER,
        "fleet": TEXT,
        "epoch": TEXT,
        "demo": BOOLEAN,
        "units": one_of(choices_for("units")),
        "interval_days": INTEGER,
    }
    changes = {
        "drives": list_of(named("PhoneCopy")),
        "gone": _about(list_of(UUID), "Changed drives that are not at the sites asked for."),
        "cursor": TEXT,
        "more": BOOLEAN,
        "reset": _about(BOOLEAN, "Drop what you hold: the cursor was not from this database."),
        "renamed_sites": _about(_map_of(TEXT), "Each site's new name, by its old name."),
        "empty_sites": list_of(TEXT),
        "me": named("User"),
    }
    entry = object_of(
        {"type": one_of(ENTRY_TYPES), "id": UUID},
        {
            "drive_id": _about(UUID, "Required unless the entry is a drive."),
            "body": _about(any_object, "What the entry's own route takes."),
            "after": _about(UUID, "An earlier entry that this one depends on."),
            "made_by": object_of({}, {"id": _or_null(UUID), "name": TEXT}),
            "seen": _about(any_object, "The drive as the phone showed it. Phones send this."),
            "edited": _about(named("DriveValues"), "The `after` of an edit that is not sent yet."),
        },
    )
    refusal = {"error": TEXT, "fields": _map_of(TEXT)}
    recovered = {"put_back": _about(_map_of(INTEGER), "How many of each thing were recovered.")}
    snapshot = {"spare": _about(_or_null(TEXT), "A recovery snapshot, signed by the server.")}
    held = object_of({"id": UUID}, snapshot | {"sent": list_of(UUID)})
    lacks = {"lacks": _about(list_of(UUID), "The ids in `sent` that the server does not have.")}
    return {
        "User": object_of(user),
        "PhoneCopy": _about(any_object, "A drive and its history, in the field app's own form."),
        "Changes": object_of(changes),
        "Batch": object_of({"entries": list_of(entry) | {"maxItems": MOST_ENTRIES}}),
        "BatchResult": object_of({"id": TEXT, "status": INTEGER}, refusal | recovered),
        "Snapshots": object_of({"drives": list_of(held) | {"maxItems": MOST_SNAPSHOTS}}),
        "SnapshotResult": object_of(
            {"id": TEXT}, {"status": INTEGER} | refusal | recovered | snapshot | lacks
        ),
        "Session": object_of({"me": named("User"), "csrf_token": _or_null(TEXT)}),
    }


def components() -> dict[str, Schema]:
    error = object_of(
        {"error": TEXT},
        {
            "fields": _about(_map_of(TEXT), "The cause, by the name of each field at fault."),
            "ended": _about(BOOLEAN, "With 401: the session was ended on purpose."),
            "revoked": _about(BOOLEAN, "With 401: an admin revoked this phone."),
        },
    )
    return _drive_requests() | _drive_replies() | _records() | _sync() | {"Error": error}
