"""Test models of a server and its phones, which use only the HTTP API and the command line.

The phones store what the field app stores, and sync in the same order. The real app is tested in
tests/browser.
"""

import copy
import io
import sqlite3
import uuid
from contextlib import closing, redirect_stderr, redirect_stdout
from dataclasses import dataclass, field
from datetime import UTC, datetime

from maintenance.cli import main
from maintenance.web.factory import create_app


def command(*words):
    """Runs a CLI command, and returns its exit code and everything that it printed."""
    printed = io.StringIO()
    with redirect_stdout(printed), redirect_stderr(printed):
        return main([str(word) for word in words]), printed.getvalue()


class Site:
    """A running server."""

    def __init__(self, folder, tokens=None):
        self.folder, self.tokens = folder, {} if tokens is None else tokens
        self.app = create_app(folder, "https://belts.example")

    def run(self, *words):
        code, printed = command(*words, "--data", self.folder)
        assert code == 0, printed
        return printed

    def add_user(self, name, role="mechanic"):
        self.tokens[name] = self.run("token", "create", name, "--role", role).strip()

    def call(self, path, body=None, by="Office", method=None):
        reply = self.app.test_client().open(
            path if path.startswith("/api") else f"/api/v1{path}",
            method=method or ("GET" if body is None else "POST"),
            json=body,
            headers={"Authorization": f"Bearer {self.tokens[by]}"},
        )
        assert reply.status_code < 300, reply.text
        return reply.json

    def office(self, path, form=None):
        return self.app.test_client().open(
            path,
            method="GET" if form is None else "POST",
            data=form,
            headers={"Authorization": f"Bearer {self.tokens['Office']}"},
        )

    def load(self, subject, *lines):
        file = self.folder.parent / f"{uuid.uuid4()}.csv"
        file.write_text("\n".join(lines), "utf-8")
        return self.run("import", subject, file)

    def drives(self):
        return self.call("/drives?limit=500")["items"]

    def records(self, drive_id):
        return self.call(f"/drives/{drive_id}/events?limit=500")["items"]

    def revisions(self, drive_id):
        return self.call(f"/drives/{drive_id}/revisions")["items"][::-1]

    def back_up(self):
        self.run("backup", file := self.folder.parent / f"{uuid.uuid4()}.db")
        return file

    def restored(self, backup):
        """Returns a new server restored from the backup."""
        folder = self.folder.parent / str(uuid.uuid4())
        assert command("restore", backup, "--data", folder)[0] == 0
        return Site(folder, self.tokens)

    def twin(self):
        """Returns a new server with an exact copy of this one's database."""
        (folder := self.folder.parent / str(uuid.uuid4())).mkdir()
        with (
            closing(sqlite3.connect(self.folder / "beltcheck.db")) as source,
            closing(sqlite3.connect(folder / "beltcheck.db")) as target,
        ):
            source.backup(target)
        return Site(folder, self.tokens)


@dataclass
class Phone:
    name: str
    cursor: str = ""
    epoch: str = ""
    copies: dict = field(default_factory=dict)
    outbox: list = field(default_factory=list)
    sent: list = field(default_factory=list)  # entries are kept until a snapshot holds them
    snapshots: dict = field(default_factory=dict)
    acknowledged: list = field(default_factory=list)

    def clone(self):
        return copy.deepcopy(self)

    def _queue(self, kind, drive_id, body, **more):
        entry = {"id": str(uuid.uuid4()), "type": kind, "drive_id": drive_id, "body": body, **more}
        if held := self.copies.get(drive_id):
            latest = held["revisions"][-1]
            entry["seen"] = {
                "at": latest["at"],
                "by": latest["by"],
                "proof": held.get("proof"),
                "values": {"name": held["name"], "site": held.get("site", ""), **held["fields"]},
                "tag": held["tag"],
                "status": held["first_status"],
                "registered_at": held["registered_at"],
            }
        self.outbox.append(entry)
        return entry["id"]

    def _unsent_edit(self, drive_id):
        edits = [e for e in self.outbox if e["drive_id"] == drive_id and "after" in e["body"]]
        return edits[-1] if edits else None

    def values_of(self, drive_id):
        if edit := self._unsent_edit(drive_id):
            return edit["body"]["after"]
        held = self.copies[drive_id]
        return {"name": held["name"], "site": held.get("site", ""), **held["fields"]}

    def register(self, **fields):
        drive_id, at = str(uuid.uuid4()), datetime.now(UTC).isoformat()
        self._queue("drive", drive_id, fields | {"registered_at": at}, id=drive_id)
        return drive_id

    def record(self, drive_id, kind="check", **content):
        body = {"kind": kind, "at": datetime.now(UTC).isoformat(), **content}
        body["revision"] = self.copies[drive_id]["revision"]
        if (edit := self._unsent_edit(drive_id)) and content.keys() & {"found", "left"}:
            return self._queue("event", drive_id, body | {"edit": edit["id"]}, after=edit["id"])
        return self._queue("event", drive_id, body)

    def edit(self, drive_id, **changes):
        before = self.values_of(drive_id)
        return self._queue("edit", drive_id, {"before": before, "after": before | changes})

    def retag(self, drive_id, code):
        return self._queue("edit", drive_id, {"tag": code})

    def push(self, site):
        answers = site.call("/batch", {"entries": self.outbox}, self.name)["items"]
        taken = {answer["id"] for answer in answers if answer["status"] < 300}
        self.sent += [entry for entry in self.outbox if entry["id"] in taken]
        self.acknowledged += [entry for entry in self.outbox if entry["id"] in taken]
        self.outbox = [entry for entry in self.outbox if entry["id"] not in taken]

    def pull(self, site):
        page = site.call(f"/sync?cursor={self.cursor}", by=self.name)
        assert not page["more"]
        self.copies = ({} if page["reset"] else self.copies) | {d["id"]: d for d in page["drives"]}
        self.cursor, self.epoch = page["cursor"], page["me"]["epoch"]

    def renew(self, site):
        held = [
            {
                "id": drive_id,
                "spare": self.snapshots.get(drive_id),
                "sent": [entry["id"] for entry in self.sent if entry["drive_id"] == drive_id],
            }
            for drive_id in dict.fromkeys([*self.snapshots, *(e["drive_id"] for e in self.sent)])
        ]
        lacking = set()
        for answer in site.call("/spares", {"drives": held}, self.name)["items"]:
            assert "error" not in answer, answer
            self.snapshots[answer["id"]] = answer["spare"]
            lacking.update(answer["lacks"])
        self.outbox = [entry for entry in self.sent if entry["id"] in lacking] + self.outbox
        self.sent = []

    def sync(self, site):
        if self.outbox and site.call("/me", by=self.name)["me"]["epoch"] != self.epoch:
            self.renew(site)
        for _ in range(2):  # the app makes a second pass only if the first finds lost data
            self.push(site)
            self.pull(site)
            self.renew(site)
        return self


def state_of(site, drive_id):
    """Returns everything that the office can see of a drive, except the server's own times."""
    drive = site.call(f"/drives/{drive_id}")
    on_phone = site.call(f"/sync/drives/{drive_id}")
    own = ("id", "kind", "by", "revision", "flags", "warnings", "verdict_found", "verdict_left")
    records = site.records(drive_id)
    return {
        "revisions": [(each["by"], each["fields"]) for each in site.revisions(drive_id)],
        "fields": {name: drive[name] for name in drive.keys() - _NOT_COMPARED},
        "records": {
            record["id"]: {name: record[name] for name in own}
            | {"voided": record["voided"] and record["voided"]["by"]}
            for record in records
            if record["kind"] != "tag" and "imported" not in record["flags"]
        },
        "retaggings": [(r["by"], r["note"]) for r in records if r["kind"] == "tag"],
        "disputes": [(each["by"], each["values"]) for each in drive["disputes"]],
        "tags": (drive["tag"], sorted(on_phone.get("old_tags", [])), on_phone.get("clash")),
    }


# Reminders depend on imported records, which no phone holds, and a phone knows a registration's
# time only to the minute. The other keys are compared separately, or are not the drive's own data.
_NOT_COMPARED = {"reminders", "registered_at", "disputes", "tag", "label_out_of_date"}
