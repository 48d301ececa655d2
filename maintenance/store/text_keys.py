"""Normalizes names for comparing, searching and sorting."""

import re
import unicodedata


def folded(text: str) -> str:
    """Normalizes a name for comparison, ignoring case, spacing and how accents are encoded."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def searchable(text: str) -> str:
    """Removes case, hyphens and accents, so that C-210 finds C210 and Pena finds Peña."""
    parts = unicodedata.normalize("NFKD", folded(text))
    return "".join(part for part in parts if part != "-" and not unicodedata.combining(part))


def in_natural_order(text: str) -> str:
    """Returns a sort key that orders numbers by value and ignores punctuation.

    >>> in_natural_order("Well #2") == in_natural_order("well-02") < in_natural_order("Well 10")
    True
    """
    parts = re.findall(r"[0-9]+|[^\W0-9_]+", searchable(text.replace("-", " ")))
    return " ".join(part.zfill(15) if part[0] in "0123456789" else part for part in parts)
