"""A matching of the greatest weight: Edmonds' primal-dual algorithm, in exact integers.

The duals are feasible throughout, and the matched edges cost exactly their weights. The matching is
therefore optimal once every free vertex has the price zero. Alternating trees grow from all the
others at once (`events`). They share the graph between them, and an augmentation takes only its own
two apart, so on a sparse graph the time is close to linear. At worst it is O(nm log n).
"""

import numpy as np

from stripgraph_engine.graphs.family import Array, offsets
from stripgraph_engine.graphs.graph import Graph
from stripgraph_engine.polynomial.edmonds.agenda import Agenda
from stripgraph_engine.polynomial.edmonds.blossoms import Blossoms
from stripgraph_engine.polynomial.edmonds.duals import UNMATCHED, Duals, matched_edges
from stripgraph_engine.polynomial.edmonds.events import Network, run
from stripgraph_engine.polynomial.edmonds.forest import Forest
from stripgraph_engine.runtime.compiled import borrowing, expect_work
from stripgraph_engine.runtime.deadline import Deadline


def heaviest_matching(
    graph: Graph, weights: Array, shares: Array | None, deadline: Deadline
) -> tuple[Array, Duals]:
    """The edges, and duals whose bound is their weight unless the deadline came first."""
    network = _network(graph, weights)
    expect_work(20 * len(network.heads))
    blossoms = Blossoms.of(np.zeros(graph.n, np.int64))
    forest, agenda = Forest.of(graph.n), Agenda.of(len(network.heads) + 2 * graph.n)
    _ask_prices(network, np.zeros(graph.n, np.int64) if shares is None else shares, blossoms.price)
    _match_tight_edges(network, blossoms.price, blossoms.mate)
    is_done = run(network, blossoms, forest, agenda, deadline.flag)
    duals = blossoms.opened(int(forest.now[0]))
    if is_done:
        return matched_edges(blossoms.mate), duals
    completed = (_completed(network, mate) for mate in (blossoms.mate, np.full(graph.n, UNMATCHED)))
    return max(completed, key=lambda edges: weights[graph.edge_numbers(*edges.T)].sum()), duals


def _network(graph: Graph, weights: Array) -> Network:
    """The edges of positive weight."""
    tails, heads = graph.rows.owners, graph.indices
    doubled, forward = np.empty(len(heads), np.int64), tails < heads
    doubled[forward] = 2 * weights
    doubled[~forward] = 2 * weights[np.argsort(heads[forward], kind="stable")]
    useful = doubled > 0
    return Network(offsets(useful)[graph.indptr], tails[useful], heads[useful], doubled[useful])


def _completed(network: Network, mate: Array) -> Array:
    """The edges of a matching, after the heaviest edges that fit have been added in turn."""
    mate = mate.astype(np.int32)
    is_free = mate == UNMATCHED
    tails, heads = network.tails, network.heads
    fitting = np.flatnonzero(is_free[tails] & is_free[heads] & (tails < heads))
    fitting = fitting[np.argsort(-network.weights[fitting])]
    _match_in_turn(tails[fitting], heads[fitting], mate)
    return matched_edges(mate)


@borrowing
def _match_in_turn(tails: Array, heads: Array, mate: Array) -> None:
    for i in range(len(tails)):
        if mate[tails[i]] == UNMATCHED and mate[heads[i]] == UNMATCHED:
            mate[tails[i]], mate[heads[i]] = heads[i], tails[i]


@borrowing
def _ask_prices(network: Network, shares: Array, price: Array) -> None:
    """A vertex asks for its share, and for half of the most that the shares leave of an edge."""
    for edge in range(len(network.tails)):
        u, w = network.tails[edge], network.heads[edge]
        price[u] = max(price[u], network.weights[edge] // 2 + shares[u] - shares[w])


@borrowing
def _match_tight_edges(network: Network, price: Array, mate: Array) -> None:
    """Lower the price of each free vertex as far as it goes, and match it if it then can be."""
    for v in range(len(price)):
        if mate[v] != UNMATCHED:
            continue
        least, partner = 0, UNMATCHED
        for edge in range(network.starts[v], network.starts[v + 1]):
            w = network.heads[edge]
            needed = network.weights[edge] - price[w]
            if needed > least or (needed == least and partner == UNMATCHED):
                least, partner = needed, w if mate[w] == UNMATCHED else UNMATCHED
        price[v] = least
        if partner != UNMATCHED:
            mate[v], mate[partner] = partner, v
