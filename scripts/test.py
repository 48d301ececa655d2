"""`python -m scripts.test` sets up and runs the tests. Further arguments go to pytest."""

import sys

from . import environment

if __name__ == "__main__":
    environment.prepare("test")
    environment.run("-m", "pytest", *(sys.argv[1:] or ["-n", "2"]))
