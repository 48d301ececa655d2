import shutil
from functools import partial

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.phone import Phone

expect.set_options(timeout=15_000)


@pytest.fixture(scope="module")
def launch():
    chromium = next(
        filter(
            None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome", "chrome"))
        ),
        None,
    )
    if chromium is None:
        pytest.skip("Chromium is not on PATH")
    with sync_playwright() as playwright:
        yield partial(playwright.chromium.launch_persistent_context, executable_path=chromium)


@pytest.fixture
def new_phone(launch, tmp_path):
    phones = []

    def make(server, **options):
        phones.append(Phone(launch, tmp_path / f"phone-{len(phones)}", server.url))
        return phones[-1].start(**options)

    yield make
    for each in phones:
        each.close()
    assert [error for each in phones for error in each.errors] == []


@pytest.fixture
def drive(server):
    return server.register()


@pytest.fixture
def phone(new_phone, server, drive):
    """A mechanic's, signed in and ready for offline use, with one drive in the fleet."""
    return new_phone(server).sign_in().get_ready()
