"""Any worker process can continue a web import, and its page shows its true state."""

import subprocess
import sys
import threading
from io import BytesIO

import pytest

from maintenance.store.imports import log
from maintenance.store.queries import drive_search
from maintenance.web.factory import create_app
from maintenance.web.office import import_jobs
from tests.support import ROOT

LIST = b"Name,Site,Belts\nFan 1,North,2\nFan 2,South,3\nFan 3,West,many\n"
# A worker that dies after it has written one drive of the import.
DIES_PART_WAY = """
import os, sys, time
from maintenance.store import database, schema
from maintenance.store.queries import drive_search
from maintenance.web.factory import create_app
db = schema.open_database(schema.data_folder())
database.SLICE = -1
time.sleep = lambda _: drive_search.sites(db) and os._exit(9)
client = create_app().test_client()
client.post(sys.argv[1], data={"confirm": "skip"}, headers={"Authorization": sys.argv[2]})
for thread in __import__("threading").enumerate()[1:]:
    thread.join()
"""


@pytest.fixture
def job(api, monkeypatch):
    """The URL of an import job that has been previewed."""
    monkeypatch.setattr(import_jobs, "WAIT_FOR_RESULT", 30)
    return api.post("/import", data={"file": (BytesIO(LIST), "fleet.csv")}).location


def test_a_second_worker_continues_an_upload(api, job, folder, db):
    other = create_app(folder).test_client()
    other.environ_base |= api.environ_base
    assert "2 to add" in other.get(job).text
    other.post(job, data={"confirm": "skip"})
    assert "2 added" in api.get(job).text
    assert "Fan 3,West,many" in api.get(f"{job}/skipped.csv").text
    assert drive_search.sites(db) == ["North", "South"]


def test_a_failure_before_it_is_accepted_imports_nothing(api, job, db, between_slices):
    between_slices.append(lambda: 1 / 0)
    api.post(job, data={"confirm": "skip"})
    assert "Nothing was imported" in api.get(job).text
    assert drive_search.sites(db) == []


def test_a_failure_after_it_is_accepted_says_so(api, job, db, between_slices):
    between_slices.append(lambda: log.latest(db) and 1 / 0)
    api.post(job, data={"confirm": "skip"})
    page = api.get(job).text
    assert "was accepted (2 added, 0 changed), but it stopped before all of it was saved" in page
    assert "nothing was imported" not in page.lower()
    between_slices.clear()
    api.post("/import/finish")
    assert "has since been finished: 2 added" in api.get(job).text
    assert drive_search.sites(db) == ["North", "South"]


def test_an_import_outlives_its_worker(api, job, db):
    token = api.environ_base["HTTP_AUTHORIZATION"]
    worker = subprocess.run([sys.executable, "-c", DIES_PART_WAY, job, token], cwd=ROOT, timeout=90)
    assert worker.returncode == 9
    assert drive_search.sites(db) == ["North"]
    assert "is only partly done" in api.get(job).text
    api.post("/import/finish")
    assert drive_search.sites(db) == ["North", "South"]


def test_a_long_import_shows_its_progress(api, monkeypatch):
    reached, carry_on = threading.Event(), threading.Event()

    def slow(db, path, by, options, progress):
        progress(250, 1000)
        reached.set()
        carry_on.wait(10)

    monkeypatch.setattr(import_jobs, "import_drives", slow)
    monkeypatch.setattr(import_jobs, "WAIT_FOR_RESULT", 0)
    job = api.post("/import", data={"file": (BytesIO(b"x"), "fleet.csv")}).location
    assert reached.wait(10)
    text = api.get(job).text
    carry_on.set()
    assert "25% of 1,000 rows" in text
