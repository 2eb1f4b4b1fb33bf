"""Helper processes, which see the same modules as this one."""

import os
import subprocess
import sys


def start_module(module: str, pipes: bool = False) -> subprocess.Popen[bytes]:
    """Run a module as a script. With `pipes`, its input and output are the caller's to use."""
    stream = subprocess.PIPE if pipes else subprocess.DEVNULL
    return subprocess.Popen(
        [sys.executable, "-P", "-m", module],
        env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
        stdin=stream,
        stdout=stream,
        stderr=subprocess.DEVNULL,
    )
