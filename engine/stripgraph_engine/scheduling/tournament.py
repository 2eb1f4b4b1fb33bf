"""A priority queue for keys that only rise: a binary tree in which each node names its winner.

Item i is the leaf n + i, and the root is node 1.
"""

from typing import NamedTuple

import numpy as np

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.runtime.compiled import inlined

TAKEN = -(2**62)  # the key of an item that has left


class Tournament(NamedTuple):
    keys: Array
    winners: Array

    @staticmethod
    def of(n: int) -> "Tournament":
        """Set the keys, and then `play`."""
        return Tournament(np.zeros(n, np.int64), np.tile(np.arange(n, dtype=np.int32), 2))


@inlined
def play(tournament: Tournament) -> None:
    for node in range(len(tournament.keys) - 1, 0, -1):
        _replay(tournament, node)


@inlined
def take_winner(tournament: Tournament) -> tuple[int, int]:
    """Remove an item with the greatest key, and return both."""
    item = tournament.winners[1]
    key, tournament.keys[item] = tournament.keys[item], TAKEN
    node = (len(tournament.keys) + item) // 2
    while node:
        _replay(tournament, node)
        node //= 2
    return item, key


@inlined
def promote(tournament: Tournament, item: int, gain: int) -> None:
    keys, winners = tournament
    keys[item] += gain
    node = (len(keys) + item) // 2
    while node and (winners[node] == item or keys[winners[node]] < keys[item]):
        winners[node] = item
        node //= 2


@inlined
def _replay(tournament: Tournament, node: int) -> None:
    left, right = tournament.winners[2 * node], tournament.winners[2 * node + 1]
    tournament.winners[node] = left if tournament.keys[left] >= tournament.keys[right] else right
