"""Storage in the SQLite database. All of the project's SQL is in this package."""
