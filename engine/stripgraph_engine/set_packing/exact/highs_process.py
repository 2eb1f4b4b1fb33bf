"""The process in which HiGHS runs. It ends when its input does.

It reads a pickled `Model`, and then the bytes GO and PAUSE. It writes pickled pairs: a better
packing or None, and a bound.
"""

import os
import pickle
import sys
import threading
from typing import Any, NamedTuple

import numpy as np

from stripgraph_engine.graphs.family import Array

GO, PAUSE = b"g", b"p"


class Quotas(NamedTuple):
    """A *group* is `needs[k]` sets of each kind k, and is worth `bonus` beside their values."""

    kinds: Array  # of each set
    needs: list[int]
    bonus: int


class Model(NamedTuple):
    starts: Array
    elements: Array
    values: Array
    start: Array  # a packing
    quotas: Quotas | None


def main() -> None:
    import highspy

    model, running = pickle.load(sys.stdin.buffer), threading.Event()
    threading.Thread(target=_obey, args=(running,), daemon=True).start()
    solver, latest = highspy.Highs(), [np.inf]
    for name, value in {"output_flag": False, "mip_rel_gap": 0.0, "threads": 1}.items():
        solver.setOptionValue(name, value)
    _load(solver, model)

    def tell(shares: Any, bound: float) -> None:
        chosen = None if shares is None else np.flatnonzero(np.rint(shares)[: len(model.values)])
        pickle.dump((chosen, bound), sys.stdout.buffer)
        sys.stdout.buffer.flush()

    def check_in(event: Any) -> None:
        if -event.data_out.mip_dual_bound < latest[0]:
            latest[0] = -event.data_out.mip_dual_bound
            tell(None, latest[0])
        running.wait()

    solver.cbMipInterrupt.subscribe(check_in)
    solver.cbMipImprovingSolution.subscribe(lambda event: tell(event.data_out.mip_solution, np.inf))
    solver.run()
    if solver.getModelStatus() == highspy.HighsModelStatus.kOptimal:
        shares = np.rint(solver.getSolution().col_value)
        tell(shares, float(shares @ _objective(model)))
    os._exit(0)


def _obey(running: threading.Event) -> None:
    while order := sys.stdin.buffer.read(1):
        running.set() if order == GO else running.clear()
    os._exit(0)


def _objective(model: Model) -> Array:
    """With quotas, the last column counts the groups."""
    return np.append(model.values, [model.quotas.bonus] if model.quotas else []).astype(float)


def _load(solver: Any, model: Model) -> None:
    count, elements, costs = len(model.values), model.elements, -_objective(model)
    no_entries = 0, np.empty(0, np.int32), np.empty(0, np.int32), np.empty(0)
    rows, ones = np.ones(elements.max() + 1), np.ones(count)
    solver.addRows(len(rows), -np.inf * rows, rows, *no_entries)
    entries = len(elements), model.starts[:-1].astype(np.int32), elements, np.ones(len(elements))
    solver.addCols(count, costs[:count], 0 * ones, ones, *entries)
    start = np.bincount(model.start, minlength=len(costs)).astype(float)
    if model.quotas is not None:
        kinds, needs, _ = model.quotas
        solver.addCol(costs[count], 0.0, count, 0, np.empty(0, np.int32), np.empty(0))
        surplus = 0 if model.values.any() else np.inf  # worthless sets may be left over
        for kind, need in enumerate(needs):
            columns = np.append(np.flatnonzero(kinds == kind), count).astype(np.int32)
            solver.addRow(0, surplus, len(columns), columns, np.where(columns < count, 1.0, -need))
        start[count] = len(model.start) // sum(needs)
    columns = np.arange(len(costs), dtype=np.int32)
    solver.changeColsIntegrality(len(columns), columns, np.ones(len(columns), np.uint8))
    solver.setSolution(len(columns), columns, start)


if __name__ == "__main__":
    main()
