"""Produces labels, PDF reports and charts, and formats records as text."""
