"""Sends reminders to people by email, chat or text message."""
