import os
import subprocess
import sys

CALLEE = """
from stripgraph_engine.runtime.compiled import compiled
@compiled
def inner(x):
    return x + {}
"""
CALLER = """
from callee import compiled, inner
@compiled
def outer(x):
    return inner(x)
"""


def test_the_cache_notices_a_changed_callee_in_another_file(tmp_path):
    (tmp_path / "caller.py").write_text(CALLER)
    environment = os.environ | {"STRIPGRAPH_COMPILE": "always"}
    command = [sys.executable, "-B", "-c", "import caller; print(caller.outer(1))"]
    for step in (1, 2):
        (tmp_path / "callee.py").write_text(CALLEE.format(step))
        output = subprocess.check_output(command, cwd=tmp_path, env=environment)
        assert int(output) == 1 + step
