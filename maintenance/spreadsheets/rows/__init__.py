"""Reads one row: converts its cells to values, and finds the drive that it refers to."""
