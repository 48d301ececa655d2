"""Recovers from phones the data that a restore lost, in whatever order the phones reconnect."""
