"""A set that contains another of no less value can give way to it, and is dropped."""

from typing import NamedTuple

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.runtime.compiled import inlined
from stripgraph_engine.set_packing.lists import span
from stripgraph_engine.set_packing.presolve.workspace import Workspace, drop_set

SIGNATURE_BITS = 61


class Comparison(NamedTuple):
    signatures: Array  # of each set: a bit for each element, hashed; 0 until it is needed
    kinds: Array  # of each set: it gives way only to one of its own kind
    subsets: Array  # for each element, the last set that was looked for and holds it


@inlined
def signature_of(work: Workspace, s: int) -> int:
    signature = 0
    for i in span(work.sets, s):
        signature |= 1 << int(work.sets.pool[i]) % SIGNATURE_BITS
    return signature


@inlined
def drop_supersets(work: Workspace, s: int, comparison: Comparison, effort: int) -> int:
    """The set s has no dead element. Returns how many sets it took, at most `effort`, to check."""
    signatures, kinds, subsets = comparison
    rarest = work.sets.pool[work.sets.first[s]]
    for i in span(work.sets, s):
        e = work.sets.pool[i]
        subsets[e] = s
        if work.holders.size[e] < work.holders.size[rarest]:
            rarest = e
    if work.holders.size[rarest] > effort:
        return 0
    signature = signatures[s] = signature_of(work, s)
    for j in span(work.holders, rarest):
        other = work.holders.pool[j]
        if not 0 < work.values[other] <= work.values[s] or other == s:
            continue
        if not signatures[other]:
            signatures[other] = signature_of(work, other)
        if signature & ~signatures[other] or kinds[other] != kinds[s]:
            continue
        shared = 0
        for i in span(work.sets, other):
            shared += subsets[work.sets.pool[i]] == s and work.degrees[work.sets.pool[i]] > 0
        if shared == work.sets.size[s]:
            drop_set(work, other)
    return int(work.holders.size[rarest])
