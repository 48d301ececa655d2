"""Past records from a spreadsheet. A row's id comes from its content, so a repeat adds nothing."""

import re
import uuid
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import datetime, tzinfo
from pathlib import Path
from typing import NamedTuple

from ..belts import InputError, Limits
from ..belts.fields import read_choice, read_text, read_units
from ..belts.quantities import quoted, read_quantity
from ..belts.readings import MEASURES
from ..belts.wording import say
from ..printed.wording import readings_in_words
from ..store import drive_search, records, revisions, settings
from ..store.database import Database
from ..store.imports.rehearsal import Rehearsal
from ..store.records import CLOCK_TOLERANCE, Sender
from ..store.text_keys import folded
from ..store.values import now
from ..upkeep.checklist import FLAGS, KINDS
from ..upkeep.record import Content, Record
from ..upkeep.record_input import LONGEST_NOTE, read_content
from . import dates, matching, sites
from .cells import Values
from .importing import Entry, Options, Progress, Run, run_on
from .report import MOST_LISTED, Report
from .table import cell_at

_NAMESPACE = uuid.UUID("6f0c7b1e-58a1-4d0b-9c53-be17c4ec0001")  # never change: repeats rely on it
_SENT = (
    "kind",
    "found",
    "left",
    "units",
    "measure",
    "slack_length",
    "hour_meter",
    "note",
    "make",
    "matched",
    "reason",
    "voids",
    "plucked",
)
_NAMING_A_DRIVE = ("drive_id", "tag", "name", "asset", "site")
_OF_A_CHECK = {"found", "left", "plucked"}
_KIND_WORDS = {
    "install": (
        "(new|replaced?|changed?|fitted|installed) belts?|belts?"
        " (change|replace)(d|ment)?|replacement|installation"
    ),
    "inspection": "inspect(ed)?( belts?)?",
    "check": (
        "((re-?)?tension(ed|ing)?|checked|routine( check)?|adjust(ed|ment)?|tighten(ed)?)"
        "( (belts?|tension))?"
    ),
    "note": "pm|preventive( maintenance)?",
}


def _limits(values: Values) -> Limits | None:
    """An export carries each check's limits, which its drive may have outgrown since."""
    names = ("limit_low", "limit_high", "limit_new")
    if not all(values.get(name) for name in ("id", "units", "measure", *names)):
        return None
    measure, units = (
        read_choice("measure", values["measure"], MEASURES),
        read_units(values["units"]),
    )
    low, high, new = (read_quantity(name, values[name], units, measure) for name in names)
    return Limits(measure, units, low, high, new)


def _kind_by_content(sent: Values) -> str:
    if sent.keys() & _OF_A_CHECK:
        return "check"
    if "note" in sent:
        return "note"
    return "hours" if "hour_meter" in sent else "check"


def _as_sent(run: Run, values: Values, units: str) -> Values:
    """Work that was done with no reading is kept as a note, in its own words."""
    sent = {name: values[name] for name in _SENT if values.get(name) not in (None, [])}
    typed = str(sent.get("kind", ""))
    known = (name for name, words in _KIND_WORDS.items() if re.fullmatch(words, typed.lower()))
    kind = next(known, None) or (typed and run.choice("kind", typed, KINDS, may_omit=False))
    said = values.get("said") or (
        typed.lower() not in (*KINDS, *map(str.lower, KINDS.values())) and typed
    )
    if kind in ("check", "note") and said:
        kind = "check" if sent.keys() & _OF_A_CHECK else "note"
        if kind == "note":
            sent["note"] = "\n".join(str(line) for line in (said, sent.get("note")) if line)
    sent["kind"] = kind or _kind_by_content(sent)
    for name in ("failed", "passed"):
        if (
            values.get(name) and sent["kind"] != "install"
        ):  # new belts work these out for themselves
            sent[name] = [item for item in str(values[name]).split(";") if item.strip()]
    return {"units": units} | sent


class _Drive(NamedTuple):
    id: str
    name: str


def _in_words(drive: _Drive, content: Content, written: datetime) -> str:
    readings = (
        f"{side.lower()} {figures}, {verdict.word.lower()}"
        for side, figures, verdict in readings_in_words(content)
    )
    return "; ".join((f"{drive.name}: {KINDS[content.kind]}, {written:%d %b %Y}", *readings))


@dataclass
class _Import:
    run: Run
    trial: Rehearsal
    by: str
    zone: tzinfo
    order: str
    repeats: Counter[bytes] = field(default_factory=Counter)
    voided: list[tuple[str, str, str]] = field(default_factory=list)
    matched: dict[str, _Drive] = field(default_factory=dict)

    @property
    def db(self) -> Database:
        return self.trial.db

    def drive_for(self, values: Values) -> _Drive:
        """Rows that name a drive alike go to one drive, even if it is renamed meanwhile."""
        naming = {name: values[name] for name in _NAMING_A_DRIVE if name in values}
        if (key := repr(naming)) in self.matched:
            return self.matched[key]
        if drive := matching.for_a_record(self.trial.live, naming):
            self.trial.copy_drive(drive.id)
            self.matched[key] = _Drive(drive.id, drive.name)
            return self.matched[key]
        column = next((name for name in ("name", "asset", "tag") if values.get(name)), "name")
        if not values.get(column):
            raise InputError.on(column, "Give the drive's name or tag.")
        where = f" at {quoted(values['site'])}" if values.get("site") else ""
        raise InputError.on(
            column, f"There is no drive “{quoted(values[column])}”{where}. Import the drives first."
        )

    def id_for(self, drive: _Drive, written: datetime, content: Content) -> str:
        """Rows that are wholly alike are told apart by their turn."""
        same = uuid.uuid5(
            _NAMESPACE, ascii((drive.id, written.isoformat(), records.essence(content)))
        )
        self.repeats[same.bytes] += 1
        return str(uuid.uuid5(same, str(self.repeats[same.bytes])))

    def add(self, entry: Entry, values: Values) -> None:
        """The record is written last, so a row that is refused leaves nothing to take back."""
        drive = self.drive_for(values)
        if not values.get("at"):
            raise InputError.on("at", say("required"))
        written = dates.read_date("at", values["at"], self.order, values.get("time"))
        if written.year <= dates.EPOCH_YEAR and not values.get("id"):
            raise dates.stands_for_none("at", values["at"])
        at = dates.placed(written, self.zone, now())
        if at > now() + CLOCK_TOLERANCE:
            raise InputError.on("at", f"{written:%d %b %Y} is in the future.")
        revision, limits = revisions.of_that_day(self.db, drive.id, at), _limits(values)
        sent = _as_sent(self.run, values, self.run.options.units or revision.targets.units)
        by = read_text("by", values.get("by") or self.by, 80)
        if sent["kind"] == "tag":
            content = Content("tag", note=read_text("note", sent.get("note", ""), LONGEST_NOTE))
        else:
            content = read_content(sent, revision.targets, limits)
        record_id = str(values.get("id") or self.id_for(drive, written, content))
        known = records.find(self.db, record_id)
        if not known and values.get("id"):  # it may be on a drive that the file has not named
            known = records.find(self.trial.live, record_id)
        if known:
            if (known.drive_id, records.essence(known.content)) != (
                drive.id,
                records.essence(content),
            ):
                raise InputError.on(
                    "id",
                    "This record is already stored, with other content. History cannot be"
                    " edited: void it, and import the row without its id.",
                )
            self.run.did(entry, "unchanged")
            return
        voids = (
            records.voided_id(
                self.db, drive.id, sent.get("voids"), may_repeat=bool(values.get("id"))
            )
            if content.kind == "void"
            else None
        )
        record = Record(
            record_id, drive.id, revision.number, at, at, now(), by, content, ("imported",), voids
        )
        why_voided = read_text("voided", values.get("voided") or "", LONGEST_NOTE)
        record = records.against_history(self.db, record, revision)
        records.append(self.db, record)
        if why_voided:
            self.voided.append((drive.id, record_id, why_voided))
        is_listed = len(self.run.report.lines) < MOST_LISTED
        self.run.did(entry, "added", _in_words(drive, record.content, written) if is_listed else "")
        if "unlikely_reading" in content.warnings:
            self.run.warn(entry, f"{drive.name}: {say('unlikely_reading')}")
        if "meter" in record.flags:
            self.run.warn(entry, f"{drive.name}: {FLAGS['meter']}. It is counted by the date.")

    def finish(self) -> None:
        """A voided record stays voided, even if the export left out the record that voided it."""
        for drive_id, record_id, reason in self.voided:
            record = records.find(self.db, record_id)
            if record and not record.voided and record.content.kind not in ("void", "tag"):
                sent = {"kind": "void", "voids": record_id, "note": reason}
                records.add(self.db, drive_id, sent, Sender(self.by, flags=("imported",)))


def _with_sheets_sites(run: Run, known: set[str]) -> Iterator[Entry]:
    """A workbook of records may have a sheet for each site, or for each year."""
    for table in run.tables:
        site = sites.sheets_site(table, len(run.tables) > 1)
        for entry in run.entries(table):
            yield replace(entry, site=site) if site and folded(site) in known else entry


def _values(run: Run, entry: Entry) -> Values:
    """With `said`: the list's own word for the work, where an answer has replaced it."""
    values, kind = run.values(entry), entry.table.column("kind")
    typed = kind and cell_at(entry.row, kind)
    return values | {"said": typed} if typed and run.answers.value("kind", typed) else values


def import_records(
    db: Database, path: Path, by: str, options: Options, progress: Progress | None = None
) -> Report:
    known_sites = set(map(folded, drive_search.sites(db)))
    with run_on(db, path, "records", options, progress) as run:
        order, voids = run.survey("at"), []
        with run.saving("records", path, by) as trial:
            rows = _Import(run, trial, by, settings.load(db).zone, order)
            for entry in _with_sheets_sites(run, known_sites):
                with run.row(entry):
                    values = _values(run, entry)
                    if values.get("voids"):
                        voids.append((entry, values))  # what it voids may come later in the file
                    else:
                        rows.add(entry, values)
            for entry, values in voids:
                with run.row(entry):
                    rows.add(entry, values)
            rows.finish()
    return run.report
