"""Run Beltcheck from a checkout: `python app.py` takes the flags of `beltcheck serve`."""

import sys
from typing import TYPE_CHECKING

from scripts import environment

if TYPE_CHECKING:
    from flask import Flask


def create_app() -> "Flask":
    """Create the app for `flask run`, and print the setup link if there is no admin yet."""
    from maintenance.web import factory

    app = factory.create_app()
    if path := factory.setup_path(app):
        print(f"Create the admin with this one-time link, on the address below: {path}", flush=True)
    return app


if __name__ == "__main__":
    environment.retry_npm()
    if not environment.is_ready():
        environment.prepare()
        environment.run("-m", "maintenance.cli", "serve", *sys.argv[1:])
    from maintenance.cli import main

    sys.exit(main(["serve", *sys.argv[1:]]))
