"""Lets a benchmark or a browser test call the field app's modules, which the bundle hides."""

import json
from functools import cache

from maintenance.web import bundling
from maintenance.web.sources import sources

_FROM_THE_SERVER = (
    '(name) => import(new URL(name, document.querySelector("script[type=module]").src))'
)


@cache
def loader() -> str:
    """Return a JavaScript function that loads a module of `store` or `sync` by its path.

    The modules are a second copy, which shares the app's storage, locks and events.
    """
    if not bundling.ESBUILD.is_file():
        return _FROM_THE_SERVER
    files = sources()
    names = [name[3:] for name in files if name.startswith(("js/store/", "js/sync/"))]
    imports = ",".join(f"{json.dumps(name)}: () => import('./{name}')" for name in names)
    entry_point = {"js/modules.js": f"window.appModules = {{{imports}}}".encode()}
    script = bundling.bundle(files | entry_point, entry_point)["js/modules.js"].decode()
    return f"(name) => {{ if (!window.appModules) {{ {script} }} return appModules[name](); }}"
