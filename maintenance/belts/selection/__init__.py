"""Searches stock sheaves and standard belts for `design`, `resheave` and `cures`."""
