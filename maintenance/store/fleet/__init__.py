"""Saves and reads what people enter: drives, their records, photos, tags and sites."""
