"""The bytes of a path, of standard input or of a stream: decompressed, and within the limits."""

import io
import os
import re
import sys
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from stripgraph.formats.compression import compression_of, wrapped
from stripgraph.formats.foreign import check_bytes
from stripgraph.formats.lines import located, prefixed
from stripgraph.formats.names import format_of_name
from stripgraph.naming import limits
from stripgraph_engine.errors import InvalidInput, TooLarge
from stripgraph_engine.runtime.progress import report

CHUNK = 2**20

_PACKINGS = {
    "zip": rb"PK\x03\x04|PK\x05\x06",
    "tar": rb"(?s).{257}ustar(\x00|  \x00)",
    "parquet": rb"PAR1\x15",
}


class _Counted(io.RawIOBase):
    """A stream whose first bytes are known before they are read, and whose bytes are counted."""

    def __init__(self, stream: Any) -> None:
        self._read = getattr(stream, "read1", stream.read)
        self.count = 0
        self.pending = b""
        while len(self.pending) < 10 and b"\n" not in self.pending and (more := self._more()):
            self.pending += more

    def _more(self) -> bytes:
        data = self._read(2**16)
        return data.encode("utf-8", "surrogatepass") if isinstance(data, str) else data

    def read(self, size: int = -1) -> bytes:
        data = self.pending or self._more()
        data, self.pending = (data, b"") if size < 0 else (data[:size], data[size:])
        self.count += len(data)
        return data


class Source:
    """`head` holds at least the first line, or a chunk of it; `format` is what the name says.

    `packing` is "zip", "tar" or "parquet", or None for a text.
    """

    def __init__(self, stream: Any, name: str, size: int | None) -> None:
        self.name, self.format, self._size = name, format_of_name(name), size
        self._raw = _Counted(stream)
        self._compression = compression_of(self._raw.pending)
        self._stream = wrapped(self._raw, self._compression, "rb")
        self.head = b""
        while len(self.head) < CHUNK and b"\n" not in self.head.lstrip() and (more := self._more()):
            self.head += more
        self.packing = next((k for k, mark in _PACKINGS.items() if re.match(mark, self.head)), None)
        if self.packing is None:
            check_bytes(self.head)

    def _more(self) -> bytes:
        if self._compression is None:
            return self._stream.read(CHUNK)
        import lzma

        try:
            return self._stream.read(CHUNK)
        except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
            raise InvalidInput(
                f"the {self._compression} data is damaged or cut short ({error})"
            ) from None

    def _chunks(self, long_lines: bool) -> Iterator[bytes]:
        chunk, line, length = self.head, 1, 0
        while chunk:
            end = max(chunk.rfind(b"\n"), chunk.rfind(b"\r"))
            if not long_lines:
                with located(line):
                    limits.check_line_length(
                        length + len(re.split(b"[\r\n]", chunk, maxsplit=1)[0])
                    )
            length = length + len(chunk) if end < 0 else len(chunk) - end - 1
            line += chunk.count(b"\n") or chunk.count(b"\r")
            yield chunk
            chunk = self._more()

    def whole(self, long_lines: bool) -> bytearray:
        if self._size is not None:
            limits.check_size(self._size, self._size)
        data = bytearray()
        for chunk in self._chunks(long_lines):
            data += chunk
            limits.check_size(len(data), self._raw.count)
            if len(data) > CHUNK:
                report("reading the file", self._raw.count, self._size)
        return data

    def lines(self) -> Iterator[str]:
        """The lines of an ASCII text of any size, each as soon as it arrives."""
        pending = bytearray()
        for chunk in self._chunks(long_lines=False):
            pending += chunk
            if b"\n" in chunk or b"\r" in chunk:
                lines = pending.splitlines(keepends=True)
                pending = bytearray() if lines[-1].endswith(b"\n") else lines.pop()
                yield from (line.decode("latin-1") for line in lines)
        yield pending.decode("latin-1")


@contextmanager
def opened(source: Any) -> Iterator[Source]:
    """Every failure inside the block becomes one of our errors, and names the file."""
    if source == "-":
        name, stream = "standard input", getattr(sys.stdin, "buffer", sys.stdin)
    elif isinstance(source, str | os.PathLike):
        name, stream = os.fsdecode(source), None
    elif hasattr(source, "read"):
        name, stream = str(getattr(source, "name", "the stream")), source
    else:
        raise InvalidInput(f"expected a path or a stream, not {type(source).__name__}")
    with prefixed(f"{name}: "), ExitStack() as stack:
        try:
            size = None
            if stream is None:
                if "\0" in name:
                    raise FileNotFoundError
                stream = stack.enter_context(open(name, "rb"))
                size = os.fstat(stream.fileno()).st_size or None
            yield Source(stream, name, size)
        except FileNotFoundError:
            raise InvalidInput("no such file") from None
        except IsADirectoryError:
            raise InvalidInput("this is a folder, not a file") from None
        except OSError as error:
            raise InvalidInput(f"cannot be read: {error.strerror or error}") from None
        except UnicodeDecodeError:
            raise InvalidInput("the stream cannot decode its text: open it as binary") from None
        except MemoryError:
            raise TooLarge("the graph does not fit in this machine's memory") from None
