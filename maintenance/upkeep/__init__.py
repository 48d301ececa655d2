"""Upkeep under API Spec 1B C.3, derived from a history. No web or database."""
