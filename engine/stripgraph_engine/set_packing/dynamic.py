"""Dynamic programming over an elimination order, guided and bounded by prices.

A *state* is a packing of the sets eliminated so far, known by the elements of the bag that it uses.
Its *loss* is what it wastes of the prices' sum: the prices of elements that it left unused, and
what its sets cost above one unit. Losses add up and never fall, and the size of a whole packing is
the sum of the prices less its loss. So a state that loses more than the *slack* between that sum
and the size we want is useless.

A table keeps at most `beam` states, those of least loss, and remembers the least loss that it
missed. That makes a narrow beam a heuristic with a bound, and a wide one a proof. An element that
was not eliminated is only paid for, and may be used twice, which still gives a bound.
"""

import numpy as np

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.runtime.compiled import compiled, expect_work
from stripgraph_engine.runtime.deadline import Deadline
from stripgraph_engine.set_packing.elimination import Elimination
from stripgraph_engine.set_packing.prices import UNIT
from stripgraph_engine.set_packing.system import System

# The columns of a state. LEFT and RIGHT are the states that it joins; a set s has LEFT = -1 - s.
MASK, LOSS, WORTH, LEFT, RIGHT = range(5)
# The columns of a table: its states, by rising loss; the one that uses nothing of the bag; the
# least loss of a state that the beam missed; and the least loss of any state, missed or not.
FIRST, END, EMPTY, MISSED, LEAST = range(5)

_INFINITE = 1 << 60
_MAX_STATES = 12_000_000
_CANDIDATES = 4  # for each place in the beam
_PAIRS = 200  # tried in one join, for each place in the beam


def best_packing(
    system: System,
    elimination: Elimination,
    labels: Array,
    prices: Array,
    slack: Array,
    beam: int,
    deadline: Deadline,
) -> tuple[Array, Array] | None:
    """Some sets, and for each component the least loss of a packing that stays within its slack.

    `labels` gives the component of each element. The sets form a packing in the components that
    were eliminated whole. Returns None if time or memory runs out.
    """
    expect_work(len(system) * beam)
    order = elimination.order
    position = np.full(system.universe, len(order))
    position[order] = np.arange(len(order))
    owners = np.minimum.reduceat(position[system.sets.items], system.sets.starts[:-1])
    surplus = system.totals(prices) - UNIT
    worth = UNIT - system.totals(np.where(elimination.bits, 0, prices))
    queue = np.lexsort((surplus, owners))
    queue = queue[worth[queue] > 0]
    sets = np.column_stack([system.totals(elimination.bits), surplus, worth, owners])[queue]
    steps = np.column_stack([elimination.parents, elimination.bits, prices, labels])
    room = len(system) + system.universe * (2 * beam + 4) + _CANDIDATES * beam + 8
    states = np.empty((min(room, _MAX_STATES), 5), np.int64)
    scratch = np.empty((6, 4 << (_CANDIDATES * beam).bit_length()), np.int64)
    lost, chosen = np.zeros(len(slack), np.int64), np.zeros(len(queue), bool)
    done = _run(order, steps, sets, slack, beam, states, scratch, lost, chosen, deadline.flag)
    return (queue[chosen], lost) if done else None


@compiled
def _run(
    order: Array,
    steps: Array,
    sets: Array,
    slack: Array,
    beam: int,
    states: Array,
    scratch: Array,
    lost: Array,
    chosen: Array,
    stop: Array,
) -> bool:
    """`lost` sums the least losses of the tables that have not been joined to a parent's."""
    # Row e joins the tables of e's children; it starts as the empty packing, which is state 0.
    own = len(steps)
    tables = np.zeros((own + 1, 5), np.int64)
    for e in range(own + 1):
        tables[e, END], tables[e, MISSED] = 1, _INFINITE
    for column in range(5):
        states[0, column] = 0
    top, s = 1, 0
    for step in range(len(order)):
        e = order[step]
        parent, bit, price, part = steps[e, 0], steps[e, 1], steps[e, 2], steps[e, 3]
        tables[own, FIRST] = tables[own, EMPTY] = top
        for column in range(5):
            states[top, column] = 0
        top += 1
        while s < len(sets) and sets[s, 3] == step and top < len(states):
            for column in range(3):
                states[top, column] = sets[s, column]
            states[top, LEFT], top, s = -1 - s, top + 1, s + 1
        tables[own, END] = top
        target, other = e, own
        while target >= 0:  # first e's own sets join its table, which then joins its parent's
            if stop[0] or top + _CANDIDATES * beam + 2 > len(states):
                return False
            lost[part] -= tables[target, LEAST] + tables[other, LEAST]
            limit = slack[part] - lost[part]
            missed = min(
                tables[target, MISSED] + tables[other, LEAST],
                tables[target, LEAST] + tables[other, MISSED],
                _join(states, scratch, tables, target, other, top, bit, price, limit, beam),
            )
            tables[target, MISSED] = missed
            tables[target, LEAST] = min(missed, states[top, LOSS])
            lost[part] += tables[target, LEAST]
            top = tables[target, END]
            target, other, bit, price = parent if target == e else -1, e, 0, 0
    reached = np.zeros(top, np.bool_)
    for e in order:
        reached[tables[e, EMPTY]] |= steps[e, 0] < 0
    for state in range(top - 1, 0, -1):
        if reached[state] and states[state, LEFT] < 0:
            chosen[-1 - states[state, LEFT]] = True
        elif reached[state]:
            reached[states[state, LEFT]] = reached[states[state, RIGHT]] = True
    return True


@compiled
def _join(
    states: Array,
    scratch: Array,
    tables: Array,
    target: int,
    other: int,
    top: int,
    bit: int,
    price: int,
    limit: int,
    beam: int,
) -> int:
    """Replace table `target` by its join with `other`, from state `top` on, and forget `bit`.

    States that lose more than `limit` are left out. Returns the least loss dropped below that.
    """
    first, end = tables[other, FIRST], tables[other, END]
    floor = states[tables[target, FIRST], LOSS] + states[first, LOSS]
    slots, keys, lefts, rights = scratch[0], scratch[1], scratch[2], scratch[3]
    pairs = (tables[target, END] - tables[target, FIRST]) * (end - first)
    span = 4
    while span < 2 * min(pairs, _CANDIDATES * beam) + 4:
        span *= 2
    cut, dropped = max(limit, floor - 1), _INFINITE
    while True:  # lower the cut until the candidates fit
        for slot in range(span):
            slots[slot] = 0
        a, b = tables[target, EMPTY], tables[other, EMPTY]
        states[top, MASK], states[top, LOSS] = 0, states[a, LOSS] + states[b, LOSS] + price
        slots[0], lefts[0], rights[0] = 1, a, b
        count, effort, highest = 1, _PAIRS * beam, floor
        for a in range(tables[target, FIRST], tables[target, END]):
            used, spent = states[a, MASK], states[a, LOSS]
            for b in range(first, end):
                loss = spent + states[b, LOSS]
                if loss > cut or effort < 0:
                    break
                effort -= 1
                if used & states[b, MASK]:
                    continue
                mask = int(used | states[b, MASK])
                loss += 0 if mask & bit else price
                if loss > cut:
                    continue
                mask &= ~int(bit)
                highest = max(highest, loss)
                slot = (mask ^ mask >> 31) * 0x2545F4914F6CDD1D >> 36 & int(span) - 1
                while slots[slot] and states[top + slots[slot] - 1, MASK] != mask:
                    slot = slot + 1 & span - 1
                at = slots[slot] - 1
                if at < 0 and count == _CANDIDATES * beam:
                    effort = -1
                elif at < 0 or loss < states[top + at, LOSS]:
                    if at < 0:
                        at, count = count, count + 1
                    slots[slot], lefts[at], rights[at] = at + 1, a, b
                    states[top + at, MASK], states[top + at, LOSS] = mask, loss
        if effort >= 0:
            break
        if cut == floor:
            dropped = floor
            break
        cut = floor + (min(cut, highest + UNIT) - floor) * 2 // 3
        dropped = cut + 1
    for at in range(count):  # by loss, then by the number of elements: a subset comes first
        mask, elements = states[top + at, MASK], 0
        while mask:
            mask, elements = mask & mask - 1, elements + 1
        keys[at] = (min(states[top + at, LOSS] - floor, 1 << 34) << 6 | elements) << 22 | at
        slots[at], slots[count + at] = states[top + at, MASK], states[top + at, LOSS]
    _sort(keys[:count])
    kept, masks, worths = top, scratch[4], scratch[5]
    for rank in range(count):
        at = keys[rank] & (1 << 22) - 1
        mask, worth = slots[at], states[lefts[at], WORTH] + states[rights[at], WORTH]
        if mask and kept - top >= beam:
            dropped = min(dropped, slots[count + at])
            continue
        beaten = start = 0
        while start < kept - top and not beaten:  # in blocks, which the compiler vectorises
            for rival in range(np.uint64(start), np.uint64(min(start + 128, kept - top))):
                beaten += (masks[rival] & ~mask == 0) & (worths[rival] >= worth)
            start += 128
        if not beaten:
            masks[kept - top], worths[kept - top] = mask, worth
            states[kept, MASK], states[kept, LOSS] = mask, slots[count + at]
            states[kept, WORTH], states[kept, LEFT], states[kept, RIGHT] = (
                worth,
                lefts[at],
                rights[at],
            )
            if mask == 0:
                tables[target, EMPTY] = kept
            kept += 1
    tables[target, FIRST], tables[target, END] = top, kept
    return dropped


@compiled
def _sort(keys: Array) -> None:
    """Shell's sort, which compiles in a fraction of the time of numpy's."""
    gap = len(keys)
    while gap > 1:
        gap = 1 if gap < 5 else gap * 5 // 11
        for i in range(gap, len(keys)):
            key, j = keys[i], i
            while j >= gap and keys[j - gap] > key:
                keys[j] = keys[j - gap]
                j -= gap
            keys[j] = key
