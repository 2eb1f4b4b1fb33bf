"""gzip, bzip2 and xz: known by their first bytes when reading, and by the ending when writing."""

import importlib
import re
from typing import Any

ENDINGS = {".gz": "gzip", ".bz2": "bzip2", ".xz": "xz"}

_SIGNATURES = {"gzip": rb"\x1f\x8b", "bzip2": rb"BZh[1-9](1AY&SY|\x17rE)", "xz": rb"\xfd7zXZ\x00"}
_MODULES = {"gzip": "gzip", "bzip2": "bz2", "xz": "lzma"}


def compression_of(start: bytes) -> str | None:
    return next((name for name, mark in _SIGNATURES.items() if re.match(mark, start)), None)


def wrapped(stream: Any, compression: str | None, mode: str) -> Any:
    """The stream through its compression, if it has one."""
    if compression is None:
        return stream
    return importlib.import_module(_MODULES[compression]).open(stream, mode)
