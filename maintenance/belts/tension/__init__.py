"""The tension that a drive should have, by each method, and the verdict on a reading."""
