"""The Fleet page: the drive table, bulk changes, and conflicts for someone to resolve.

Those are a tag put on two drives, edits that disagree, and drives that may be duplicates.
"""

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
SITES_PER_PAGE = 10
SITES_SUGGESTED = 50
MAX_SELECTED = 200
# Maps each bulk action to the field that it changes and that field's name in the message.
_BULK_ACTIONS = {
    "move": ("site", "site"),
    "interval": ("interval_days", "interval"),
    "service": ("service", "driven machine"),
    "prime_mover": ("prime_mover", "motor or engine"),
}


def requested_filter() -> drive_search.Choice:
    """Return the drive filter and sort order given in the request."""
    args = request.values
    return drive_search.Choice(
        now(),
        sites.current_name(db(), args.get("site", "").strip()),
        args.get("q", ""),
        args.get("state", ""),
        args.get("sort", ""),
        bool(args.get("reverse")),
    )


def _revise_all(selected: list[str], field: str, typed: str) -> None:
    if not typed.strip():
        raise InputError.on(f"new_{field}", say("required"))
    with db().write():
        chosen_drives = [drives.get(db(), drive_id) for drive_id in dict.fromkeys(selected)]
        for drive in chosen_drives:
            try:
                # Save the values directly, because `drives.revise` would ignore a check interval
                # equal to the fleet's default.
                values = drive.revision.values | {field: typed}
                drives.revise_to(db(), drive, drives.read_draft(db(), values, True), me().name)
            except InputError as error:
                cause = error.fields.get(field) or f"{drive.name} must be edited first. {error}"
                raise InputError.on(f"new_{field}", cause) from None
    for old in {drive.site for drive in chosen_drives} if field == "site" else ():
        sites.follow_if_emptied(db(), old, drives.get(db(), selected[0]).site or NO_SITE)


def _reminders_to_show(drive_id: str, moment: str) -> list[dict[str, Any]]:
    """Return the reminders that are due now or, if there are none, the next one."""
    reminders = drives.reminders_of(db(), drive_id)
    due = [each for each in reminders if each["due_at"] <= moment]
    return due or sorted(reminders, key=itemgetter("due_at"))[:1]


def _page(errors: dict[str, str]) -> str:
    choice, suggested = requested_filter(), drive_search.sites(db(), limit=SITES_SUGGESTED)
    names = (
        [choice.site]
        if choice.site
        else drive_search.sites(db(), request.args.get("sites_after", ""), SITES_PER_PAGE + 1)
    )
    page = drive_search.summaries(db(), choice, request.args.get("cursor", ""))
    return render_template(
        "office/fleet.html",
        errors=errors,
        jobs={
            row["id"]: _reminders_to_show(row["id"], choice.values()["now"]) for row in page.items
        },
        choice=choice,
        choices_for=choices_for,
        states=drive_search.STATE_NAMES,
        counted=drive_search.COUNTED,
        moment=choice.values(),
        suggested=suggested,
        sites={
            name: drive_search.counts(db(), drive_search.Choice(choice.now, name))
            for name in names[:SITES_PER_PAGE]
        },
        more_sites=len(names) > SITES_PER_PAGE,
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
    """Change the selected drives. If one cannot be changed, none is."""
    form, selected = request.form, request.form.getlist("drive")
    action = form.get("action", "")
    try:
        if not 1 <= len(selected) <= MAX_SELECTED:
            raise InputError.on("drive", f"Tick from 1 to {MAX_SELECTED} drives first.")
        if action == "labels":
            return redirect(url_for("labels.index", drive=selected))
        field, what = _BULK_ACTIONS.get(action, _BULK_ACTIONS["interval"])
        _revise_all(selected, field, form.get(f"new_{field}", ""))
    except InputError as error:
        return _page(error.fields), 422
    flash(f"Changed the {what} of {len(selected)} drive{'s' * (len(selected) > 1)}.")
    return redirect(f"{url_for('fleet.index')}?{urlencode(request.args)}#drives")
