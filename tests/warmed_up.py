"""Imports, compiles and compresses everything once, so that forked servers do not have to."""

from pathlib import Path
from tempfile import TemporaryDirectory

import maintenance.cli.serve  # noqa: F401
from maintenance.web import assets
from maintenance.web.factory import create_app

with TemporaryDirectory() as folder:
    app = create_app(Path(folder))
    for name in app.jinja_env.list_templates(["html"]):
        app.jinja_env.get_template(name)
    app.extensions["beltcheck"].pool.close()
assets.version()
for asset in assets.files().values():
    assert asset.br
