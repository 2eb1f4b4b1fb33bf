"""The hard components: HiGHS takes them in turn, while the rounds go on in a second thread.

Each uses what the other finds. With an executor, all of them go to HiGHS at once.
"""

import concurrent.futures
import contextlib
import time
from collections import deque
from concurrent.futures import BrokenExecutor, Executor

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.runtime.deadline import Deadline, in_background
from stripgraph_engine.set_packing import mip
from stripgraph_engine.set_packing.rounds import Rounds
from stripgraph_engine.set_packing.standing import Standing
from stripgraph_engine.set_packing.system import System

_POLL = 0.005
_RETRY = 0.5


def race(rounds: Rounds, deadline: Deadline, executor: Executor | None) -> None:
    """Return when the standing is settled or the deadline has passed."""
    standing, over = rounds.standing, Deadline()
    end = mip.end_for(deadline)

    def prove() -> None:
        if executor is not None:
            with contextlib.suppress(BrokenExecutor):  # a worker died: go on without them
                return _prove_on(executor, standing, end, over)
        _prove_here(standing, end, over)

    searching = in_background(lambda: rounds.play_on(over, until=deadline))
    proving = mip.in_own_thread(prove)
    try:
        while not standing.settled and not deadline.expired():
            for task in (searching, proving):
                if task.done():
                    task.result()
            time.sleep(_POLL)
    finally:
        over.stop()
    searching.result()  # HiGHS may take a while to notice, and is not waited for


def _core(standing: Standing, part: int) -> tuple[System, int] | None:
    """The task for HiGHS, unless the component is closed or too large."""
    core, size = standing.core(part)
    return (core, size) if standing.open[part] and len(core.sets.items) <= mip.MAX_ENTRIES else None


def _record(standing: Standing, part: int, packing: Array, bound: int) -> None:
    standing.offer(packing)
    standing.limit(part, bound)


def _prove_here(standing: Standing, end: float, over: Deadline) -> None:
    waiting = deque(standing.hard_parts())
    while waiting and not over.expired():
        part = waiting.popleft()

        def bounded(bound: int, part: int = part) -> bool:
            standing.limit(part, bound)
            return bool(standing.open[part]) and not over.expired()

        if task := _core(standing, part):
            _record(standing, part, *mip.beat(*task, end, bounded, standing.offer))
        elif standing.open[part]:  # too large for now; a smaller gap will shrink its core
            waiting.append(part)
            time.sleep(_RETRY)


def _prove_on(executor: Executor, standing: Standing, end: float, over: Deadline) -> None:
    tasks = ((part, _core(standing, part)) for part in standing.hard_parts())
    waiting = {executor.submit(mip.beat, *task, end): part for part, task in tasks if task}
    while waiting and not over.expired():
        for future in concurrent.futures.wait(waiting, timeout=_POLL).done:
            _record(standing, waiting.pop(future), *future.result())
    for future in waiting:
        future.cancel()
