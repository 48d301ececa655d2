"""Saving and reading what people enter: drives, their records, photos, tags and sites."""
