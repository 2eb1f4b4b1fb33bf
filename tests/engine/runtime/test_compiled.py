import os
import subprocess
import sys

from tests.running import CABLES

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


def run_outer(folder, prelude=""):
    (folder / "caller.py").write_text(CALLER)
    (folder / "callee.py").write_text(CALLEE.format(1))
    environment = os.environ | {"STRIPGRAPH_COMPILE": "always", "NUMBA_CACHE_DIR": str(folder)}
    command = [sys.executable, "-B", "-c", f"{prelude}\nimport caller; print(caller.outer(1))"]
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


def test_a_damaged_cache_is_done_without_and_cleared(tmp_path):
    run_outer(tmp_path)
    files = list(tmp_path.rglob("*.nb?"))
    for file in files:
        file.write_bytes(file.read_bytes()[:40])
    assert (len(files), run_outer(tmp_path).stdout) == (2, "2\n")
    assert not any(file.exists() for file in files)


def test_a_cache_that_cannot_be_written_is_done_without(tmp_path):
    tiny_files = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (10, 10))"
    assert run_outer(tmp_path, tiny_files).stdout == "2\n"


def test_a_compiler_that_cannot_be_loaded_is_named(tmp_path):
    failed = run_outer(tmp_path, "import sys; sys.modules['llvmlite'] = None")
    assert "stripgraph.StripgraphError: the compiler numba could not be loaded" in failed.stderr


def test_a_solve_that_cannot_load_the_compiler_says_so():
    code = "import sys; sys.modules['llvmlite'] = None; import stripgraph as sg\n"
    code += f"sg.solve({str(CABLES)!r}, 'K2')"
    environment = os.environ | {"STRIPGRAPH_COMPILE": "always"}
    failed = subprocess.run([sys.executable, "-c", code], env=environment, capture_output=True)
    assert b"most likely for lack of memory" in failed.stderr.splitlines()[-1]
