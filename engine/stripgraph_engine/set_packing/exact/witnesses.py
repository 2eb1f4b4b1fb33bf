"""The packings behind the states of the dynamic programme, which share most of their sets.

A *witness* is a number. 0 is the empty packing, the next `sets` numbers are single sets, and each
later one is the union of two earlier ones.
"""

from typing import NamedTuple

import numpy as np

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.runtime.compiled import borrowing, inlined


class Witnesses(NamedTuple):
    lefts: Array
    rights: Array
    marks: Array  # 0 between calls
    top: Array  # one number: the first that is unused
    sets: int


def witnesses_for(sets: int, unions: int) -> Witnesses:
    lefts, rights, marks = (np.zeros(1 + sets + unions, np.int32) for _ in range(3))
    return Witnesses(lefts, rights, marks, np.array([sets + 1], np.int64), sets)


@inlined
def union(witnesses: Witnesses, left: int, right: int) -> int:
    if not left or not right:
        return left + right
    new = witnesses.top[0]
    witnesses.lefts[new], witnesses.rights[new], witnesses.top[0] = left, right, new + 1
    return int(new)


@borrowing
def keep_only(witnesses: Witnesses, needed: Array, chosen: Array, final: bool) -> None:
    """Free the unions that are no part of the `needed` witnesses, which get new numbers.

    If `final`, free these too, and set `chosen` for the single sets in them.
    """
    lefts, rights, marks, top, sets = witnesses
    for witness in needed:
        _reach(witnesses, witness, chosen, final)
    for witness in range(top[0] - 1, sets, -1):
        if marks[witness]:
            marks[witness] = not final
            _reach(witnesses, lefts[witness], chosen, final)
            _reach(witnesses, rights[witness], chosen, final)
    end, top[0] = sets + 1 if final else top[0], sets + 1
    for witness in range(sets + 1, end):
        if marks[witness]:
            left, right = _moved(witnesses, lefts[witness]), _moved(witnesses, rights[witness])
            marks[witness] = union(witnesses, left, right)
    for i in range(len(needed)):
        needed[i] = _moved(witnesses, needed[i])
    for witness in range(sets + 1, end):
        marks[witness] = 0


@inlined
def _reach(witnesses: Witnesses, witness: int, chosen: Array, final: bool) -> None:
    if witness > witnesses.sets:
        witnesses.marks[witness] = 1
    elif final:
        chosen[witness] = True


@inlined
def _moved(witnesses: Witnesses, witness: int) -> int:
    return int(witnesses.marks[witness]) if witness > witnesses.sets else witness
