"""The two sides of Edmonds' linear programme: a matching, and prices that bound any matching.

An edge costs the prices of its ends, plus those of the vertex sets that hold both. A matching uses
a vertex once, and has at most ⌊|W| / 2⌋ edges inside a set W. So if each edge costs at least its
weight, no matching weighs more than all these allowances cost. Odd sets are all that is needed.
"""

from dataclasses import dataclass, replace

import numpy as np

from stripgraph_engine.graphs.decimals import exact_sum
from stripgraph_engine.graphs.family import Array, Family

UNMATCHED = -1


@dataclass(frozen=True, eq=False)
class Duals:
    """Prices are counted in halves. The sets may nest deeply, so each is a range of one `order`."""

    prices: Array  # int64 (n,)
    order: Array
    set_starts: Array
    set_sizes: Array
    set_prices: Array  # int64, all positive

    @property
    def bound(self) -> int:
        return (exact_sum(self.prices) + exact_sum(self.set_prices * (self.set_sizes // 2))) // 2

    @property
    def odd_sets(self) -> Family:
        """The vertices of each set."""
        return Family.gathered(self.order, self.set_starts, self.set_sizes)

    def times(self, factor: int) -> "Duals":
        return replace(self, prices=self.prices * factor, set_prices=self.set_prices * factor)


def matched_edges(mate: Array) -> Array:
    """int32 (size, 2), with the smaller end first."""
    tails = np.flatnonzero(mate > np.arange(len(mate)))
    return np.column_stack([tails, mate[tails]]).astype(np.int32)
