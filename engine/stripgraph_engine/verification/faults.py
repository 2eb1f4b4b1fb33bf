"""Going through arrays, and raising a `VerificationError` for the first item that breaks a rule."""

from collections.abc import Callable, Iterator, Sequence

from stripgraph_engine.errors import VerificationError
from stripgraph_engine.graphs.family import Array

Names = Sequence[object] | None
Describe = Callable[[int], str]

CHUNK = 1 << 15


def namer(names: Names) -> Describe:
    """How messages write a vertex."""
    return lambda v: repr(int(v) if names is None else names[int(v)])


def need(condition: object, message: str) -> None:
    if not condition:
        raise VerificationError(message)


def forbid(wrong: Array, message: Describe) -> None:
    """Fail with `message(i)` for the first i that `wrong` marks."""
    if wrong.any():
        raise VerificationError(message(int(wrong.argmax())))


def within(values: Array, low: int, end: int) -> bool:
    """Whether all the values are among low..end-1."""
    return not values.size or bool(low <= values.min() and values.max() < end)


def in_chunks(tails: Array, heads: Array) -> Iterator[tuple[Array, Array]]:
    """A list of edges in parts whose temporary arrays stay in the cache."""
    for first in range(0, len(tails), CHUNK):
        yield tails[first : first + CHUNK], heads[first : first + CHUNK]
