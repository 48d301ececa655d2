"""Beltcheck: V-belt tension targets, reminders and service records."""

__version__ = "1.1.0"
