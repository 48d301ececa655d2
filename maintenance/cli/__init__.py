"""The `beltcheck` command. Each command imports what it needs only when it runs."""

import os
import sys
from collections.abc import Sequence
from importlib import import_module

from ..belts import InputError
from .arguments import parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and return its exit code.

    The code is 0 for success, 2 for bad input, and 1 for a problem with the disk or data folder.
    """
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            # Replace characters such as √ and θ, which a Windows pipe cannot encode.
            stream.reconfigure(errors="replace")
    words = list(sys.argv[1:] if argv is None else argv)
    args = parser(words).parse_args(words)
    module, function = args.run
    try:
        return int(getattr(import_module(f"{__name__}.{module}"), function)(args) or 0)
    except InputError as error:
        for field, cause in error.fields.items():
            flag = f" (--{field.replace('_', '-')})" if "_" in field and field in vars(args) else ""
            print(f"beltcheck: {field}{flag}: {cause}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # The program reading the output has closed it, as in `beltcheck export drives | head`.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except Exception as error:
        from ..store.errors import explain

        if (cause := explain(error) or "") == "":
            raise
        where = f"{error.filename}: " if isinstance(error, OSError) and error.filename else ""
        print(f"beltcheck: {where}{cause}", file=sys.stderr)
        return 1
