"""Defaults that the API and the command line share. `--help` reads them, so nothing is imported."""

DEFAULT_ADDRESS = "stripgraph.db"
DEFAULT_TIME_LIMIT = 60
TASKS = ("recognize", "decompose", "solve", "pack")  # of a batch
