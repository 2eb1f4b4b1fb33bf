"""Where output goes: a path, "-" for standard output, or a binary stream."""

import io
import os
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from stripgraph.formats.compression import ENDINGS, wrapped
from stripgraph_engine.errors import InvalidInput
from stripgraph_graphdb import is_embedded_database


def path_of(target: Any) -> Path | None:
    """None for standard output and for a stream."""
    if target == "-" or hasattr(target, "write"):
        return None
    if not isinstance(target, str | os.PathLike):
        raise InvalidInput(f"expected a path or a stream, not {type(target).__name__}")
    return Path(target)


def write(target: Any, pieces: Iterable[str] | Iterable[bytes]) -> None:
    """A file appears whole or not at all, compressed if its name ends in .gz, .bz2 or .xz."""
    data = (piece.encode() if isinstance(piece, str) else piece for piece in pieces)
    path = path_of(target)
    if path is None:
        _write_stream(sys.stdout if target == "-" else target, data)
        return
    try:
        if path.exists() and not path.is_file():  # a pipe or a device
            _write_file(path, path, data)
            return
        check_no_store(path)
        final = path.resolve()
        draft = final.with_name(f".stripgraph-{os.urandom(8).hex()}")
        try:
            _write_file(draft, path, data)
            if final.exists():
                draft.chmod(final.stat().st_mode)
            draft.replace(final)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InvalidInput(f"{path}: cannot be written: {error.strerror or error}") from None


def check_no_store(path: Path) -> None:
    if path.is_file() and is_embedded_database(path):
        raise InvalidInput(
            f"{path} is a store, which this would overwrite: write to another file. "
            "To put a graph into a store, `ingest` that file with --db"
        )


def _write_file(path: Path, name: Path, data: Iterable[bytes]) -> None:
    with open(path, "wb") as file, wrapped(file, ENDINGS.get(name.suffix.lower()), "wb") as stream:
        stream.writelines(data)


def _write_stream(stream: Any, data: Iterable[bytes]) -> None:
    if hasattr(stream, "buffer"):
        stream.flush()
        stream = stream.buffer
    for piece in data:
        stream.write(piece.decode() if isinstance(stream, io.TextIOBase) else piece)
    stream.flush()
