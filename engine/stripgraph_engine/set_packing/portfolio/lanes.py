"""Two threads share their time among the searches, until the incumbent is settled.

A search is a generator that works until its next `yield`. It yields the rate at which that turn is
charged: above 1 if it made little progress, below 1 if it promises more. A free thread takes the
search that has been charged least.
"""

import math
import threading
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, wait

from stripgraph_engine.runtime.compiled import clock
from stripgraph_engine.runtime.deadline import Deadline, in_background
from stripgraph_engine.runtime.progress import report
from stripgraph_engine.set_packing.portfolio.delegation import delegation
from stripgraph_engine.set_packing.portfolio.rounds import Rounds

Turns = Generator[float, None, None]
Search = Callable[[Rounds, Deadline], Turns]

LANES = 2
_POLL = 0.02


def run_searches(
    rounds: Rounds, searches: Sequence[Search], deadline: Deadline, executor: Executor | None = None
) -> None:
    """Return, with no thread left at work, when all is settled or the deadline has passed."""
    incumbent, over = rounds.incumbent, Deadline(within=deadline)
    charges = {search(rounds, over): 0.0 for search in searches}
    busy: set[Turns] = set()
    choosing = threading.Lock()

    def lane() -> None:
        while not incumbent.settled and not over.expired():
            with choosing:
                waiting = [turns for turns in charges if turns not in busy]
                turns = min(waiting, key=charges.__getitem__, default=None)
                if turns is None or math.isinf(charges[turns]):
                    return
                busy.add(turns)
            start, rate = clock(), next(turns, math.inf)
            charges[turns] += rate * (clock() - start + 1e-6)
            busy.remove(turns)

    with delegation(incumbent, deadline, executor) as collect:
        lanes = {in_background(lane) for _ in range(LANES)}
        try:
            while (collect() or lanes) and not incumbent.settled and not deadline.expired():
                ended, lanes = wait(lanes, _POLL, FIRST_COMPLETED)
                for outcome in ended:
                    outcome.result()
                report("closing the gap", incumbent.values.sum(), incumbent.bounds.sum())
        finally:
            over.stop()
            wait(lanes)
            for turns in charges:
                turns.close()
    for outcome in lanes:
        outcome.result()
