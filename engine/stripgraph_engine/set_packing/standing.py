"""The best packing and the best bound of each component, shared by the searches that run."""

import threading

import numpy as np

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.set_packing.prices import UNIT
from stripgraph_engine.set_packing.system import System


class Standing:
    """A component is *open* while its best packing is below its bound.

    The sets of `system` are named by their numbers, so the names in a part of it lead back here.
    """

    def __init__(self, system: System) -> None:
        self.system = System(system.sets, system.universe, np.arange(len(system)))
        self.set_parts, self.element_parts = self.system.labels
        self.bounds = np.bincount(self.set_parts)
        self.sizes = np.zeros_like(self.bounds)
        self._chosen = np.zeros(len(system), bool)
        self._unrefuted = np.ones(len(system), bool)
        self.prices = np.full(system.universe, UNIT)  # valid in every component at all times
        self.enough: int | None = None
        self._lock = threading.Lock()

    @property
    def open(self) -> Array:
        return self.sizes < self.bounds

    @property
    def settled(self) -> bool:
        """Whether the optimum is known, or at least whether it reaches the size that is enough."""
        size, bound = self.sizes.sum(), self.bounds.sum()
        return size == bound or (self.enough is not None and not size < self.enough <= bound)

    def hard_parts(self) -> list[int]:
        """The open components, smallest first."""
        order = np.argsort(np.bincount(self.set_parts), kind="stable")
        return order[self.open[order]].tolist()

    def hopeful(self) -> Array:
        """Which sets a better packing may use: those neither refuted nor too dear."""
        with self._lock:
            useful = self._unrefuted & self.open[self.set_parts]
        prices = self.prices
        return useful & self.affordable(self.system, prices, self.totals(prices))

    def slack(self, totals: Array) -> Array:
        """How much of each component's total price a better packing may waste."""
        return totals - (self.sizes + 1) * UNIT

    def affordable(self, system: System, prices: Array, totals: Array) -> Array:
        """Which sets of a part of the system waste no more than the slack of their component."""
        return system.totals(prices) - UNIT <= self.slack(totals)[self.set_parts[system.names]]

    def core(self, part: int) -> tuple[System, int]:
        """The hopeful sets of a component, and the size to beat."""
        rows = np.flatnonzero(self.hopeful() & (self.set_parts == part))
        return self.system.restricted(rows), int(self.sizes[part])

    def offer(self, packing: Array) -> None:
        """Keep a packing in the components where it is the best so far."""
        parts = self.set_parts[packing]
        sizes = np.bincount(parts, minlength=len(self.sizes))
        with self._lock:
            better = sizes > self.sizes
            self._chosen[better[self.set_parts]] = False
            self._chosen[packing[better[parts]]] = True
            self.sizes[better] = sizes[better]

    def limit(self, parts: Array | int, bounds: Array | int) -> None:
        """Record that no packing of these components beats both the best so far and `bounds`."""
        with self._lock:
            bounds = np.maximum(bounds, self.sizes[parts])
            self.bounds[parts] = np.minimum(self.bounds[parts], bounds)

    def refute(self, sets: Array) -> None:
        """Record that no packing with one of these sets beats the best so far."""
        with self._lock:
            self._unrefuted[sets] = False

    def best(self) -> Array:
        """Which sets are in the best packing."""
        with self._lock:
            return self._chosen.copy()

    def totals(self, prices: Array) -> Array:
        """The sum of some prices in each component."""
        return np.bincount(self.element_parts, prices).astype(np.int64)
