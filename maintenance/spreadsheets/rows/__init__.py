"""Reading one row: its cells as values, and the drive that it is about."""
