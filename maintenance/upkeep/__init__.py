"""Service records, and the maintenance that API Spec 1B C.3 derives from them.

This package uses neither the web framework nor the database.
"""
