import shutil

import pytest

from tests.recovery.model import Phone, Site
from tests.support import SIX_BELTS


@pytest.fixture
def site(folder, empty_fleet):
    shutil.copytree(empty_fleet, folder)
    started = Site(folder)
    started.add_user("Office", "admin")
    return started


@pytest.fixture
def phones(site):
    """Three phones, each with its own mechanic."""
    for name in ("Crew A", "Crew B", "Crew C"):
        site.add_user(name)
    return [Phone(name) for name in ("Crew A", "Crew B", "Crew C")]


@pytest.fixture
def pump(site, phones):
    """The id of a drive that every phone has synced."""
    drive = site.call("/drives", {"name": "Pump", "site": "North", **SIX_BELTS})
    for phone in phones:
        phone.sync(site)
    return drive["id"]
