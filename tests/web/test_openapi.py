"""The OpenAPI description, checked against the app's routes and its real replies."""

import re
import uuid

import pytest
from jsonschema import Draft202012Validator
from openapi_spec_validator import OpenAPIV31SpecValidator

from maintenance import __version__
from maintenance.web.factory import create_app
from tests.support import ARAMID, BAND, SIX_BELTS, ago, jpeg

API = "/api/v1"


@pytest.fixture
def description(app):
    return app.test_client().get(f"{API}/openapi.json").json


def operations_in(description):
    return {(method, path) for path, item in description["paths"].items() for method in item}


def closed(value):
    """The same description, but no object may have a key that is not described."""
    if isinstance(value, list):
        return [closed(each) for each in value]
    if not isinstance(value, dict):
        return value
    strict = {"additionalProperties": False} if "properties" in value else {}
    return {key: closed(each) for key, each in value.items()} | strict


class CheckedClient:
    """Sends requests, and validates each reply and each accepted body against the description."""

    def __init__(self, client, description):
        self.client, self.description, self.succeeded = client, closed(description), set()

    def validate(self, value, schema):
        whole = schema | {"components": self.description["components"]}
        formats = Draft202012Validator.FORMAT_CHECKER
        Draft202012Validator(whole, format_checker=formats).validate(value)

    def __call__(self, method, path, status=200, json=None, data=None, query=None, **ids):
        operation = self.description["paths"][path][method]
        reply = self.client.open(
            API + path.format(**ids), method=method, json=json, data=data, query_string=query
        )
        assert reply.status_code == status, reply.text
        assert set(query or ()) <= {parameter["name"] for parameter in operation["parameters"]}
        described = operation["responses"][str(status)]
        if "$ref" in described:
            described = self.description["components"]["responses"][str(status)]
        self.validate(reply.json, described["content"][reply.mimetype]["schema"])
        if status < 300:
            self.succeeded.add((method, path))
            if json is not None:
                self.validate(
                    json, operation["requestBody"]["content"]["application/json"]["schema"]
                )
        return reply.json


def new_id():
    return str(uuid.uuid4())


def test_it_is_valid_openapi_3_1(description):
    OpenAPIV31SpecValidator(description).validate()
    assert description["info"]["version"] == __version__


def test_no_route_is_left_out(app, description):
    routes = {
        (method.lower(), re.sub(r"<(\w+)>", r"{\1}", rule.rule.removeprefix(API)))
        for rule in app.url_map.iter_rules()
        if rule.rule.startswith("/api/")
        for method in rule.methods - {"HEAD", "OPTIONS"}
    }
    assert operations_in(description) == routes


def test_its_server_address_follows_the_base_url(folder):
    app = create_app(folder, "https://example.com/belts")
    servers = app.test_client().get(f"/belts{API}/openapi.json").json["servers"]
    app.extensions["beltcheck"].pool.close()
    assert servers == [{"url": "/belts/api/v1"}]


def use_drives(call):
    """Register complete and incomplete drives, and change one until it has a dispute."""
    for fields in (SIX_BELTS, BAND, ARAMID, {"belt": "SPB2000", "belts": 3, "driver": "180 mm"}):
        sent = {"id": new_id(), "name": fields["belt"], "site": "North", **fields}
        call("post", "/drives", 201, sent, query={"incomplete": "keep"})
        call("post", "/drives", 200, sent, query={"incomplete": "keep"})
    before = {"name": "Pump 1", "site": "North", **SIX_BELTS}
    drive = call("post", "/drives", 201, before)
    at = {"drive_id": drive["id"]}
    call("patch", "/drives/{drive_id}", json={"rpm": 1760, "revision": 1, "notes": None}, **at)
    call("patch", "/drives/{drive_id}", 409, {"rpm": 1770, "revision": 1}, **at)
    edit = {"id": new_id(), "before": before, "after": before | {"rpm": 1740}}
    assert call("post", "/drives/{drive_id}/edits", 201, edit, **at)["drive"]["disputes"]
    call("post", "/disputes/{edit_id}", json={"apply": True}, edit_id=edit["id"])
    call("get", "/drives/{drive_id}/revisions", **at)
    call("get", "/tags/{code}", code=drive["tag"])
    return at


def use_records(call, at):
    pluck = {"hz": 20.5, "sensor": "camera", "use": "paired", "ratio": 1.06, "basis": "C162"}
    for record in (
        {"kind": "install", "left": [20], "make": "Made-up", "matched": True, "at": ago(days=9)},
        {"kind": "check", "found": ["40 N"], "left": [12], "plucked": {"left": pluck}},
        {"kind": "inspection", "failed": ["guard", "rims"], "passed": ["clean"]},
        {"kind": "repair", "passed": ["guard"]},
        {"kind": "hours", "hour_meter": 1200},
        {"kind": "note", "note": "Sent by mistake."},
    ):
        saved = call("post", "/drives/{drive_id}/events", 201, record, **at)
    void = {"kind": "void", "voids": saved["id"], "reason": "Wrong drive"}
    call("post", "/drives/{drive_id}/events", 201, void, **at)
    photo = {"photo_id": new_id(), **at}
    path = "/drives/{drive_id}/photos/{photo_id}"
    call("put", path, 201, data=jpeg(), query={"event": saved["id"]}, **photo)
    call("get", "/photos/{photo_id}", **photo)
    call("patch", "/drives/{drive_id}", json={"tag": "new"}, **at)
    assert len(call("get", "/drives/{drive_id}/events", **at)["items"]) == 8


def use_sync(call, at):
    entries = [
        {"type": "event", "id": new_id(), "body": {"kind": "check", "found": [found]}, **at}
        for found in (12, "a lot")
    ]
    results = call("post", "/batch", json={"entries": entries})["items"]
    assert [result["status"] for result in results] == [201, 422]
    held = [{"id": at["drive_id"], "sent": [new_id()]}, {"id": new_id()}]
    call("post", "/spares", json={"drives": held})
    call("get", "/sync", query={"site": "North"})
    call("get", "/sync/drives/{id_or_tag}", id_or_tag=at["drive_id"])
    call("get", "/me")
    call("post", "/logout")


def test_real_replies_of_every_route_match_it(api, description):
    call = CheckedClient(api, description)
    at = use_drives(call)
    use_records(call, at)
    use_sync(call, at)
    call("post", "/calc", json=SIX_BELTS | {"units": "us", "center": "1270 mm"})
    call("post", "/calc", 422, SIX_BELTS | {"driver": "wide"})
    call("get", "/drives/{drive_id}", **at)
    call("get", "/drives/{drive_id}", 404, drive_id=new_id())
    assert call("get", "/drives", query={"limit": 4, "state": "all"})["next"]
    assert call("get", "/due", query={"site": "North"})["items"]
    call("get", "/sites")
    call("get", "/openapi.json")
    assert call.succeeded == operations_in(description)


def test_refusals_of_access_match_it(app, visitor, description):
    CheckedClient(app.test_client(), description)("get", "/drives", 401)
    CheckedClient(visitor("viewer"), description)("post", "/drives", 403, {"name": "Pump 1"})


def test_its_examples_are_accepted(api, description):
    def example(name):
        return description["components"]["schemas"][name]["examples"][0]

    call = CheckedClient(api, description)
    call("post", "/calc", json=example("DriveFields"))
    at = {"drive_id": call("post", "/drives", 201, example("NewDrive"))["id"]}
    call("patch", "/drives/{drive_id}", json=example("DriveChange"), **at)
    call("post", "/drives/{drive_id}/events", 201, example("NewRecord"), **at)


def test_a_method_that_a_route_lacks_is_told_the_ones_that_it_has(api):
    reply = api.delete(f"{API}/drives")
    assert reply.status_code == 405
    assert set(reply.headers["Allow"].split(", ")) == {"GET", "HEAD", "OPTIONS", "POST"}


def test_a_missing_id_is_asked_for(api):
    reply = api.post(f"{API}/batch", json={"entries": [{"type": "drive"}]})
    assert reply.json["items"][0]["fields"] == {"id": "Give a UUID."}
