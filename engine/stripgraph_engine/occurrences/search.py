"""Backtracking search for copies of a pattern, which can pause and resume.

The search follows a plan (see `plan`). Its whole state is in arrays, so that a caller can take
copies a buffer at a time, and so that other compiled loops can drive it.
"""

import numpy as np

from stripgraph_engine.graphs.family import Array
from stripgraph_engine.graphs.graph import adjacent
from stripgraph_engine.occurrences.plan import ABOVE, DEGREE, EARLIER, NEEDED, PARENT, VERTEX
from stripgraph_engine.runtime.compiled import compiled

# The rows of `trail`: for each step its vertex and its next candidate, then the controls.
IMAGE, CURSOR, CONTROL = range(3)
DEPTH, ROOT_END, INDUCED = range(3)  # the controls
# The rows of `marks`. The search avoids a vertex whose BLOCKED is not 0. TOUCHED counts placed
# neighbours.
BLOCKED, TOUCHED = range(2)

UNLIMITED = 1 << 60


def new_state(n: int, steps: int, induced: bool) -> tuple[Array, Array]:
    """`trail` and `marks` for a search of all n vertices, with plans of up to `steps` rows."""
    trail = np.zeros((3, max(steps, 3)), np.int64)
    trail[CONTROL, ROOT_END] = n
    trail[CONTROL, INDUCED] = induced
    return trail, np.zeros((2, n), np.int32)


@compiled
def _mark(indptr: Array, indices: Array, trail: Array, marks: Array, v: int, change: int) -> None:
    marks[BLOCKED, v] += change
    if trail[CONTROL, INDUCED]:
        for i in range(indptr[v], indptr[v + 1]):
            marks[TOUCHED, indices[i]] += change


@compiled
def search(
    indptr: Array,
    indices: Array,
    plan: Array,
    trail: Array,
    marks: Array,
    out: Array,
    effort: int,
    stop: Array,
) -> int:
    """Write the next copies to the rows of `out`, in the pattern's order; return how many.

    Pauses when `out` is full, after about `effort` candidates, or when `stop` is raised. The
    depth is negative once the search is complete.
    """
    last, found = len(plan) - 1, 0
    depth, induced = trail[CONTROL, DEPTH], trail[CONTROL, INDUCED] != 0
    while depth >= 0 and found < len(out) and effort > 0 and stop[0] == 0:
        parent, needed = plan[depth, PARENT], plan[depth, NEEDED]
        first = 0
        count = trail[CONTROL, ROOT_END] if depth == 0 else len(indptr) - 1
        if parent >= 0:
            first = indptr[trail[IMAGE, parent]]
            count = indptr[trail[IMAGE, parent] + 1] - first
        floor = trail[IMAGE, plan[depth, ABOVE]] if plan[depth, ABOVE] >= 0 else -1
        unchecked = 0 if induced and needed == depth else needed  # in a clique, the count is proof
        cursor, chosen = trail[CURSOR, depth], -1
        while cursor < count and chosen < 0:
            v = int(indices[first + cursor]) if parent >= 0 else cursor
            cursor += 1
            if v <= floor or marks[BLOCKED, v] or (induced and marks[TOUCHED, v] != needed):
                continue
            fits = depth == last or indptr[v + 1] - indptr[v] >= plan[depth, DEGREE]
            for j in range(1, unchecked):
                fits = fits and adjacent(indptr, indices, v, trail[IMAGE, plan[depth, EARLIER + j]])
            if fits:
                chosen = v
        effort -= 1 + cursor - trail[CURSOR, depth]
        trail[CURSOR, depth], trail[IMAGE, depth] = cursor, chosen
        if chosen >= 0 and depth == last:
            for step in range(last + 1):
                out[found, plan[step, VERTEX]] = trail[IMAGE, step]
            found += 1
            continue
        change = 1 if chosen >= 0 else -1
        if chosen >= 0:
            trail[CURSOR, depth + 1] = 0
        elif depth > 0:
            chosen = trail[IMAGE, depth - 1]
        if chosen >= 0:
            _mark(indptr, indices, trail, marks, chosen, change)
        depth += change
    trail[CONTROL, DEPTH] = depth
    return found


@compiled
def search_from(
    indptr: Array,
    indices: Array,
    plan: Array,
    trail: Array,
    marks: Array,
    out: Array,
    effort: int,
    stop: Array,
    root: int,
) -> bool:
    """Find one copy whose first step is `root`, write it to the one row of `out`, and clean up."""
    trail[CONTROL, DEPTH], trail[CONTROL, ROOT_END], trail[CURSOR, 0] = 0, root + 1, root
    found = search(indptr, indices, plan, trail, marks, out, effort, stop)
    for step in range(trail[CONTROL, DEPTH]):
        _mark(indptr, indices, trail, marks, trail[IMAGE, step], np.int64(-1))  # type: ignore[arg-type]
    return found > 0
