"""Odd sets of elements that a fractional packing overfills.

Of an odd set W, a packing holds at most (|W| - 1) / 2 pairs. A fractional one holds more just if
less than 1 is left over: the unused shares of W's elements, plus the shares of the sets that meet W
an odd number of times. Adding elements modulo 2, so that the largest shares cancel first, finds
many such sets. They are the zero-half cuts of integer programming.
"""

import numpy as np

from stripgraph_engine.graphs.family import Array, Family

_TINY = 1e-6
_LEFT_OVER = 0.9  # the most, in a set that is worth adding


def overfilled(sets: Family, shares: Array, most: int, rng: np.random.Generator) -> Family:
    """Up to `most` odd sets, the most overfilled first.

    >>> triangle = Family.of([[0, 1], [1, 2], [0, 2]])
    >>> overfilled(triangle, np.full(3, 0.5), 9, np.random.default_rng(0)).tolist()
    [[0, 1, 2]]
    """
    rows = np.flatnonzero((shares > _TINY) & (shares < 1 - _TINY))
    fractional = sets.take(rows)
    elements, local = np.unique(fractional.items, return_inverse=True)
    unused = 1 - np.bincount(local, shares[rows][fractional.owners])
    loose = np.flatnonzero(unused > _TINY)
    # A bit for each share, used or unused; a larger share has a higher bit.
    amounts = np.concatenate([shares[rows], unused[loose]])
    bits = np.argsort(np.argsort(amounts))
    odd = [0] * len(elements)
    holders = np.concatenate([bits[fractional.owners], bits[len(rows) :]])
    for e, bit in zip([*local.tolist(), *loose.tolist()], holders.tolist(), strict=True):
        odd[e] |= 1 << bit
    found = _cancel(odd, np.sort(amounts).tolist(), rng)
    best = sorted(found, key=lambda members: found[members] + members.bit_count() / 500)[:most]
    return Family.of([elements[_positions(members)] for members in best])


def _cancel(odd: list[int], amounts: list[float], rng: np.random.Generator) -> dict[int, float]:
    """Gaussian elimination on the rows `odd`. Returns odd sets of rows, with what is left over."""
    pivots: dict[int, tuple[int, int]] = {}
    found = {}
    for e in rng.permutation(len(odd)).tolist():
        left, members = odd[e], 1 << e
        while (highest := left.bit_length()) in pivots:
            more, others = pivots[highest]
            if others.bit_count() > members.bit_count():  # small pivots keep the sets small
                pivots[highest] = left, members
            left, members = left ^ more, members ^ others
            if members.bit_count() % 2 and (rest := _left_over(left, amounts)) < _LEFT_OVER:
                found[members] = rest
        if left:
            pivots[highest] = left, members
    return found


def _left_over(bits: int, amounts: list[float]) -> float:
    total = 0.0
    while bits and total < _LEFT_OVER:
        highest = bits.bit_length() - 1
        total, bits = total + amounts[highest], bits ^ 1 << highest
    return total


def _positions(bits: int) -> Array:
    octets = np.frombuffer(bits.to_bytes(bits.bit_length() // 8 + 1, "little"), np.uint8)
    return np.flatnonzero(np.unpackbits(octets, bitorder="little"))
