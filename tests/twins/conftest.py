"""Runs the field app's modules in Node."""

import pytest

from benchmarks.gauge.node import call
from maintenance.web.bundling import write_files
from maintenance.web.sources import sources

_TRIAL = """export async function run(given) {{
    const load = (name) => import(`./js/${{name}}`);
    const it = await load("{module}");
    {body}
}}"""


@pytest.fixture(scope="session")
def in_node(tmp_path_factory):
    """Run a JavaScript function body, with the module as `it` and the argument as `given`."""
    folder = tmp_path_factory.mktemp("app")
    write_files(sources(), folder)
    (folder / "package.json").write_text('{"type": "module"}', "utf-8")

    def run(module, body, argument):
        (folder / "trial.js").write_text(_TRIAL.format(module=module, body=body), "utf-8")
        return call(folder / "trial.js", "run", argument)

    return run
