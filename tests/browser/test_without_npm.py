"""Where npm could not be reached, the app runs unbundled and says that the scanner is missing."""

import shutil
import sys

import pytest

from maintenance.store.accounts import credentials
from scripts import environment
from tests.support import ROOT, Server


@pytest.mark.long
def test_the_app_works_offline_unbundled_and_says_what_is_missing(
    new_phone, folder, db, crew, tmp_path
):
    for name in ("maintenance", "templates", "static"):
        shutil.copytree(
            ROOT / name, tmp_path / "bare" / name, ignore=shutil.ignore_patterns("vendor")
        )
    token = credentials.issue_token(db, "script", "admin")
    command = (sys.executable, "-m", "maintenance.cli", "serve")
    with Server(folder, command=command, cwd=tmp_path / "bare", token=token) as server:
        assert "The QR scanner is missing" in server.banner
        drive, phone = server.register(), new_phone(server).sign_in_and_open_home("admin")
        phone.open("/settings")
        phone.sees("The QR scanner is missing")
        phone.open("/phone")
        phone.sees("Ready for offline use")
        phone.sees("The server is missing its scanner")
        assert phone.page.locator("link[rel=modulepreload]").count() > 100
    phone.start().check(drive, 12)


def test_a_checkout_tries_npm_again_at_each_start_until_it_succeeds(monkeypatch, tmp_path):
    attempts = []
    monkeypatch.setattr(environment, "ROOT", tmp_path)
    monkeypatch.setattr(environment, "VENV", tmp_path)
    monkeypatch.setattr(environment, "_install", lambda *words, **_: attempts.append(words))
    (tmp_path / "installed-app").touch()
    environment.retry_npm()
    environment.retry_npm()
    (tmp_path / ".tools").mkdir()
    (tmp_path / ".tools/fetched.json").touch()
    environment.retry_npm()
    assert len(attempts) == 2
