"""The Site page, for one site or the whole fleet: trends, belt stock and printed reports."""

from flask import Blueprint, Response, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from ...belts import InputError
from ...belts.parsing.fields import read_choice
from ...printed.trends import PERIODS, figures
from ...store.fleet import sites
from ...store.queries import drive_search, trends
from ...store.queries.drive_search import Choice
from ...store.values import now
from ...upkeep.belt_sets import SHORT_LIFE
from ..access import allow, me
from ..context import db
from ..responses import download
from .fleet import SITES_SUGGESTED, requested_filter

routes = Blueprint("site", __name__, url_prefix="/site")
MAX_COUNTED = 100


def _months() -> int:
    return int(read_choice("months", request.args.get("months", "12"), PERIODS))


def _page(errors: dict[str, str]) -> str:
    site = requested_filter().site
    return render_template(
        "office/site.html",
        errors=errors,
        sites=drive_search.sites(db(), limit=SITES_SUGGESTED),
        site=site,
        periods=PERIODS,
        months=str(_months()),
        figures=figures(db(), site, now(), _months()),
        stock=trends.stock(db(), site),
        lapsed=drive_search.lapsed_run_ins(db(), Choice(now(), site), MAX_COUNTED),
        most_counted=MAX_COUNTED,
        problem_drives={
            state: drive_search.summaries(db(), Choice(now(), site, state=state))
            for state in ("eats_belts", "often_loose")
        },
        short_life=SHORT_LIFE,
    )


@routes.get("")
@allow("viewer")
def index() -> str:
    return _page({})


@routes.post("/rename")
@allow("admin")
def rename() -> ResponseReturnValue:
    old = requested_filter().site
    try:
        new = sites.rename(db(), old, request.form.get("new_name", ""), me().name)
    except InputError as error:
        return _page(error.fields), 422
    flash(f"The drives of {old} are now at {new}.")
    return redirect(url_for("site.index", site=new))


@routes.get("/report.pdf")
@allow("viewer")
def report() -> Response:
    from ...printed.site_report import site_report

    site, with_drives = requested_filter().site, request.args.get("drives") != "no"
    pdf = site_report(db(), site, now(), _months(), with_drives)
    return download(pdf, f"service-{site or 'all sites'}.pdf")


@routes.get("/round.pdf")
@allow("viewer")
def sheet() -> Response:
    from ...printed.site_report import round_sheet

    site, only_due = requested_filter().site, request.args.get("drives") != "all"
    return download(round_sheet(db(), site, now(), only_due), f"round-{site or 'all sites'}.pdf")
