"""Progress reports. The engine and the store announce their work; the caller may listen."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Listener = Callable[[str, float, float | None], None]

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)
_latest: ContextVar[tuple[str, float, float | None]] = ContextVar("latest")


def report(phase: str, done: float = 0, total: float | None = None) -> None:
    """Say that `phase` has done `done` of `total` units; `total` is None when it is unknown."""
    listener = _listener.get()
    if listener is not None:
        _latest.set((phase, done, total))
        listener(phase, done, total)


@contextmanager
def aside(phase: str) -> Iterator[None]:
    """Report `phase` during the block, and then what this thread reported before."""
    before = _latest.get(("working", 0, None))
    report(phase)
    yield
    report(*before)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    """Send the reports made inside the block to `listener`, possibly from other threads."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
