"""Saves and undoes imports a few drives at a time, so that phones can keep saving meanwhile.

Every file is first imported into a scratch database (`trial_run`). The resulting changes are copied
to a holding table, marked as accepted in one short commit, and then written to the drives
(`saving`). Each written row carries the import's id, and `undoing` removes only those rows. All
state is in the database, so any process can `finish` what another began.
"""
