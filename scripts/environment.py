"""The set-up that both scripts share: a virtual environment in .venv, with stripgraph in it."""

import hashlib
import os
import platform
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def run(*arguments: str) -> None:
    """Run the environment's Python in the checkout. If it fails, end with its status."""
    caching = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}  # the tests start many processes
    status = subprocess.call([str(PYTHON), *arguments], cwd=ROOT, env=caching)
    if status:
        sys.exit(status)


def set_up(extra: str) -> None:
    """Install the checkout with one extra, unless that was done for this pyproject.toml."""
    if obstacle := unsupported(*_this_platform()):
        sys.exit(obstacle)
    stamp = VENV / f"stripgraph-{extra}.installed"
    digest = hashlib.sha256(bytes(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == digest:
        return
    print(f"Installing stripgraph into {VENV} ...", flush=True)
    if not _has_pip() and subprocess.call([sys.executable, "-m", "venv", str(VENV)]):
        sys.exit("Python could not make a virtual environment; on Debian, install python3-venv")
    quickly = "--quiet", "--disable-pip-version-check", "--no-compile"
    run("-m", "pip", "install", *quickly, "-e", f".[{extra}]")
    stamp.write_text(digest)


def unsupported(python: "tuple[int, ...]", system: str, version: str, bits: int) -> str:
    """Why the dependencies have no build here, if so. `version` is that of macOS or of glibc."""
    release = tuple(map(int, re.findall(r"[0-9]+", version)[:2]))
    if not (3, 11) <= python <= (3, 14):
        return (
            f"stripgraph needs Python 3.11 to 3.14, and this is {python[0]}.{python[1]}: "
            "run this script with one of those, such as python3.13"
        )
    if bits != 64:
        return "stripgraph needs a 64-bit Python"
    lacking = "its embedded store, LadybugDB, has no build for"
    if system == "Darwin" and (10, 16) != release < (15,):  # an old Python calls all from 11 10.16
        return f"stripgraph needs macOS 15 or later: {lacking} {version}. Use a Linux container"
    if system == "Linux" and () < release < (2, 28):
        return f"stripgraph needs glibc 2.28 or later, and this is {version}: use a newer Linux"
    return ""


def _this_platform() -> "tuple[tuple[int, ...], str, str, int]":
    library, library_version = platform.libc_ver()
    version = platform.mac_ver()[0] or (library_version if library == "glibc" else "")
    return sys.version_info[:2], platform.system(), version, 64 if sys.maxsize > 2**32 else 32


def _has_pip() -> bool:
    check = [str(PYTHON), "-c", "import pip"]
    return PYTHON.exists() and subprocess.call(check, stderr=subprocess.DEVNULL) == 0
