"""Set packing as an integer program, by HiGHS.

Some phases of HiGHS heed neither a time limit nor an interrupt. So it runs in a process of its own,
`highs_process`, which can be paused between turns and killed at any time.
"""

import contextlib
import math
import pickle
import threading
from typing import IO, cast

import numpy as np

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.runtime.deadline import Deadline, in_background
from stripgraph_engine.runtime.lease import Lease
from stripgraph_engine.runtime.processes import start_module
from stripgraph_engine.set_packing.exact import highs_process
from stripgraph_engine.set_packing.exact.highs_process import GO, PAUSE, Model, Quotas
from stripgraph_engine.set_packing.system import System

MAX_ENTRIES = 1_000_000  # on a larger model, HiGHS does not get past its root relaxation
_TOLERANCE = 1e-7  # of the largest value; what floating point may have hidden from a bound
_POLL = 0.02


class Highs:
    """A search that can be continued, for a `with` block.

    `best` has the numbers of its best packing, which is `start` at first. No packing is worth more
    than `bound`. With `quotas`, a packing consists of whole groups, and values may be negative.
    """

    def __init__(self, system: System, start: Array, quotas: Quotas | None = None) -> None:
        self.best, self.bound = start, int(np.maximum(system.values, 0).sum(dtype=object))
        self.bound += 0 if quotas is None else quotas.bonus * len(system)
        self._margin = _TOLERANCE * np.abs(system.values).max(initial=0) + 1e-4
        self._ended = threading.Event()
        self._process = start_module(highs_process.__name__, pipes=True)
        sets = system.sets
        self._send(pickle.dumps(Model(sets.starts, sets.items, system.values, start, quotas)))
        self._listening = in_background(self._listen)

    def __enter__(self) -> "Highs":
        return self

    def __exit__(self, *_: object) -> None:
        self._process.kill()
        self._listening.result()
        with contextlib.suppress(OSError), self._process:  # which closes its pipes and waits
            pass

    @property
    def done(self) -> bool:
        return self._ended.is_set()

    def advance(self, seconds: float, deadline: Deadline) -> None:
        self._send(GO)
        turn = Deadline(seconds, deadline)
        while not turn.expired() and not self._ended.wait(_POLL):
            pass
        self._send(PAUSE)

    def _send(self, message: bytes) -> None:
        pipe = cast(IO[bytes], self._process.stdin)
        with contextlib.suppress(OSError):  # it has ended
            pipe.write(message)
            pipe.flush()

    def _listen(self) -> None:
        with contextlib.suppress(EOFError, pickle.UnpicklingError):
            while True:
                packing, bound = pickle.load(cast(IO[bytes], self._process.stdout))
                self.best = self.best if packing is None else packing
                if math.isfinite(bound):
                    self.bound = min(self.bound, math.floor(bound + self._margin))
        self._ended.set()


def solve(
    system: System, start: Array, seconds: float = math.inf, lease: Lease | None = None
) -> tuple[Array, int]:
    """The names in the best packing that is found, and a bound. This is an executor's task."""
    deadline = Deadline(seconds)
    with Highs(system, start) as search:
        while not search.done and not deadline.expired() and (lease is None or lease.is_held()):
            search.advance(10 * _POLL, deadline)
    return system.names[search.best], search.bound
