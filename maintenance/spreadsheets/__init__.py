"""Imports drives and records from spreadsheets, and exports them."""
