"""Starts test servers by forking a preloaded process, in a fifth of the usual time."""

import multiprocessing
import os
import warnings
from contextlib import redirect_stdout

from maintenance.cli import main
from tests.support import ROOT, Server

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
    """A forked server with the parts of the `subprocess.Popen` interface that the tests use."""

    def __init__(self, words):
        context = multiprocessing.get_context("forkserver")
        context.set_forkserver_preload(["pytest", __name__, "tests.warmed_up"])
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
