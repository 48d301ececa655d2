"""Scores the frequency estimators in `static/js/pluck` on simulated video and on sound."""
