"""The pages that print labels for one drive, for many drives, or for blank tags."""

from itertools import islice

from flask import Blueprint, Response, render_template, request
from flask.typing import ResponseReturnValue

from ...belts import InputError
from ...printed import labels, qr
from ...store.fleet import drives, tags
from ...store.queries import drive_search
from ..access import allow
from ..context import base_url, db
from ..responses import download
from .fleet import SITES_SUGGESTED, requested_filter

routes = Blueprint("labels", __name__)
MAX_LISTED = 200


@routes.get("/drives/<drive_id>/label")
@allow("viewer")
def one(drive_id: str) -> str:
    drive = drives.get(db(), drive_id)
    return render_template(
        "office/label.html",
        drive=drive,
        label=labels.Label.of(drive),
        base_url=base_url(),
        warning=qr.address_warning(base_url()),
    )


@routes.get("/drives/<drive_id>/qr.svg")
@allow("viewer")
def code(drive_id: str) -> Response:
    return Response(
        qr.svg(qr.tag_url(base_url(), drives.get(db(), drive_id).tag)), mimetype="image/svg+xml"
    )


def _page(errors: dict[str, str]) -> str:
    picked = [drives.get(db(), each) for each in request.args.getlist("drive")[:MAX_LISTED]]
    return render_template(
        "office/labels.html",
        page=drive_search.summaries(db(), requested_filter(), limit=MAX_LISTED),
        picked=picked,
        sheets={key: sheet.title for key, sheet in labels.SHEETS.items()},
        errors=errors,
        sites=drive_search.sites(db(), limit=SITES_SUGGESTED),
        base_url=base_url(),
        warning=qr.address_warning(base_url()),
    )


@routes.get("/labels")
@allow("mechanic")
def index() -> str:
    return _page({})


@routes.post("/labels")
@allow("mechanic")
def sheets() -> ResponseReturnValue:
    form, printed = request.form, []
    try:
        placing, wanted = labels.read_placement(form), form.get("print")
        if wanted == "test":
            return download(labels.outlines_pdf(placing), "test-page.pdf")
        if wanted == "blank":
            count = int(labels.read_number("blank", form.get("blank"), 1, labels.MOST_LABELS))
            batch = [labels.Label(code) for code in tags.mint(db(), count)]
        else:
            selected = (drives.get(db(), drive_id) for drive_id in form.getlist("drive"))
            printed = list(
                islice(
                    drive_search.each(db(), requested_filter()) if wanted == "all" else selected,
                    labels.MOST_LABELS + 1,
                )
            )
            batch = [labels.Label.of(drive) for drive in printed]
        pdf = labels.labels_pdf(batch, base_url(), placing)
    except InputError as error:
        return _page(error.fields), 422
    drives.mark_printed(db(), printed)
    return download(pdf, "labels.pdf")
