"""Scores the estimators of `static/js/pluck` on made-up video, and on sound."""
