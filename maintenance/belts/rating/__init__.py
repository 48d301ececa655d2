"""The load on a drive, the power that its belts can carry, and the pull on its shafts."""
