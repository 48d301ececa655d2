"""Saving an import and undoing it, a few drives at a time, while phones go on saving.

A file of any size is tried out in a `trial_run`. What it did there is staged, accepted in one short
commit, and then written (`saving`). Each row that it writes carries its id, and `undoing` removes
only those. All of the state is in the database, so any process can `finish` what another began.
"""
