"""Parses what people type: numbers with units, belt and sheave markings, and a drive's fields."""
