"""The fleet as a table, changes to several drives at once, and questions that wait."""

from operator import itemgetter
from typing import Any
from urllib.parse import urlencode

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from ...belts import InputError
from ...belts.parsing.fields import choices_for
from ...belts.wording import say
from ...store.fleet import drives, edits, sites, tag_replacement
from ...store.fleet.drives import NO_SITE
from ...store.imports import removed_drives
from ...store.queries import drive_search
from ...store.values import now
from ..access import allow, me
from ..context import db

routes = Blueprint("fleet", __name__)
SITES_ON_A_PAGE = 10
SITES_SUGGESTED = 50
MOST_TICKED = 200
# Each button's field, and what the message calls it.
_CHANGED_BY = {
    "move": ("site", "site"),
    "interval": ("interval_days", "interval"),
    "service": ("service", "driven machine"),
    "prime_mover": ("prime_mover", "motor or engine"),
}


def chosen() -> drive_search.Choice:
    args = request.values
    return drive_search.Choice(
        now(),
        sites.current_name(db(), args.get("site", "").strip()),
        args.get("q", ""),
        args.get("state", ""),
        args.get("sort", ""),
        bool(args.get("reverse")),
    )


def _revise_all(ticked: list[str], field: str, typed: str) -> None:
    if not typed.strip():
        raise InputError.on(f"new_{field}", say("required"))
    with db().write():
        chosen_drives = [drives.get(db(), drive_id) for drive_id in dict.fromkeys(ticked)]
        for drive in chosen_drives:
            try:
                # Not as a change alone, which would take the fleet's interval for no change.
                values = drive.revision.values | {field: typed}
                drives.revise_to(db(), drive, drives.read_draft(db(), values, True), me().name)
            except InputError as error:
                cause = error.fields.get(field) or f"{drive.name} must be edited first. {error}"
                raise InputError.on(f"new_{field}", cause) from None
    for old in {drive.site for drive in chosen_drives} if field == "site" else ():
        sites.follow_if_emptied(db(), old, drives.get(db(), ticked[0]).site or NO_SITE)


def _jobs(drive_id: str, moment: str) -> list[dict[str, Any]]:
    """All that is due now; with none, the next."""
    reminders = drives.reminders_of(db(), drive_id)
    due = [each for each in reminders if each["due_at"] <= moment]
    return due or sorted(reminders, key=itemgetter("due_at"))[:1]


def _page(errors: dict[str, str]) -> str:
    choice, suggested = chosen(), drive_search.sites(db(), limit=SITES_SUGGESTED)
    names = (
        [choice.site]
        if choice.site
        else drive_search.sites(db(), request.args.get("sites_after", ""), SITES_ON_A_PAGE + 1)
    )
    page = drive_search.summaries(db(), choice, request.args.get("cursor", ""))
    return render_template(
        "office/fleet.html",
        errors=errors,
        jobs={row["id"]: _jobs(row["id"], choice.values()["now"]) for row in page.items},
        choice=choice,
        choices_for=choices_for,
        states=drive_search.STATE_NAMES,
        counted=drive_search.COUNTED,
        moment=choice.values(),
        suggested=suggested,
        sites={
            name: drive_search.counts(db(), drive_search.Choice(choice.now, name))
            for name in names[:SITES_ON_A_PAGE]
        },
        more_sites=len(names) > SITES_ON_A_PAGE,
        page=page,
        clashes=tag_replacement.clashes(db()),
        disputes=edits.disputes(db()),
        duplicates=removed_drives.possible_duplicates(db()),
    )


@routes.get("/fleet")
@allow("viewer")
def index() -> str:
    return _page({})


@routes.post("/clashes/<claimant_id>")
@allow("mechanic")
def settle(claimant_id: str) -> ResponseReturnValue:
    loser = tag_replacement.settle(
        db(), claimant_id, request.form.get("keeps") == "claimant", me().name
    )
    flash(
        f"Settled. {loser.name} now has tag {loser.tag} and needs a new label. If the two are one"
        " machine, retire one."
    )
    return redirect(url_for("labels.one", drive_id=loser.id))


@routes.post("/disputes/<edit_id>")
@allow("mechanic")
def settle_dispute(edit_id: str) -> ResponseReturnValue:
    drive = edits.settle(db(), edit_id, "apply" in request.form, me().name)
    flash(f"Settled. {drive.name} is at revision {drive.revision.number}.")
    return redirect(url_for("fleet.index"))


@routes.post("/duplicates/<drive_id>")
@allow("mechanic")
def settle_duplicate(drive_id: str) -> ResponseReturnValue:
    same_as = request.form.get("same")
    removed_drives.settle(db(), drive_id, same_as, me().name)
    flash("Settled. The duplicate is retired." if same_as else "Settled. Both drives are kept.")
    return redirect(url_for("fleet.index"))


@routes.post("/fleet")
@allow("mechanic")
def change() -> ResponseReturnValue:
    """Several drives at once: all of them, or none."""
    form, ticked = request.form, request.form.getlist("drive")
    action = form.get("action", "")
    try:
        if not 1 <= len(ticked) <= MOST_TICKED:
            raise InputError.on("drive", f"Tick from 1 to {MOST_TICKED} drives first.")
        if action == "labels":
            return redirect(url_for("labels.index", drive=ticked))
        field, what = _CHANGED_BY.get(action, _CHANGED_BY["interval"])
        _revise_all(ticked, field, form.get(f"new_{field}", ""))
    except InputError as error:
        return _page(error.fields), 422
    flash(f"Changed the {what} of {len(ticked)} drive{'s' * (len(ticked) > 1)}.")
    return redirect(f"{url_for('fleet.index')}?{urlencode(request.args)}#drives")
