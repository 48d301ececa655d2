"""People, their roles, and the secrets that they sign in with."""
