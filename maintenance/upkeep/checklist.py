"""The C.3 inspection, and the names of what can be recorded. The browser reads the same file."""

import json
from importlib.resources import files
from typing import Any

CHECKLIST: dict[str, Any] = json.loads(
    files(__name__.rpartition(".")[0]).joinpath("checklist.json").read_bytes()
)
ITEMS: dict[str, dict[str, Any]] = CHECKLIST["items"]
KINDS: dict[str, str] = CHECKLIST["kinds"]
REASONS: dict[str, str] = CHECKLIST["reasons"]
REMINDERS: dict[str, str] = CHECKLIST["reminders"]
FLAGS: dict[str, str] = CHECKLIST["flags"]
CURED_BY_NEW_BELTS = [key for key, item in ITEMS.items() if item.get("new_belts")]
UNSPECIFIED_FAULT = "overall"  # of an imported inspection that failed, and names no item


def items_cleared(kind: str, failed: tuple[str, ...], passed: tuple[str, ...]) -> tuple[str, ...]:
    """The defects that a record closes. Imported work closes some without naming them."""
    implied = {"install": CURED_BY_NEW_BELTS, "inspection": [UNSPECIFIED_FAULT]}.get(kind, ())
    return passed or tuple(item for item in implied if item not in failed)
