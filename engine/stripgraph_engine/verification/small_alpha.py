"""The check that some graphs are claw-free and have no five independent vertices."""

import numpy as np

from stripgraph_engine.errors import VerificationError
from stripgraph_engine.graphs.bit_sets import WIDTH
from stripgraph_engine.graphs.family import Array, Family, offsets
from stripgraph_engine.recognition.independent_set import (
    bit_matrix,
    search,
    search_space,
    untwinned,
)
from stripgraph_engine.runtime.compiled import compiled, expect_work
from stripgraph_engine.verification.faults import Describe, forbid

TOO_MANY, LEAVES = 5, 3


class WideStrip(VerificationError):
    """A stripe is called small_alpha wrongly. The only argument is its number."""

    def __str__(self) -> str:
        return f"strip {self.args[0]} is called small_alpha, but it has five independent vertices"


def verify_small_alpha(strip_of: Array, tails: Array, heads: Array, name: Describe) -> None:
    """The vertices with the same `strip_of` are one graph. Each edge is given once."""
    if not len(strip_of):
        return
    members = Family.from_labels(int(strip_of.max()) + 1, strip_of)
    sizes = members.sizes
    edges = np.bincount(strip_of[tails], minlength=len(sizes))
    wide = 8 * edges < sizes * (sizes - 4)  # by Turán's theorem; this keeps the matrices small
    if wide.any():
        raise WideStrip(int(wide.argmax()))
    expect_work((sizes.astype(float) ** 3).sum())
    widths = sizes // WIDTH + 1
    bases = offsets(sizes * widths)
    columns = np.empty(len(strip_of), np.int64)
    columns[members.items] = np.arange(len(strip_of)) - members.starts[members.owners]
    rows = bases[strip_of] + columns * widths[strip_of]
    matrix = bit_matrix(bases[-1], rows, columns, tails, heads)
    centres = np.zeros(len(strip_of), bool)
    sets, chosen = search_space(TOO_MANY, widths.max())
    wanted = np.array([TOO_MANY, LEAVES])
    kept = np.empty(widths.max(), np.int64)
    _inspect(matrix, bases, members.starts, wanted, wide, centres, kept, sets, chosen)
    if wide.any():
        raise WideStrip(int(wide.argmax()))
    forbid(centres, lambda i: f"{name(members.items[i])} is the centre of a claw in its strip")


@compiled
def _inspect(
    matrices: Array,
    bases: Array,
    starts: Array,
    wanted: Array,
    wide: Array,
    centres: Array,
    kept: Array,
    sets: Array,
    chosen: Array,
) -> None:
    """Search each strip for `wanted[0]` independent vertices, each N(v) for `wanted[1]`."""
    for strip in range(len(wide)):
        n = starts[strip + 1] - starts[strip]
        if n == 0:
            continue
        matrix, width = matrices[bases[strip] :], n // WIDTH + 1
        untwinned(matrix, n, width, kept)
        for w in range(width):
            sets[0, 0, w] = kept[w]
        if not search(matrix, width, wanted[1], sets, chosen):
            continue
        for w in range(width):
            sets[0, 0, w] = kept[w]
        wide[strip] = search(matrix, width, wanted[0], sets, chosen)
        for v in range(n):
            if kept[v // WIDTH] >> v % WIDTH & 1:
                for w in range(width):
                    sets[0, 0, w] = kept[w] & matrix[v * width + w]
                centres[starts[strip] + v] = search(matrix, width, wanted[1], sets, chosen)
