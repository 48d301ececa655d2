"""Beltcheck: V-belt tension targets, reminders and service records."""
