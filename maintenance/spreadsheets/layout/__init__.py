"""Working out how a sheet is laid out: its header rows, and which field each column holds."""
