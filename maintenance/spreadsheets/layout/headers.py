"""Which fields a header may name, and in what unit. The names are in headers.json."""

import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import combinations
from pathlib import Path
from typing import Any

from ...belts.parsing.fields import RULES
from ...belts.parsing.quantities import plain, unit_in
from ...belts.parsing.readings import MEASURES
from ...belts.tables import table as constants

READINGS = ("found", "left")
NOTES = ("note", "notes")
# A row may have several columns of these, and each is read.
LISTS = ("status", "kind", "work", "unit", "belt_details")
_HEADERS = json.loads(Path(__file__).with_name("headers.json").read_bytes())
_IDLE_WORDS = _HEADERS["idle_words"].split()
_BRACKETED = re.compile(r"(.*?)[(\[]([^()\[\]]*)[)\]]\W*")
_DATABASE_PREFIX = "^(str|bol|int|dbl|dtm) |^as_(?!found|left)"  # as in strName and AS_SITEID
_LONGEST_UNIT = 15  # characters
_MOST_WORDS = 8  # of a header, among which a known name is looked for


@dataclass(frozen=True)
class KnownName:
    """One entry of headers.json, which explains the parts."""

    field: str
    pattern: re.Pattern[str]
    rank: int = 0
    is_short: bool = False
    beside: tuple[str, ...] = ()
    asked_if_beside: str = ""
    settled_by: str = ""


@dataclass(frozen=True)
class Column:
    index: int
    header: str
    field: str
    unit: str = ""  # for bare numbers
    known_as: KnownName | None = None  # None if someone chose its field

    @property
    def is_by_a_short_name(self) -> bool:
        return self.known_as is not None and self.known_as.is_short

    @property
    def is_over_the_rim(self) -> bool:
        return bool(re.search(r"(?i)(?<![a-z])(o\.?d|outside)(?![a-z])", self.header))


@lru_cache(maxsize=4096)
def words(header: str) -> tuple[str, ...]:
    """
    >>> words("MotorPulley_Dia (required)"), words("Belt #")
    (('motor', 'sheave', 'dia'), ('belt', 'no'))
    """
    bare = re.sub(rf"(?i)[(\[](?:{_HEADERS['idle_remarks']})[)\]]", "", header)
    spaced = re.sub("(?<=[a-z])(?=[A-Z][a-z]|[A-Z]{2})", " ", bare).lower()
    spaced = re.sub(r"(dia|diameter|size|sheave|pulley)[\s.]*(x|and|[&/×])\s*bore", r"\1", spaced)
    spaced = spaced.replace("p/n", "part no")
    spaced = re.sub(_DATABASE_PREFIX, "", spaced) if " " not in header else spaced
    return tuple(_HEADERS["same_words"].get(w, w) for w in re.findall(r"#|[^\W_]+", spaced))


def has_words(header: str, pattern: str) -> bool:
    return bool(re.search(rf"\b(?:{pattern})\b", " ".join(words(header))))


def _known_name(field: str, rank: int, entry: str | Mapping[str, Any]) -> KnownName:
    parts: Mapping[str, Any] = {"name": entry} if isinstance(entry, str) else entry
    pattern = re.compile((parts.get("name") or parts["short"]).replace(" ", ""))
    others = (parts.get("asked_if_beside", ""), parts.get("settled_by", ""))
    return KnownName(
        field, pattern, rank, "short" in parts, tuple(parts.get("beside", ())), *others
    )


@cache
def _known_names(subject: str) -> list[KnownName]:
    """Those in headers.json, and then each field's own name and label."""
    both, its_own = _HEADERS["names"]["both"], _HEADERS["names"][subject]
    listed = {field: both.get(field, []) + its_own.get(field, []) for field in both | its_own}
    names = [_known_name(f, *each) for f in listed for each in enumerate(listed[f])]
    for field, rule in RULES.items() if subject == "drives" else ():
        own = "|".join("".join(words(name)) for name in (field, rule["label"]))
        names.append(_known_name(field, 0, own))
    return names


@cache
def _any_name(subject: str) -> re.Pattern[str]:
    """One quick test for the many cells that are not headers."""
    return re.compile("|".join(known.pattern.pattern for known in _known_names(subject)))


def meanings(subject: str) -> dict[str, str]:
    """What a column may be chosen to hold, with its words."""
    labels = _HEADERS["labels"]["both"] | _HEADERS["labels"][subject]
    of_drives = {name: str(rule["label"]) for name, rule in RULES.items() if subject == "drives"}
    return {**labels, **of_drives}


def dimensions(field: str) -> tuple[str, ...]:
    if field in READINGS or field in ("target_min", "target_max", "target_new"):
        return tuple(MEASURES)
    if field == "hour_meter":
        return ("hours",)
    return (RULES[field]["dimension"],) if "dimension" in RULES.get(field, {}) else ()


def suits(field: str, unit: str) -> bool:
    return any(unit_in(dimension, unit) for dimension in dimensions(field))


@lru_cache(maxsize=4096)
def is_unit(text: str) -> bool:
    return len(text) <= _LONGEST_UNIT and any(
        unit_in(dimension, text) for dimension in constants("units")
    )


def header_in(cell: object) -> str:
    """Empty for a figure, and for a rule of dashes."""
    return plain(cell[:100]) if isinstance(cell, str) and re.search(r"#|[^\W_]", cell) else ""


def is_about_something_else(subject: str, header: str) -> bool:
    return has_words(header, "|".join(_HEADERS["other"]["both"] + _HEADERS["other"][subject]))


def is_a_group_heading(header: str) -> bool:
    """Whether it adds nothing to the headers below it, as "Drive data" does."""
    return bool(re.fullmatch(_HEADERS["group_headings"], " ".join(words(header))))


def _called(subject: str, name: tuple[str, ...]) -> Iterator[KnownName]:
    """A figure's header may have idle words, and a reading's a number: "As found 2", "Belt 3"."""
    whole = re.sub("num$", "no", re.sub("desc$", "description", "".join(name)))  # as in ITEMDESC
    lean = "".join(word for word in name if word not in _IDLE_WORDS)
    numbered = re.fullmatch(r"(?:belt(?:no)?[0-9]{1,2}(.*))|(.+?)(?:belt)?(?:no)?[0-9]{1,2}", whole)
    if not (numbered or _any_name(subject).fullmatch(whole) or _any_name(subject).fullmatch(lean)):
        return
    for known in _known_names(subject):
        spellings = [whole]
        if known.field == "belt" or dimensions(known.field):
            spellings.append(lean)
        if numbered and known.field in READINGS:
            spellings.append(numbered[1] or numbered[2] or "found")
        if any(map(known.pattern.fullmatch, spellings)):
            yield known


def _names_and_units(header: str) -> list[tuple[str, str]]:
    """Each way to part it into a name and a unit, with brackets first."""
    gaps = re.finditer(r'^|[\s_,/-]+|(?<=[a-z])(?=[A-Z"])', header)
    splits = [
        (header[: gap.start()], header[gap.end() :].replace("_", " ").strip(" :*")) for gap in gaps
    ]
    first, _, rest = header.partition(" ")
    if len(first) > 1:  # as in "Lbs before"
        splits.append((rest, first))
    if bracketed := _BRACKETED.fullmatch(header):
        splits.insert(0, (bracketed[1], bracketed[2].strip()))
    return [(name, unit) for name, unit in splits if is_unit(unit)]


def _unit_for(field: str, header: str) -> str:
    return next((unit for _, unit in _names_and_units(header) if suits(field, unit)), "")


@lru_cache(maxsize=4096)
def _named_by(subject: str, header: str) -> list[KnownName]:
    """The first name that it matches for each field."""
    found = list(_called(subject, words(header)))
    for name, unit in _names_and_units(header):
        found += [known for known in _called(subject, words(name)) if suits(known.field, unit)]
    return list({known.field: known for known in reversed(found)}.values())[::-1]


def columns_for(subject: str, index: int, label: str, name: str) -> list[Column]:
    """What the column would be for each field that `name` is wholly a name of."""
    return [
        Column(index, label, known.field, _unit_for(known.field, name), known)
        for known in _named_by(subject, name)
    ]


def columns_for_parts(subject: str, index: int, header: str) -> list[Column]:
    """The same, for each field that some of the header's words are a name of."""
    parts = words(header)[:_MOST_WORDS]
    runs = (parts[start:end] for start, end in combinations(range(len(parts) + 1), 2))
    found: dict[str, KnownName] = {}
    for known in sorted(
        (k for run in runs for k in _called(subject, run)), key=lambda k: k.is_short
    ):
        found.setdefault(known.field, known)
    return [Column(index, header, f, _unit_for(f, header), known) for f, known in found.items()]


def chosen_column(index: int, header: str, field: str) -> Column:
    """With the unit that its header names, if that suits the field."""
    return Column(index, header, field, _unit_for(field, header))
