"""Scripts that set up and test a checkout. They are not included in the wheel."""
