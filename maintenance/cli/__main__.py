"""`python -m maintenance.cli` is the `beltcheck` command."""

from . import main

raise SystemExit(main())
