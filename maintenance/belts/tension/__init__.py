"""Calculates a drive's target tension by each method, and judges readings against it."""
