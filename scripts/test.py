"""`python -m scripts.test` sets up and runs the tests. Further arguments go to pytest."""

import os
import sys

from . import environment

# A browser test spends part of its time waiting, so there are three workers for two cores.
_IN_PARALLEL = ["-n", "3", "--dist", "worksteal"]

if __name__ == "__main__":
    environment.prepare("test")
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # lets the workers share compiled bytecode
    environment.run("-m", "pytest", *(sys.argv[1:] or _IN_PARALLEL))
