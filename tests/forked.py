"""Starting the server as a fork of a process that has imported it, in a fifth of the time."""

import multiprocessing
import os
import warnings
from contextlib import redirect_stdout
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import ClassVar

from flask import Flask
from jinja2 import BytecodeCache

from maintenance.cli import main, serve  # noqa: F401 - imported once, for every fork
from maintenance.web import assets
from maintenance.web.factory import create_app
from tests.support import ROOT, Server


class _CompiledOnce(BytecodeCache):
    """Or each test's app compiles its templates again."""

    code: ClassVar = {}

    def load_bytecode(self, bucket):
        bucket.code = self.code.get((bucket.key, bucket.checksum))

    def dump_bytecode(self, bucket):
        self.code[bucket.key, bucket.checksum] = bucket.code


Flask.jinja_options = {"bytecode_cache": _CompiledOnce()}
with TemporaryDirectory() as _folder:
    _app = create_app(Path(_folder))
    for _name in _app.jinja_env.list_templates(["html"]):
        _app.jinja_env.get_template(_name)
    _app.extensions["beltcheck"].pool.close()
assets.version()
for _asset in assets.files().values():
    assert _asset.br
_CAN_FORK = "forkserver" in multiprocessing.get_all_start_methods()


def _run(words, output):
    warnings.simplefilter("error", DeprecationWarning)
    warnings.filterwarnings("ignore", "'imghdr'")
    with (
        open(output.fileno(), "w", encoding="utf-8", closefd=False) as stream,
        redirect_stdout(stream),
    ):
        main(words)


class _Fork:
    """What tests use of `subprocess.Popen`."""

    def __init__(self, words):
        context = multiprocessing.get_context("forkserver")
        context.set_forkserver_preload(["pytest", __name__])
        reading, writing = context.Pipe(duplex=False)
        process = context.Process(target=_run, args=(words, writing), daemon=True)
        with reading, writing:
            process.start()
            self.stdout = os.fdopen(os.dup(reading.fileno()), encoding="utf-8")
        self.pid = process.pid
        self.kill, self.terminate, self.wait = process.kill, process.terminate, process.join


class ForkedServer(Server):
    def launch(self, flags):
        if not _CAN_FORK or self.popen["cwd"] != ROOT:  # Windows, or another copy of the code
            return super().launch(flags)
        return _Fork(["serve", "--data", str(self.folder), *flags])
