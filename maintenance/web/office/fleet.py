"""The fleet by site, and each site's stock, lessons and report."""

from itertools import islice

from flask import Blueprint, Response, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from ...store import fleet, tagging
from ...store.values import now
from ...upkeep.belt_sets import SHORT_LIFE
from ..access import allow, me
from ..context import db
from ..responses import download

routes = Blueprint("fleet", __name__)
SITES_ON_A_PAGE = 10
SITES_SUGGESTED = 50


def chosen() -> fleet.Choice:
    args = request.values
    return fleet.Choice(
        now(), args.get("site", "").strip(), args.get("q", ""), args.get("state", "")
    )


@routes.get("/fleet")
@allow("viewer")
def index() -> str:
    choice, suggested = chosen(), fleet.sites(db(), limit=SITES_SUGGESTED)
    names = (
        [choice.site]
        if choice.site
        else fleet.sites(db(), request.args.get("sites_after", ""), SITES_ON_A_PAGE + 1)
    )
    return render_template(
        "office/fleet.html",
        choice=choice,
        states=fleet.STATE_NAMES,
        counted=fleet.COUNTED,
        moment=choice.values(),
        suggested=suggested,
        sites={
            name: fleet.counts(db(), fleet.Choice(choice.now, name))
            for name in names[:SITES_ON_A_PAGE]
        },
        more_sites=len(names) > SITES_ON_A_PAGE,
        page=fleet.summaries(db(), choice, request.args.get("cursor", "")),
        clashes=tagging.clashes(db()),
    )


@routes.post("/clashes/<claimant_id>")
@allow("mechanic")
def settle(claimant_id: str) -> ResponseReturnValue:
    loser = tagging.settle(db(), claimant_id, request.form.get("keeps") == "claimant", me().name)
    flash(
        f"Settled. {loser.name} now has tag {loser.tag} and needs a new label. If the two are one"
        " machine, retire one."
    )
    return redirect(url_for("labels.one", drive_id=loser.id))


@routes.get("/site")
@allow("viewer")
def site() -> str:
    choice = fleet.Choice(now(), chosen().site)
    troubled = {
        state: fleet.summaries(db(), fleet.Choice(choice.now, choice.site, state=state))
        for state in ("eats_belts", "often_loose")
    }
    return render_template(
        "office/site.html",
        site=choice.site,
        stock=fleet.stock(db(), choice),
        troubled=troubled,
        run_ins=fleet.run_in_record(db(), choice),
        short_life=SHORT_LIFE,
    )


@routes.get("/site/report.pdf")
@allow("viewer")
def report() -> Response:
    from ...exchange.report import MOST_DRIVES, service_report

    choice = fleet.Choice(now(), chosen().site, state="all")
    title = choice.site or "all sites"
    drives = list(islice(fleet.each(db(), choice), MOST_DRIVES + 1))
    return download(service_report(db(), drives, title, choice.now), f"service-{title}.pdf")
