"""Provides fixed times for the message tests."""

from datetime import UTC, datetime, timedelta

from maintenance.store import settings
from maintenance.store.values import now

EVENING = datetime(2026, 3, 2, 1, tzinfo=UTC)  # 19:00 on 1 March in Chicago, the fleet's zone


def at(hours):
    return EVENING + timedelta(hours=hours)


def not_morning(db):
    """Set the fleet's time zone to one where it is now 18:00, so that no digest is due."""
    behind = (now().hour - 18 + 12) % 24 - 12
    settings.save(db, {"time_zone": f"Etc/GMT{behind:+}"})
