"""Set everything up, then run the linter, the type checker, the doctests and the tests.

Any arguments go to pytest.
"""

import sys

from environment import run, set_up

PACKAGES = ["stripgraph", "graphdb", "cypher", "engine"]

if __name__ == "__main__":
    set_up("test")
    run("-m", "ruff", "check")
    run("-m", "ruff", "format", "--check")
    run("-m", "mypy")
    run("-m", "pytest", "-n", "2", "--doctest-modules", *PACKAGES, "tests", *sys.argv[1:])
