"""The SQLite file and everything in it. All SQL is in this package."""
