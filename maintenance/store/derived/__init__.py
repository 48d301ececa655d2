"""Tables that are recalculated from the records on every save, to keep lists and trends fast."""
