"""The office pages, rendered on the server. Their templates are in templates/office."""

from collections.abc import Callable
from datetime import datetime, tzinfo
from urllib.parse import urlencode

from flask import Flask, request, url_for

from ...belts.units import fixed
from ...belts.wording import verdict_in_words
from ...messages.problems import problems
from ...printed import wording
from ...store.fleet import sites
from ...store.fleet.drives import NO_SITE
from ...store.values import now
from ...upkeep.checklist import KINDS, REMINDERS
from ...upkeep.reminders import color_of
from .. import access
from ..context import db, fleet_settings, host
from . import account, admin, drive, fleet, imports, labels, records, settings, site


def _here(**changed: str | None) -> str:
    """Return this page's URL with some query arguments changed. Paging resets to the first page."""
    args = request.args.to_dict() | {"cursor": None} | changed
    kept = {name: value for name, value in args.items() if value}
    return (
        f"{url_for(str(request.endpoint), **(request.view_args or {}))}?{urlencode(kept)}".rstrip(
            "?"
        )
    )


def _in_fleet_zone(
    formatter: Callable[[datetime, tzinfo], str],
) -> Callable[[datetime | str | None], str]:
    def format_time(moment: datetime | str | None) -> str:
        when = datetime.fromisoformat(moment) if isinstance(moment, str) else moment
        return formatter(when, fleet_settings().zone) if when else ""

    return format_time


def init(app: Flask) -> None:
    for module in (fleet, site, records, drive, labels, imports, admin, settings, account):
        app.register_blueprint(module.routes)
    app.jinja_env.filters.update(
        day=_in_fleet_zone(wording.day), minute=_in_fleet_zone(wording.minute), fixed=fixed
    )
    app.jinja_env.globals.update(
        here=_here,
        problems=lambda: problems(db(), now()),
        site_is_empty=lambda site: sites.is_empty(db(), site),
        current_principal=access.current_principal,
        may=access.may,
        host=host,
        KINDS=KINDS,
        REMINDERS=REMINDERS,
        NO_SITE=NO_SITE,
        run_in_words=wording.run_in_words,
        color_of=color_of,
        verdict_in_words=verdict_in_words,
        readings_in_words=wording.readings_in_words,
        details_in_words=wording.details_in_words,
    )
