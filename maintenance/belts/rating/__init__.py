"""Calculates the load on a drive, the power its belts can carry, and the pull on its shafts."""
