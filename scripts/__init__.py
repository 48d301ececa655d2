"""Setting up a checkout. None of this is in the wheel."""
