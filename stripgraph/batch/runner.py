"""Running a task on each graph, here or on an executor, keeping the order of the input."""

import itertools
import signal
import threading
from collections import deque
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from contextlib import contextmanager

from engine.progress import listening, report
from stripgraph.batch.inputs import Inputs
from stripgraph.batch.journal import Journal
from stripgraph.batch.task import Item, Line, Task

CHUNK_SECONDS = 0.25  # small graphs travel together, in chunks of about this much work
CHUNK_GRAPHS = 500
CHUNK_SIZE = 20_000  # vertices and edges
RUNNING_CHUNKS = 256
RUNNING_SIZE = 50_000_000  # vertices and edges on their way to the workers
WAITING_CHUNKS = 4 * RUNNING_CHUNKS  # with those that are done, but wait behind a slow one

Chunk = Future[tuple[list[Line], float]]


def run_batch(task: Task, inputs: Inputs, journal: Journal, executor: Executor | None) -> None:
    """Add a line to the journal for each graph that it does not have yet."""
    total = inputs.total
    items = (item for item in inputs if not journal.has(task.key(item)))
    lines = _serially(task, items) if executor is None else _Parallel(task, executor).run(items)
    while True:
        report("graphs done", journal.graphs, total)
        with listening(lambda *_: None):  # the steps within one graph would hide the count
            line = next(lines, None)
        if line is None:
            return
        journal.add(line)


def _serially(task: Task, items: Iterator[Item]) -> Iterator[Line]:
    for item in items:
        with _interruptible():
            line = task.run(item)
        yield line


@contextmanager
def _interruptible() -> Iterator[None]:
    """A solver answers Ctrl-C with its best so far. A batch must stop, and not record that."""
    interrupted = threading.Event()

    def interrupt(*_: object) -> None:
        interrupted.set()
        raise KeyboardInterrupt

    before = signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)
    if interrupted.is_set():
        raise KeyboardInterrupt


class _Parallel:
    """Keeps the workers busy while it reads only a bounded way ahead."""

    def __init__(self, task: Task, executor: Executor) -> None:
        self._task, self._executor = task, executor
        self._waiting: deque[Chunk] = deque()
        self._running: dict[Chunk, int] = {}  # with their sizes
        self._length = 1  # of the next chunk

    def run(self, items: Iterator[Item]) -> Iterator[Line]:
        while True:
            while self._has_room() and self._submit(items):
                yield from self._finished()
            if not self._waiting:
                return
            wait(self._running, return_when=FIRST_COMPLETED)
            yield from self._finished()

    def _has_room(self) -> bool:
        return (
            len(self._waiting) < WAITING_CHUNKS
            and len(self._running) < RUNNING_CHUNKS
            and sum(self._running.values()) < RUNNING_SIZE
        )

    def _submit(self, items: Iterator[Item]) -> bool:
        chunk, size = [], 0
        for item in itertools.islice(items, self._length):
            chunk.append(item)
            size += item.graph.graph.n + item.graph.graph.m if item.graph else 0
            if size > CHUNK_SIZE:
                break
        if chunk:
            future = self._executor.submit(self._task.run_all, chunk)
            self._waiting.append(future)
            self._running[future] = size
        return bool(chunk)

    def _finished(self) -> Iterator[Line]:
        for future in [future for future in self._running if future.done()]:
            del self._running[future]
            lines, seconds = future.result()
            fitting = int(CHUNK_SECONDS * len(lines) / max(seconds, 1e-6))
            self._length = max(1, min(fitting, CHUNK_GRAPHS))
        while self._waiting and self._waiting[0] not in self._running:
            yield from self._waiting.popleft().result()[0]
