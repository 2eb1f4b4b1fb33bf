"""The signatures of occurrences on the strip-graph, and the way back (Steps 1 and 4).

Pieces of one type are interchangeable, so each stripe offers one piece of each type, and the
occurrences are listed among those and the spots. A *signature* holds the strip-vertices that its
occurrence covers. Two occurrences may also enter one stripe from its two ends, where their types
may not fit together. Each such misfit is an element of that stripe, in the signatures of both. So
occurrences can be realised together exactly when their signatures are disjoint.

What fits depends on how many occurrences each interior is to hold: its *share*. Fewer than k
stripes are promising, so there are fewer than 2^k ways to fix the shares.
"""

import itertools
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from typing import NamedTuple

import numpy as np

from stripgraph_engine.definitions.structure import SPOT
from stripgraph_engine.graphs.family import Array, distinct
from stripgraph_engine.graphs.pattern import Pattern
from stripgraph_engine.kernel.pieces import EMPTY, PieceType
from stripgraph_engine.kernel.restriction import Restriction
from stripgraph_engine.kernel.shrinking import Behaviour, Witness, witnesses
from stripgraph_engine.kernel.stripe import Stripe
from stripgraph_engine.occurrences.greedy import greedy_matching
from stripgraph_engine.occurrences.listing import list_occurrences
from stripgraph_engine.runtime.deadline import Deadline
from stripgraph_engine.runtime.progress import report

MOST_OCCURRENCES = 1_000_000

Share = dict[int, int]  # by promising stripe


class Outline(NamedTuple):
    """An occurrence that meets some C(r), up to the types of its pieces."""

    strip_vertices: frozenset[int]
    spots: list[int]
    pieces: list[tuple[int, PieceType]]  # each with its stripe


class Signatures:
    def __init__(self, remainder: Restriction, pattern: Pattern, deadline: Deadline) -> None:
        self._remainder, self._pattern, self._deadline = remainder, pattern, deadline
        self._tables: dict[int, dict[Behaviour, Witness]] = {}
        for strip in remainder.stripes.tolist():
            report("optimising stripes", len(self._tables), len(remainder.stripes))
            self._tables[strip] = witnesses(Stripe(remainder, strip, pattern, deadline))
        self._outlines = list(self._list())

    def _list(self) -> Iterator[Outline]:
        remainder, strip_of = self._remainder, self._remainder.structure.strip_of
        offered = {
            frozenset(witness.pieces): second if first is EMPTY else first
            for table in self._tables.values()
            for (first, second), witness in table.items()
            if first is second or EMPTY in (first, second)
        }
        spots = np.flatnonzero(remainder.alive & (remainder.structure.shapes[strip_of] == SPOT))
        vertices = distinct(np.fromiter(itertools.chain(spots, *offered), np.int32))
        graph = remainder.graph.induced(vertices)
        rows = vertices[list_occurrences(graph, self._pattern, self._deadline, MOST_OCCURRENCES)]
        stripe_of, cliques_of = strip_of.copy(), remainder.cliques_of.tolist()
        stripe_of[spots] = -1
        for row, stripes in zip(rows.tolist(), stripe_of[rows].tolist(), strict=True):
            self._deadline.check()
            parts = defaultdict(list)
            for v, stripe in zip(row, stripes, strict=True):
                parts[stripe].append(v)
            in_spots = parts.pop(-1, [])
            pieces = [
                (stripe, offered.get(frozenset(part), EMPTY)) for stripe, part in parts.items()
            ]
            if all(kind is not EMPTY for _, kind in pieces):
                covered = frozenset(r for v in row for r in cliques_of[v] if r >= 0)
                yield Outline(covered, in_spots, pieces)

    def shares(self) -> Iterator[Share]:
        """The ways to say how many occurrences each interior holds, the fullest first."""
        ranges = {}
        for strip, table in self._tables.items():
            rooms = [witness.room for witness in table.values()]
            if any(rooms):
                ranges[strip] = range(max(rooms), min(rooms) - 1, -1)
        for counts in itertools.product(*ranges.values()):
            yield dict(zip(ranges, counts, strict=True))

    def given(self, share: Share, count: int) -> tuple[list[list[int]], list[Outline]]:
        """The distinct signatures that leave each stripe its share, with an outline for each.

        They are to be used `count` at a time. Their elements are numbered from 0.
        """
        claims = {
            (strip, kind): [(strip, misfit) for misfit in misfits] if count > 1 else []
            for strip, table in self._tables.items()
            for kind, misfits in _misfits(table, share.get(strip, 0)).items()
        }
        found: dict[frozenset[Hashable], Outline] = {}
        for outline in self._outlines:
            self._deadline.check()
            if all(piece in claims for piece in outline.pieces):
                in_stripes = (claims[piece] for piece in outline.pieces)
                found[frozenset(itertools.chain(outline.strip_vertices, *in_stripes))] = outline
        return _numbered(found), list(found.values())

    def realise(self, outlines: list[Outline], share: Share) -> Array:
        """The matching of G for outlines with disjoint signatures, and the interiors beside it."""
        behaviours = defaultdict(lambda: (EMPTY, EMPTY), dict.fromkeys(share, (EMPTY, EMPTY)))
        used = [v for outline in outlines for v in outline.spots]
        for strip, kind in (piece for outline in outlines for piece in outline.pieces):
            first, second = behaviours[strip]
            behaviours[strip] = (
                kind if kind.meets[0] else first,
                kind if kind.meets[1] else second,
            )
        for strip, behaviour in behaviours.items():
            witness = self._tables[strip][behaviour]
            used += itertools.chain(witness.pieces, *witness.inside.rows)
        # Each component of what is used is one occurrence, so the search only puts it in order.
        vertices = np.array(sorted(used), np.int32)
        graph = self._remainder.graph.induced(vertices)
        return vertices[greedy_matching(graph, self._pattern, Deadline())]


def _misfits(table: dict[Behaviour, Witness], share: int) -> dict[PieceType, set[int]]:
    """For each type that leaves `share`, numbers that it has in common with its misfits.

    Types at one end exclude each other anyway, so those with the same misfits have one number.
    """
    possible = {behaviour for behaviour, witness in table.items() if witness.room >= share}
    kinds = [kind for behaviour in table if behaviour in possible for kind in behaviour]
    claims: dict[PieceType, set[int]] = {kind: set() for kind in kinds}
    numbers: dict[frozenset[PieceType], int] = {}
    seconds = [kind for kind in claims if kind.meets == (False, True)]
    for first in (kind for kind in claims if kind.meets == (True, False)):
        if misfits := frozenset(second for second in seconds if (first, second) not in possible):
            number = numbers.setdefault(misfits, len(numbers))
            for kind in (first, *misfits):
                claims[kind].add(number)
    return claims


def _numbered(signatures: dict[frozenset[Hashable], Outline]) -> list[list[int]]:
    """Number the elements. One that lies in a single signature is left out, unless all are."""
    uses = Counter(itertools.chain.from_iterable(signatures))
    numbers: dict[Hashable, int] = {}
    rows = []
    for signature in signatures:
        shared = [element for element in signature if uses[element] > 1]
        rows.append([numbers.setdefault(each, len(numbers)) for each in shared or [signature]])
    return rows
