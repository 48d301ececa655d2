"""The Settings page: the fleet's settings, and where its reminders are sent."""

from urllib.parse import urlsplit
from zoneinfo import available_timezones

from flask import Blueprint, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from ...belts import InputError
from ...messages import sending, services
from ...printed import qr
from ...store import daily_backups, destinations, drive_search, settings
from ...store.values import now
from ..access import allow
from ..context import base_url, db, fleet_settings, host
from ..responses import status_of
from .fleet import SITES_SUGGESTED

routes = Blueprint("settings", __name__, url_prefix="/settings")


def _page(error: InputError | None = None) -> ResponseReturnValue:
    page = render_template(
        "office/settings.html",
        settings=fleet_settings(),
        zones=sorted(available_timezones()),
        errors=error.fields if error else {},
        base_url=base_url(),
        warning=qr.address_warning(base_url()),
        destinations=destinations.every(db()),
        sites=drive_search.sites(db(), limit=SITES_SUGGESTED),
        security=services.SECURITY,
        backup=daily_backups.standing(db()),
        backups_kept=daily_backups.KEPT,
        now=now(),
    )
    return page, status_of(error) if error else 200


def _done(told: str | None = None) -> ResponseReturnValue:
    if told:
        flash(told)
    return redirect(url_for("settings.index"))


@routes.route("", methods=["GET", "POST"])
@allow("admin")
def index() -> ResponseReturnValue:
    if request.method != "POST":
        return _page()
    try:
        settings.save(db(), request.form)
    except InputError as error:
        return _page(error)
    moved = urlsplit(host().base_url or settings.load(db()).base_url).path != host().prefix
    return _done(
        "Saved. The new path takes effect when the server restarts." if moved else "Saved."
    )


@routes.post("/destinations")
@allow("admin")
def add_destination() -> ResponseReturnValue:
    form = request.form
    try:
        if host().demo:  # anyone may sign in to it as the admin
            raise InputError.on("demo", "The demo sends no messages.")
        url = (
            services.email_url(form)
            if form.get("add") == "email" and not form.get("url")
            else form.get("url", "")
        )
        added = destinations.add(db(), *services.checked(url), form.get("site", ""))
    except InputError as error:
        return _page(error)
    return _done(f"Added {added.shown}. Send it a test.")


@routes.post("/destinations/<int:destination_id>")
@allow("admin")
def change_destination(destination_id: int) -> ResponseReturnValue:
    to = destinations.get(db(), destination_id)
    if request.form.get("action") == "remove":
        destinations.remove(db(), to.id)
        return _done(f"Removed {to.shown}.")
    failure = sending.send_test(db(), to)  # the page shows it
    return _done(None if failure else f"A test has gone to {to.shown}.")
