"""Finding the header row, and which field and unit each column holds."""

import json
import re
from collections.abc import Container, Iterator
from dataclasses import dataclass, replace
from functools import cache
from itertools import islice
from pathlib import Path

from ..belts import InputError
from ..belts.fields import RULES
from ..belts.quantities import is_blank, plain, unit_in
from ..belts.verdict import MEASURES
from .spreadsheet import HEADER_WITHIN, MOST_COLUMNS, MOST_ROWS, Row, Sheet, sheets, top_rows

READINGS = ("found", "left")
_SAME_WORDS = {
    "centre": "center",
    "centres": "centers",
    "pulley": "sheave",
    "dist": "distance",
}
_IDLE_WORDS = {"dia", "diam", "diameter", "pd", "datum", "the"}
_BARE = re.compile(r"[+-]?[0-9¼-¾⅐-⅞.,][0-9¼-¾⅐-⅞.,/⁄\s-]*")


@dataclass(frozen=True)
class Column:
    index: int
    header: str
    field: str
    unit: str = ""  # for bare numbers; "?" if the header names one that does not suit the field


def _words(text: str, leaving_out: Container[str] = ()) -> str:
    """A header without its case, spaces and punctuation."""
    spaced = re.sub("(?<=[a-z])(?=[A-Z][a-z]|[A-Z]{2})", " ", text).lower()
    words = (_SAME_WORDS.get(word, word) for word in re.findall(r"#|[^\W_]+", spaced))
    return "".join(word for word in words if word not in leaving_out)


@cache
def _names(subject: str) -> dict[str, list[str]]:
    """Each spelling, and the fields that it may mean, likeliest first."""
    synonyms = json.loads(Path(__file__).with_name("headers.json").read_bytes())
    pairs = [(field, field) for field in (RULES if subject == "drives" else ())]
    pairs += [
        (name, field)
        for field, names in (synonyms["both"] | synonyms[subject]).items()
        for name in names.split("|")
    ]
    pairs += [(rule["label"], field) for field, rule in RULES.items() if subject == "drives"]
    names: dict[str, list[str]] = {}
    for name, field in pairs:
        names.setdefault(_words(name), []).append(field)
    return names


def dimensions(field: str) -> tuple[str, ...]:
    if field in READINGS or field in ("target_min", "target_max", "target_new"):
        return tuple(MEASURES)
    if field == "hour_meter":
        return ("hours",)
    return (RULES[field]["dimension"],) if "dimension" in RULES.get(field, {}) else ()


def _fields_called(subject: str, name: str) -> list[str]:
    """Readings may come one to a column: "As found 2", "Belt 3"."""
    names = _names(subject)
    key = _words(name) if _words(name) in names else _words(name, _IDLE_WORDS)
    numbered = re.fullmatch(r"(.*?)(belt)?[0-9]{1,2}", key)
    if numbered and subject == "records" and (numbered[1] or numbered[2]):
        return [field for field in names.get(numbered[1] or "found", ()) if field in READINGS]
    return names.get(key, [])


def _column(subject: str, index: int, cell: object) -> Column | None:
    header = plain(cell[:100]) if isinstance(cell, str) else ""
    if not _words(header):
        return None
    bracketed = re.fullmatch(r"(.*?)[(\[]([^()\[\]]*)[)\]]\W*", header)
    splits = [(bracketed[1], bracketed[2])] if bracketed else []
    gaps = re.finditer(r'^|[\s_,/-]+|(?<=[a-z])(?=[A-Z"])', header)
    splits += [
        (header[: gap.start()], header[gap.end() :].replace("_", " ").strip(" :*")) for gap in gaps
    ]
    for name, unit in splits:
        for field in _fields_called(subject, name):
            if any(unit_in(dimension, unit) for dimension in dimensions(field)):
                return Column(index, header, field, unit.strip())
    if fields := _fields_called(subject, header):
        return Column(index, header, fields[0])
    if bracketed and _words(bracketed[1]) and (fields := _fields_called(subject, bracketed[1])):
        # Brackets hold a remark, unless the column is a quantity, where they may hold a unit.
        doubtful = dimensions(fields[0]) not in ((), ("number",))
        return Column(index, header, fields[0], "?" if doubtful else "")
    return None


def _settled(columns: list[Column]) -> list[Column]:
    """Where two columns claim a field, one that has the field's own name wins."""
    kept = []
    for column in columns:
        if column.unit == "?":
            raise InputError.on(
                "file",
                f"Column “{column.header}”: what is in its brackets is not a unit for"
                f" {column.field}.",
            )
        rivals = [other for other in columns if other.field == column.field]
        exact = [other for other in rivals if _words(other.header) == _words(other.field)]
        if len(rivals) > 1 and column.field not in READINGS and len(exact) != 1:
            both = " and ".join(f"“{other.header}”" for other in rivals[:2])
            raise InputError.on(
                "file", f"Columns {both} both look like {column.field}. Rename or remove one."
            )
        if len(rivals) == 1 or column.field in READINGS or column in exact:
            kept.append(column)
    return kept


@dataclass(frozen=True)
class Table:
    """A sheet whose headers have been understood."""

    sheet: Sheet
    header_row: int
    headers: Row
    columns: list[Column]
    other_sheets: list[str]

    @property
    def ignored(self) -> list[str]:
        used = {column.index for column in self.columns}
        return [
            str(cell).strip()
            for at, cell in enumerate(self.headers)
            if at not in used and not is_blank(cell)
        ]

    def has(self, field: str) -> bool:
        return any(column.field == field for column in self.columns)

    def header_of(self, field: str) -> str:
        return next((column.header for column in self.columns if column.field == field), field)

    def with_units(self, units: dict[str, str]) -> "Table":
        """Give columns that name no unit the one for their dimension."""
        return replace(
            self,
            columns=[
                replace(
                    c,
                    unit=c.unit or next((units[d] for d in dimensions(c.field) if d in units), ""),
                )
                for c in self.columns
            ],
        )

    def rows(self) -> Iterator[tuple[int, Row]]:
        """Numbered as the spreadsheet shows them, without empty rows and repeated headers."""
        for number, row in islice(enumerate(self.sheet.rows(), 1), self.header_row, None):
            filled = not all(map(is_blank, row))
            # Excel can pad a sheet with empty rows to its last, number 1,048,576.
            if number - self.header_row > (MOST_ROWS if filled else 1 << 20):
                raise InputError.on("file", f"It has more than {MOST_ROWS:,} rows. Split it.")
            if filled and row != self.headers:
                yield number, row


def with_unit(cell: object, unit: str) -> object:
    """A bare number takes its column's unit. One that has its own keeps it."""
    if unit and isinstance(cell, int | float) and not isinstance(cell, bool):
        return f"{cell:.10f} {unit}"
    return (
        f"{cell} {unit}"
        if unit and isinstance(cell, str) and _BARE.fullmatch(cell.strip())
        else cell
    )


def open_table(path: Path, subject: str, encoding: str = "") -> Table:
    """The sheet, delimiter and row that give the most headers known for drives or for records."""
    found: list[Table] = []
    for sheet in sheets(path, encoding):
        best = None
        for number, row in top_rows(sheet):
            columns = [
                c for at, cell in enumerate(row[:MOST_COLUMNS]) if (c := _column(subject, at, cell))
            ]
            if len({c.field for c in columns}) > max(
                len({c.field for c in best.columns}) if best else 0, 1
            ):
                best = Table(sheet, number, row, columns, [])
        found += [best] if best else []
    if not found:
        examples = "name, belt, driver, driven" if subject == "drives" else "name, date, as found"
        raise InputError.on(
            "file",
            f"None of its first {HEADER_WITHIN} rows has headers like {examples}. Start from"
            " the template.",
        )
    table = max(found, key=lambda table: len({column.field for column in table.columns}))
    if not all(map(is_blank, table.headers[MOST_COLUMNS:])):
        raise InputError.on("file", f"It has more than {MOST_COLUMNS} columns.")
    others = [
        other.sheet.described
        for other in found
        if other is not table and other.sheet.described.startswith("sheet")
    ]
    return replace(table, columns=_settled(table.columns), other_sheets=others)
