"""What a row of a log says was done. Nothing is recorded that it does not say."""

import re

from ...belts.parsing.quantities import quoted
from ...upkeep.checklist import KINDS, UNSPECIFIED_FAULT
from ..importing import LeftOutError, Run
from .cells import Values, take_words
from .vocabulary import mentions, says, status_in

_AS_THEY_ARE = (
    *("found", "left", "units", "measure", "slack_length", "hour_meter", "plucked"),
    *("note", "make", "matched", "reason", "voids"),
)
_OF_A_CHECK = {"found", "left", "plucked"}
_WORDS_OF_A_KIND = 3  # a longer one says more than its kind, so the note keeps it
_LEAVE_OUT = {"skip": "Leave those rows out"}
_STATUSES = {
    "done": "The work was done",
    "not_done": "The work was not done, so leave those rows out",
    "passed": "The drive passed",
    "failed": "The drive failed",
}
_OWN_WORDS = {word.lower(): kind for kind, label in KINDS.items() for word in (kind, label)}
# Of several words in one row, the first of these is what the row was.
_SAYS_LEAST = ("inspection", "check", "repair", "note")


def _says_it_was_done(text: str, entry: str) -> bool:
    """A word such as "not" or "next" counts only in its own sentence."""
    return mentions(entry, text) and any(
        mentions(entry, sentence) and not mentions("not_yet_or_not_belts", sentence)
        for sentence in re.split(r"[.;\n] ", text)
    )


def _kind_in(text: str) -> str | None:
    """The kind of work that a word or a job's title names. None if it is not clear."""
    if own := _OWN_WORDS.get(text.lower()):
        return own
    new_belts = ("belts_were_replaced", "job_is_new_belts")
    if says("kind_is_new_belts", text) or any(_says_it_was_done(text, each) for each in new_belts):
        return "install"
    if mentions("replacing", text):
        return "note" if mentions("other_work", text) and not mentions("belts", text) else None
    if says("inspection", text) or mentions("belt_inspection", text):
        return "inspection"
    if mentions("tensioning", text) or says("nothing_was_needed", text):
        return "check"
    return "note" if says("any_work", text) or mentions("other_work", text) else None


def _kind_of_a_title(run: Run, title: str) -> str:
    """A title about anything else is only kept in the note."""
    kind = None if says("kind_is_new_belts", title) else _kind_in(title)
    names_belts = mentions("belts", title) or mentions("a_marking", title)
    is_in_doubt = kind is None and mentions("replacing", title) and names_belts
    return run.choice(
        "kind", title, KINDS | _LEAVE_OUT, kind or ("" if is_in_doubt else "note"), may_omit=False
    )


def _kind_by_content(sent: Values, statuses: set[str]) -> str:
    if sent.keys() & _OF_A_CHECK:
        return "check"
    if statuses & {"passed", "failed"}:
        return "inspection"
    if "note" in sent:
        return "note"
    return "hours" if "hour_meter" in sent else "check"


def _statuses(run: Run, words: list[str], has_readings: bool) -> set[str]:
    statuses = set()
    for word in words:
        status = run.choice("status", word, _STATUSES, status_in("records", word))
        if status == "not_done" and has_readings and not run.answers.value("status", word):
            text = f"Some rows are “{quoted(word)}”, but have readings. What does it mean?"
            status = run.answers.choice("status", word, text, _STATUSES)
        if status == "not_done":
            raise LeftOutError(f"The work was not done: it is “{quoted(word)}”.")
        statuses.add(status)
    return statuses


def _may_say_new_belts(note: str) -> bool:
    names_belts = mentions("belts", note) or mentions("a_marking", note)
    return names_belts and _says_it_was_done(note, "was_replaced")


def _with_the_note_heard(run: Run, kind: str, note: str) -> str:
    """A note may say that the belts were replaced, or that they were not after all."""
    if answer := run.answers.value("kind", note):
        return run.choice("kind", answer, KINDS | _LEAVE_OUT, may_omit=False)
    says_less = kind in ("", *_SAYS_LEAST)
    if says_less and _says_it_was_done(note, "belts_were_replaced"):
        return "install"
    is_denied = kind == "install" and mentions("not_replaced", note)
    if is_denied or (says_less and _may_say_new_belts(note)):
        text = f"Were the belts replaced? A note says “{quoted(note)}”. What was done?"
        return run.answers.choice("kind", note, text, KINDS | _LEAVE_OUT)
    return "inspection" if kind == "note" and mentions("belts_were_inspected", note) else kind


def _kind(run: Run, words: list[str], titles: list[str], note: str) -> str:
    """Empty if the row names none. A kind in Beltcheck's own spelling is the last word."""
    if len(words) == 1 and words[0] in KINDS and not run.answers.value("kind", words[0]):
        return words[0]
    kinds = {_kind_of_a_title(run, title) for title in titles}
    is_settled = bool(kinds - {"note"})
    for word in words:
        is_a_remark = is_settled and not mentions("replacing", word)
        known = _kind_in(word) or ("note" if is_a_remark else None)
        kinds.add(run.choice("kind", word, KINDS | _LEAVE_OUT, known, may_omit=False))
    ranked = ("skip", *(kind for kind in KINDS if kind not in _SAYS_LEAST), *_SAYS_LEAST)
    kind = next((kind for kind in ranked if kind in kinds), "")
    kind = _with_the_note_heard(run, kind, note) if note else kind
    if kind == "skip":
        raise LeftOutError("You chose to leave out this kind of work.")
    return kind


def as_sent(run: Run, row: Values) -> Values:
    """The record that a phone would have sent. Work with no reading is a note, in its own words."""
    values = dict(row)
    sent = {name: values[name] for name in _AS_THEY_ARE if values.get(name) not in (None, [])}
    has_readings, note = bool(sent.keys() & _OF_A_CHECK), str(sent.get("note", ""))
    results, titles = take_words(values, "status"), take_words(values, "work")
    words = [word for word in take_words(values, "kind") if not word.startswith("not ")]
    statuses = _statuses(run, results, has_readings)
    kind = _kind(run, words, titles, note)
    others = [word for word in words if word.lower() not in _OWN_WORDS]
    if kind in ("check", "note") and (others or titles):
        kind = "check" if has_readings else "note"
    kept = [word for word in others if kind == "note" or len(word.split()) > _WORDS_OF_A_KIND]
    kept += titles
    kind = kind or _kind_by_content(sent, statuses)
    if "failed" in statuses and kind in _SAYS_LEAST and "left" not in sent:
        kind = "inspection"  # with a reading as left, it was the tension, and that was put right
    for name in ("failed", "passed") if kind != "install" else ():
        if values.get(name):
            sent[name] = [item for item in str(values[name]).split(";") if item.strip()]
    if "failed" in statuses and kind == "inspection":
        sent.setdefault("failed", [UNSPECIFIED_FAULT])
    elif "failed" in statuses:
        kept = [*kept, f"Result: {', '.join(results)}"]
    if kind not in ("install", "void"):  # only a belt change has fields for these
        kept += [f"{name.title()}: {sent.pop(name)}" for name in ("make", "reason") if name in sent]
    if kept:
        sent["note"] = "\n".join(filter(None, (*kept, note)))
    return sent | {"kind": kind}
