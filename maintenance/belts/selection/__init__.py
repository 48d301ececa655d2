"""Searches stock sheaves and belts to design a drive, change its speed or fix an overload."""
