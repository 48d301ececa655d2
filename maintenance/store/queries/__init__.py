"""Read-only questions across many drives: searches, what is due, and trends."""
