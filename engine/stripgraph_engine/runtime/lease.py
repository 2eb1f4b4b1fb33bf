"""How a task on an executor learns that nobody waits for it any more.

Neither a process pool nor Dask can cancel a task that has begun, so the task has to ask.
"""

import contextlib
import os
import socket
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass


@dataclass(frozen=True)
class Lease:
    """On Dask it lasts until the task is cancelled; on this machine, while a folder exists."""

    host: str
    path: str

    def is_held(self) -> bool:
        if (state := _dask_state()) is not None:
            return state != "cancelled"
        return self.host != socket.gethostname() or os.path.exists(self.path)


@contextlib.contextmanager
def lease() -> Iterator[Lease]:
    """A lease for the length of the block. The caller also cancels its futures."""
    with tempfile.TemporaryDirectory(prefix="stripgraph-") as path:
        yield Lease(socket.gethostname(), path)


def _dask_state() -> str | None:
    """The state of the Dask task that this thread runs, if it runs one."""
    if (distributed := sys.modules.get("distributed")) is None:
        return None
    try:
        worker = distributed.get_worker()
        task = worker.state.tasks.get(worker.get_current_task())
    except (ValueError, KeyError):
        return None
    return "cancelled" if task is None else str(task.state)
