"""Set packing as an integer program, by HiGHS."""

import math
import time
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, TypeVar

import numpy as np

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.runtime.deadline import Deadline, in_background
from stripgraph_engine.set_packing.system import System

R = TypeVar("R")
Quotas = tuple[Array, list[int]]

MAX_ENTRIES = 1_000_000  # on larger models HiGHS ends no root relaxation, and overruns its limit


def end_for(deadline: Deadline) -> float:
    """When HiGHS should stop, by the clock that machines share, to hand in a bound in time."""
    return time.time() + deadline.remaining() - 0.3


def in_own_thread(work: Callable[[], R]) -> Future[R]:
    """HiGHS can be slow to notice that it should stop, and Python must not shut down under it."""
    return in_background(work, daemon=False)


def beat(
    system: System,
    size: int,
    end: float,
    bounded: Callable[[int], bool] | None = None,
    found: Callable[[Array], None] | None = None,
    quotas: Quotas | None = None,
) -> tuple[Array, int]:
    """The names in a packing of more than `size` sets, if one is found, and a bound on any such.

    Stops at `end` on the clock `time.time`. While it runs, `found` is given each better packing
    and `bounded` each bound; the search stops when `bounded` returns false.

    `quotas` gives a kind to each set, and says how many sets of each kind make a group. Sizes and
    bounds then count whole groups.
    """
    import highspy

    best = np.empty(0, np.int64)
    if not len(system) or end <= time.time():
        return best, len(system)
    solver = highspy.Highs()
    options = {"output_flag": False, "mip_rel_gap": 0.0, "objective_bound": -(size + 0.5)}
    for name, value in (options | {"time_limit": max(end - time.time(), 0.01)}).items():
        solver.setOptionValue(name, value)
    _load(solver, system, quotas)

    def bound(dual: float) -> int:
        return math.floor(min(-dual, len(system)) + 1e-4) if math.isfinite(dual) else len(system)

    def packing(values: Any) -> Array:
        return system.names[np.asarray(values)[: len(system)] > 0.5]

    if bounded is not None:
        solver.cbMipInterrupt.subscribe(
            lambda event: event.interrupt(not bounded(bound(event.data_out.mip_dual_bound)))
        )
    if found is not None:
        solver.cbMipImprovingSolution.subscribe(
            lambda event: found(packing(event.data_out.mip_solution))
        )
    solver.run()
    status, statuses = solver.getModelStatus(), highspy.HighsModelStatus
    if solver.getSolution().value_valid:
        best = packing(solver.getSolution().col_value)
        size = max(size, round(-solver.getInfo().objective_function_value))
    if status in (statuses.kOptimal, statuses.kInfeasible, statuses.kObjectiveBound):
        return best, size
    if status in (statuses.kTimeLimit, statuses.kInterrupt):
        return best, bound(solver.getInfo().mip_dual_bound)
    return best, len(system)


def _load(solver: Any, system: System, quotas: Quotas | None) -> None:
    count, items = len(system), system.sets.items
    nothing = np.empty(0, np.int32)
    rows = np.ones(system.universe)
    solver.addRows(len(rows), -np.inf * rows, rows, 0, nothing, nothing, np.empty(0))
    ones, starts = np.ones(count), system.sets.starts[:-1].astype(np.int32)
    costs = -ones if quotas is None else 0 * ones
    solver.addCols(count, costs, 0 * ones, ones, len(items), starts, items, np.ones(len(items)))
    if quotas is not None:
        kinds, needs = quotas
        solver.addCol(-1.0, 0.0, count, 0, nothing, np.empty(0))
        for kind, need in enumerate(needs):
            columns = np.append(np.flatnonzero(kinds == kind), count).astype(np.int32)
            solver.addRow(0, np.inf, len(columns), columns, np.where(columns < count, 1.0, -need))
        count += 1
    solver.changeColsIntegrality(count, np.arange(count, dtype=np.int32), np.ones(count, np.uint8))
