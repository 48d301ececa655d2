"""Serves static files under a version hash that changes whenever any file does.

A phone therefore always holds one complete version, never a mix of two.
"""

import gzip
import hashlib
import posixpath
import re
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

import brotli
from flask import Blueprint, Flask, Response, abort, request
from jinja2 import Environment, FileSystemLoader

from .. import __version__
from ..belts.parsing.fields import RULES
from ..belts.tables import table
from ..store.values import compact
from ..upkeep.checklist import CHECKLIST
from .access import allow
from .context import FILES

routes = Blueprint("assets", __name__)
_TYPES = {
    ".js": "text/javascript",
    ".wasm": "application/wasm",
    ".png": "image/png",
}
_FOR_EVERY_SCREEN = ("services", "fields", "units", "wording")
_FOR_NEW_TARGETS = ("standard", "markings", "makers", "masses", "design", "woods", "carlisle")
_SERVER_ONLY = (
    "about",
    "source",
    "matching",
    "groove",
    "groove_spacing",
    "outside_idler",
    "nema",
    "nema_classical",
    "nema_rpm",
)
_FIRST_SCREENS = ("js/main.js", "js/screens/home.js", "js/screens/drive.js")
_BLOCK_COMMENT = re.compile(r"(?s)/[*][* \n].*?[*]/ ?")
_DECODER_POLICY = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; connect-src 'self'"


@dataclass
class Asset:
    content: bytes
    mimetype: str

    @cached_property
    def br(self) -> bytes:
        """The content in Brotli. Large files use a lower quality, as the best takes seconds."""
        return bytes(brotli.compress(self.content, quality=11 if len(self.content) < 10**5 else 6))

    @cached_property
    def gzip(self) -> bytes:
        return gzip.compress(self.content, mtime=0)

    def response(self) -> Response:
        encoding = request.accept_encodings.best_match(("br", "gzip"))
        if encoding is None or self.mimetype == "image/png":
            return Response(self.content, mimetype=self.mimetype)
        headers = {"Content-Encoding": encoding, "Vary": "Accept-Encoding"}
        return Response(
            self.br if encoding == "br" else self.gzip, headers=headers, mimetype=self.mimetype
        )


def _minify(source: str) -> bytes:
    """Strip comments and indentation, which are a third of what a phone would download.

    This works line by line, so no string in our code may span two lines or contain the start of a
    block comment.
    """
    lines = (line.strip() for line in _BLOCK_COMMENT.sub("", source).splitlines())
    return "\n".join(line for line in lines if line and not line.startswith("//")).encode()


def script(source: str) -> Asset:
    return Asset(_minify(source), "text/javascript")


def _stylesheet(parts: list[Path]) -> Asset:
    return Asset(_minify("".join(path.read_text("utf-8") for path in parts)), "text/css")


def _screens_html() -> str:
    jinja = Environment(loader=FileSystemLoader(FILES / "templates"), autoescape=True)
    html = jinja.get_template("field/screens.html").render(
        rules=RULES,
        groups=table("fields")["groups"],
        services=table("services"),
        markings=table("markings"),
        checklist=CHECKLIST,
        beltcheck_version=__version__,
    )
    return re.sub(r"\s*\n\s*", "\n", html)


def _table_for_phone(name: str) -> dict[str, object]:
    return {
        key: value
        for key, value in table(name).items()
        if key not in _SERVER_ONLY and not key.endswith("_columns")
    }


def _tables_module(tables: tuple[str, ...], **more: object) -> Asset:
    exports = {name: _table_for_phone(name) for name in tables} | more
    source = "".join(f"export const {name} = {compact(value)};" for name, value in exports.items())
    return Asset(source.encode(), "text/javascript")


@cache
def files() -> dict[str, Asset]:
    found = {
        "js/tables.js": _tables_module(
            _FOR_EVERY_SCREEN, checklist=CHECKLIST, screens=_screens_html()
        ),
        "js/engineering-tables.js": _tables_module(_FOR_NEW_TARGETS),
        "css/app.css": _stylesheet(sorted((FILES / "static/css/app").glob("*.css"))),
    }
    for path in sorted((FILES / "static").rglob("*.*")):
        name = path.relative_to(FILES / "static").as_posix()
        if path.suffix == ".js" and not name.startswith("vendor/"):
            found[name] = script(path.read_text("utf-8"))
        elif path.suffix == ".css" and not name.startswith("css/app/"):
            found[name] = _stylesheet([path])
        elif path.suffix in _TYPES:
            found[name] = Asset(path.read_bytes(), _TYPES[path.suffix])
    return found


@cache
def version(decoder: bool = False) -> str:
    """Return the hash of the app, or of the QR decoder, which is large and seldom changes."""
    digest = hashlib.sha256()
    for name, asset in files().items():
        if is_decoder(name) == decoder:
            digest.update(name.encode() + asset.content)
    for path in [] if decoder else sorted((FILES / "templates").rglob("*.html")):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:10]


def is_decoder(name: str) -> bool:
    return name.startswith("vendor/") or name == "workers/decoder.js"


def has_decoder() -> bool:
    return "vendor/zxing_reader.wasm" in files()


def url(name: str) -> str:
    return f"{request.script_root}/static/{version(is_decoder(name))}/{name}"


def modules() -> list[str]:
    return [name for name in files() if name.startswith("js/")]


@cache
def first_modules() -> list[str]:
    """Return the modules that the list and drive screens need. The rest load later."""
    needed = list(_FIRST_SCREENS)
    for name in needed:  # the list grows as imports are found
        paths = re.findall(r'(?:from|import) ?"(\.[^"]+)"', files()[name].content.decode())
        imported = (posixpath.normpath(f"{name}/../{path}") for path in paths)
        needed += [module for module in imported if module not in needed]
    return needed


@routes.get("/static/<wanted>/<path:name>")
@allow("anyone")
def static(wanted: str, name: str) -> Response:
    if name not in files() or wanted != version(is_decoder(name)):
        abort(404)
    response = files()[name].response()
    response.headers["Cache-Control"] = "public, max-age=31536000, immutable"
    if name == "workers/decoder.js":  # only this worker may compile WebAssembly
        response.headers["Content-Security-Policy"] = _DECODER_POLICY
    return response


def init(app: Flask) -> None:
    app.register_blueprint(routes)
    app.add_template_global(url, "asset")
