"""The import and undo commands. Flags answer the questions that the web preview would ask."""

import sys
from argparse import Namespace
from collections.abc import Iterable
from itertools import count
from pathlib import Path

from ..belts import InputError
from ..belts.parsing.fields import RULES, choices_for
from ..spreadsheets import exporting
from ..spreadsheets.import_drives import import_drives
from ..spreadsheets.import_records import import_records
from ..spreadsheets.importing import Options
from ..spreadsheets.layout.headers import meanings
from ..spreadsheets.questions import Question, UnresolvedColumnsError
from ..spreadsheets.report import MOST_LISTED, Report
from ..store.imports import log, undoing
from ..store.schema import opened
from .progress import Progress

AUTHOR = "Import"


def _parse_answers(flag: str, typed: list[str], form: str) -> dict[str, str]:
    parts = [text.partition("=") if flag == "set" else text.rpartition("=") for text in typed]
    for text, (key, _, _) in zip(typed, parts, strict=True):
        if not key or (flag == "value" and ":" not in key):
            raise InputError.on(flag, f"“{text}” is not in the form {form}.")
    return {key: answer for key, _, answer in parts}


def _options(args: Namespace) -> Options:
    return Options(
        args.dry_run,
        args.units,
        args.dates,
        args.encoding,
        columns=_parse_answers("column", args.column, "HEADER=field"),
        values=_parse_answers("value", args.value, "field:TYPED=value"),
        skip_bad=args.skip_bad,
        spread=args.spread,
        defaults=_parse_answers("set", args.set, "field=value"),
    )


def _print_questions(questions: Iterable[Question]) -> None:
    for question in questions:
        print(f"beltcheck: {question.text} {question.flag()}", file=sys.stderr)


def _print_missing_fields(report: Report) -> None:
    if report.unmeasured:
        print(f"Drives that need measuring: {report.unmeasured}.")
    for missing, names in report.lacking.items():
        print(f"  Missing for {', '.join(names)}: {missing}.")
    for name, drives in report.suggested_defaults.items():
        is_a_choice = "choices" in RULES.get(name, ())
        values = f" The values are: {', '.join(choices_for(name))}." if is_a_choice else ""
        print(
            f"“{meanings('drives')[name]}” is missing for {drives} of the drives. If it is the same"
            f' for all of them, import the file with --set "{name}=VALUE".{values}'
        )


def _print_report(report: Report, options: Options) -> None:
    counts, is_stopped = report.counts, report.problems and not options.skip_bad
    for line in [] if is_stopped else report.lines + report.left_out + report.warnings:
        print(f"Row {line.place} {line.label}: {line.text}")
    for line in report.problems:
        print(f"beltcheck: row {line.place}, column {line.label}: {line.text}", file=sys.stderr)
    _print_questions(report.questions.values())
    if max(counts["refused"], counts["added"] + counts["changed"]) > MOST_LISTED:
        print(f"Only the first {MOST_LISTED} rows are listed.")
    print(f"Read as {report.read_as}.", *report.notes, sep="\n")
    if report.understood:
        print(f"Columns: {'; '.join(report.understood)}")
    if report.ignored:
        print(f"Ignored columns: {', '.join(report.ignored)}")
    if report.remembered:
        print(f"Answers remembered from the last file like this: {'; '.join(report.remembered)}.")
    for line in [] if is_stopped else report.samples:
        print(f"Sample, row {line.place}:", *(line.in_full or line.text).splitlines(), sep="\n  ")
    if not is_stopped:
        _print_missing_fields(report)
    outcomes = ("added", "changed", "unchanged", "refused")
    summary = ", ".join(f"{counts[outcome]} {outcome}" for outcome in outcomes)
    summary += f", {counts['left_out']} left out" if counts["left_out"] else ""
    print(f"{summary}. Saved." if report.saved else f"Nothing was saved. It would be: {summary}.")
    if is_stopped:
        print("Fix those rows, or import the rest with --skip-bad.")


def _write_skipped_rows(report: Report, source: Path) -> None:
    """Write the skipped rows next to the source file.

    An earlier file of skipped rows is never overwritten, because someone may be fixing it.
    """
    names = (f"{source.stem}-skipped{f'-{n}' if n > 1 else ''}.csv" for n in count(1))
    target = next(path for path in map(source.with_name, names) if not path.exists())
    try:
        with target.open("xb") as file:
            file.writelines(exporting.csv_chunks(report.skipped_rows()))
    except OSError as error:
        print(
            f"beltcheck: {target}: {error.strerror}. The skipped rows are only in {source.name}.",
            file=sys.stderr,
        )
    else:
        print(f"The skipped rows are in {target}.")


def import_file(args: Namespace) -> int:
    importer = import_drives if args.subject == "drives" else import_records
    options = _options(args)
    with opened(args.data) as db:
        try:
            report = importer(db, Path(args.file), AUTHOR, options, Progress())
        except UnresolvedColumnsError as error:
            _print_questions(error.questions)
            return 2
        except InputError as error:
            hints = {
                name: f"{cause} Use --{name}." if name in vars(options) else cause
                for name, cause in error.fields.items()
            }
            raise InputError(hints) from None
    _print_report(report, options)
    if args.subject == "drives" and report.counts["added"] > 1 and args.dry_run and not args.spread:
        print(
            "The first checks of the new drives will all fall due on one day. To spread them over"
            " the time between checks, add --spread."
        )
    if report.saved and report.skipped:
        _write_skipped_rows(report, Path(args.file))
    return 2 if report.problems and not options.skip_bad else 0


def undo(args: Namespace) -> None:
    with opened(args.data) as db:
        if log.latest(db) is None:
            raise InputError.on("import", "There is none to undo.")
        print(undoing.undo(db, AUTHOR))
