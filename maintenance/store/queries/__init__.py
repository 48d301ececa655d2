"""Read-only queries across many drives: searches, what is due, and trends."""
