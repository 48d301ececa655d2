"""Unsent records in every released format are still sent, from a file or from IndexedDB."""

import json
import shutil

import pytest

from tests.forked import ForkedServer
from tests.support import FORMAT_1, FORMAT_2, worker_port

VERSION_1 = """(entries) => new Promise((done) => {
    const request = indexedDB.open("beltcheck", 1);
    request.onupgradeneeded = () => {
        const db = request.result;
        db.createObjectStore("state");
        db.createObjectStore("cards", {keyPath: "id"});
        db.createObjectStore("drives", {keyPath: "id"})
            .createIndex("tags", "tags", {multiEntry: true});
        const outbox = db.createObjectStore("outbox", {keyPath: "key", autoIncrement: true});
        outbox.createIndex("id", "id", {unique: true});
        const pictures = db.createObjectStore("pictures");
        for (const {jpeg, ...entry} of entries) {
            outbox.put(entry);
            const bytes = Uint8Array.from(atob(jpeg), (each) => each.charCodeAt(0));
            if (jpeg) pictures.put(bytes.buffer, entry.id);
        }
    };
    request.onsuccess = () => done(request.result.close());
})"""


@pytest.mark.parametrize("source", ["file", "database"])
def test_an_outbox_of_format_1_is_sent(new_phone, folder, run, source):
    folder.mkdir()
    shutil.copy(FORMAT_1 / "beltcheck.db", folder)
    token = run("token", "create", "script", "--role", "viewer")[1].strip()
    with ForkedServer(folder, token=token, port=worker_port()) as server:
        phone = new_phone(server)
        if source == "database":
            phone.open("/healthz")
            phone.page.evaluate(
                VERSION_1, json.loads((FORMAT_1 / "outbox.json").read_bytes())["entries"]
            )
        phone.sign_in().open("/phone")
        if source == "file":
            phone.page.get_by_label("Import unsent").set_input_files(FORMAT_1 / "outbox.json")
            phone.sees("4 records imported")
        phone.sync()
        (check,) = server.events(server.call("/tags/22222222")[1])
        assert check["by"] == "mechanic"
        assert check["verdict_found"] == "loose"
        assert check["left"] == [12]
        notes = [e for e in server.events(server.call("/tags/33333337")[1]) if e["kind"] == "note"]
        assert [(note["note"], len(note["photos"])) for note in notes] == [("Made-up note", 1)]


def test_a_file_of_format_2_is_sent(new_phone, folder, run):
    folder.mkdir()
    shutil.copy(FORMAT_2 / "beltcheck.db", folder)
    run("notify", "remove", 1)  # nothing listens at the fixture's destination
    token = run("token", "create", "script", "--role", "viewer")[1].strip()
    with ForkedServer(folder, token=token, port=worker_port()) as server:
        phone = new_phone(server).sign_in_and_open_home()
        phone.open("/phone")
        phone.page.get_by_label("Import unsent").set_input_files(FORMAT_2 / "outbox.json")
        phone.sees("5 records imported")
        phone.sync()
        check = server.events(server.call("/tags/22222222")[1])[0]
        assert check["verdict_found"] == "loose"
        assert check["revision"] == 2
        assert len(check["photos"]) == 1
        assert server.call("/tags/4444444D")[1]["name"] == "Made-up unit"


def test_summaries_stored_by_indexeddb_version_1_still_work_for_a_round(new_phone, server):
    for name in ("Pump 1", "Pump 2"):
        server.register(name)
    phone = new_phone(server).sign_in_and_open_home()
    as_version_1 = """await it.transact(["cards"], "readwrite", (cards) => {
        cards.getAll().onsuccess = ({target}) => target.result.forEach(
            ({id, name, site, tag, status, reminders, belt}) =>
                cards.put({id, name, site, tag, status, reminders, belt}));
    })"""
    phone.run("store/database.js", as_version_1)
    phone.open("/")
    phone.page.get_by_text("What to bring").tap()
    phone.sees("12 × C162, for 2 drives")
