"""An instance of set packing: choose as many pairwise disjoint sets as possible."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stripgraph_engine.graphs.family import Array, Family, offsets
from stripgraph_engine.graphs.graph import component_labels
from stripgraph_engine.runtime.compiled import compiled


@dataclass(frozen=True, eq=False)
class System:
    """Sets of the elements 0..universe-1. `names` holds each set's number in the first system."""

    sets: Family
    universe: int
    names: Array

    @staticmethod
    def of(sets: Family) -> "System":
        return System(sets, int(sets.items.max(initial=-1)) + 1, np.arange(len(sets)))

    def __len__(self) -> int:
        return len(self.sets)

    @cached_property
    def holders(self) -> Family:
        """For each element, the sets that hold it."""
        starts = offsets(np.bincount(self.sets.items, minlength=self.universe))
        items = np.empty(len(self.sets.items), np.int32)
        _transpose(self.sets.starts, self.sets.items, starts[:-1].copy(), items)
        return Family(starts, items)

    @property
    def arrays(self) -> tuple[Array, Array, Array, Array]:
        """The sets and the holders, as compiled loops take them."""
        return self.sets.starts, self.sets.items, self.holders.starts, self.holders.items

    @cached_property
    def labels(self) -> tuple[Array, Array]:
        """The component of each set and of each element, numbered from 0."""
        shifted = Family(self.sets.starts, self.sets.items + np.int32(len(self)))
        both = Family.joined(shifted, self.holders)
        _, labels = component_labels(both.starts, both.items)
        return labels[: len(self)], labels[len(self) :]

    def restricted(self, rows: Array, keep: Array | None = None) -> "System":
        """The sets numbered `rows`, cut to the elements that `keep` marks; these are renumbered."""
        sets = self.sets.take(rows)
        if keep is not None:
            inside = keep[sets.items]
            sets = Family(offsets(inside)[sets.starts], sets.items[inside])
        used = np.zeros(self.universe, bool)
        used[sets.items] = True
        number = np.cumsum(used, dtype=np.int32) - np.int32(1)
        return System(Family(sets.starts, number[sets.items]), int(used.sum()), self.names[rows])

    def totals(self, values: Array) -> Array:
        """For each set, none of which may be empty, the sum of the values of its elements."""
        return np.add.reduceat(values[self.sets.items], self.sets.starts[:-1])


@compiled
def _transpose(starts: Array, items: Array, cursor: Array, out: Array) -> None:
    for s in range(len(starts) - 1):
        for i in range(starts[s], starts[s + 1]):
            out[cursor[items[i]]] = s
            cursor[items[i]] += 1
