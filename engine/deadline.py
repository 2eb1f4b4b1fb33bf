"""Time limits and Ctrl-C, as one signal that both Python and compiled loops can poll."""

import contextvars
import math
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

import numpy as np

from engine.compiled import clock

R = TypeVar("R")


class Expired(Exception):
    """Work with no partial result ran out of time. The method that began it catches this."""


class Deadline:
    """The moment at which a search must return the best that it has.

    Python loops poll `expired()`. Compiled loops poll `flag[0]`, which is raised on time only
    while the work runs under `watch`. Time spent compiling does not count.
    """

    def __init__(self, seconds: float | None = None) -> None:
        self._end = clock() + seconds if seconds else math.inf
        self.flag = np.zeros(1, np.int64)

    def remaining(self) -> float:
        """Seconds left: infinite without a limit, 0 once expired."""
        return 0.0 if self.flag[0] else max(0.0, self._end - clock())

    def expired(self) -> bool:
        return self.remaining() == 0

    def check(self) -> None:
        if self.expired():
            raise Expired

    def stop(self) -> None:
        self.flag[0] = 1

    def watch(self, work: Callable[[], R]) -> R:
        """Run `work` in a thread and raise the flag at the limit or on Ctrl-C.

        Python sees a signal only between bytecodes of the main thread, so the work cannot run
        there. A second Ctrl-C abandons it.
        """
        outcome: Future[R] = Future()
        finished = threading.Event()

        def run() -> None:
            try:
                outcome.set_result(work())
            except BaseException as error:
                outcome.set_exception(error)
            finished.set()

        threading.Thread(target=contextvars.copy_context().run, args=(run,), daemon=True).start()
        try:
            while not finished.wait(0.02):
                if self.expired():
                    break
        except KeyboardInterrupt:
            pass
        if not finished.is_set():
            self.stop()
        return outcome.result()
