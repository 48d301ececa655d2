"""Tables that are calculated from the records on every save, so that lists and trends are quick."""
