"""Raising a `VerificationError` for the first item that breaks a rule."""

from collections.abc import Callable, Sequence

from engine.errors import VerificationError
from engine.family import Array

Names = Sequence[object] | None
Describe = Callable[[int], str]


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
