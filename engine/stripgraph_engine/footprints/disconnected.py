"""A disconnected pattern: t occurrences are an induced matching with t times its components.

With components of one kind, that is the connected problem. With several kinds, HiGHS picks
footprints of each kind in the right proportion.
"""

import contextlib
from dataclasses import dataclass, replace

import numpy as np

from stripgraph_engine.definitions.matching import Matching
from stripgraph_engine.errors import TooLarge
from stripgraph_engine.footprints.connected import solve_connected
from stripgraph_engine.footprints.task import Task
from stripgraph_engine.graphs.family import Array, Family, offsets
from stripgraph_engine.graphs.pattern import Pattern
from stripgraph_engine.occurrences.greedy import greedy_matching
from stripgraph_engine.occurrences.listing import first_occurrence
from stripgraph_engine.runtime.deadline import Deadline, Expired
from stripgraph_engine.set_packing import mip
from stripgraph_engine.set_packing.presolve import reduce
from stripgraph_engine.set_packing.system import System


@dataclass(frozen=True, eq=False)
class _Kind:
    pattern: Pattern
    places: list[Array]  # for each component of this kind, its vertices in the order of `pattern`


def solve_disconnected(task: Task) -> Matching:
    kinds = _kinds(task.pattern)
    alone = [_solve_alone(task, kind, len(kinds)) for kind in kinds]
    bound = min(m.upper_bound // len(kind.places) for m, kind in zip(alone, kinds, strict=True))
    bound = min(bound, task.graph.n // task.pattern.size)
    if len(kinds) == 1:
        return Matching(_assemble(task, kinds, [alone[0].occurrences]), bound, "packing")
    best = Matching(_greedy(task, kinds, bound), bound, "packing")
    if best.size < bound and best.answer(task.enough) is None:
        with contextlib.suppress(Expired, TooLarge):
            return _program(task, kinds, best)
    return best


def _kinds(pattern: Pattern) -> list[_Kind]:
    """The components up to isomorphism, the largest first."""
    kinds: list[_Kind] = []
    for vertices in sorted(pattern.graph.components, key=len, reverse=True):
        piece = pattern.graph.induced(vertices)
        for kind in kinds:
            alike = np.array_equal(np.sort(piece.degrees), np.sort(kind.pattern.graph.degrees))
            if alike and (image := first_occurrence(piece, kind.pattern, Deadline())) is not None:
                kind.places.append(vertices[image])
                break
        else:
            kinds.append(_Kind(Pattern.of(piece), [vertices]))
    return kinds


def _solve_alone(task: Task, kind: _Kind, kinds: int) -> Matching:
    """One kind of component by itself; among several it only gives a bound, and briefly."""
    if kinds == 1:
        enough = task.enough and task.enough * len(kind.places)
        return solve_connected(replace(task, pattern=kind.pattern, enough=enough))
    share = Deadline(min(task.deadline.remaining() / 4, 10) / kinds + 0.01, within=task.deadline)
    alone = replace(task, pattern=kind.pattern, deadline=share, enough=0)
    return share.watch(lambda: solve_connected(alone))


def _assemble(task: Task, kinds: list[_Kind], copies: list[Array]) -> Array:
    """As many occurrences as compatible copies of each kind make up."""
    count = min(len(rows) // len(kind.places) for kind, rows in zip(kinds, copies, strict=True))
    occurrences = np.empty((count, task.pattern.size), np.int32)
    for kind, rows in zip(kinds, copies, strict=True):
        for i, place in enumerate(kind.places):
            occurrences[:, place] = rows[i * count : (i + 1) * count]
    return occurrences


def _greedy(task: Task, kinds: list[_Kind], most: int) -> Array:
    """Serve the kinds in turn, with a bisection on the number of occurrences to aim for."""
    best = np.empty((0, task.pattern.size), np.int32)
    while len(best) < most and not task.deadline.expired():
        aim, blocked = (len(best) + most + 1) // 2, np.zeros(task.graph.n, bool)
        copies = [
            greedy_matching(
                task.graph, k.pattern, task.deadline, True, blocked, aim * len(k.places)
            )
            for k in kinds
        ]
        best = max(best, _assemble(task, kinds, copies), key=len)
        most = most if len(best) == aim else aim - 1
    return best


def _program(task: Task, kinds: list[_Kind], best: Matching) -> Matching:
    listed = [replace(task, pattern=kind.pattern).listed() for kind in kinds]
    whole = System.of(Family.joined(*(sets for sets, _ in listed)))
    first = offsets(np.array([len(sets) for sets, _ in listed]))
    kind_of = np.repeat(np.arange(len(kinds)), np.diff(first))
    taken, rest = reduce(whole, task.deadline, kind_of)
    if len(rest.sets.items) > mip.MAX_ENTRIES:
        return best
    sets = Family.joined(rest.sets, Family.of([()] * len(taken)))  # those taken meet no other
    system = System(sets, rest.universe, np.append(rest.names, taken))
    quotas = kind_of[system.names], [len(k.places) for k in kinds]

    def found(names: Array) -> None:
        nonlocal best
        copies = [
            witnesses[names[kind_of[names] == i] - first[i]]
            for i, (_, witnesses) in enumerate(listed)
        ]
        best = replace(
            best, occurrences=max(best.occurrences, _assemble(task, kinds, copies), key=len)
        )

    def bounded(bound: int) -> bool:
        nonlocal best
        best = replace(best, upper_bound=min(best.upper_bound, max(bound, best.size)))
        undecided = best.size < best.upper_bound and best.answer(task.enough) is None
        return undecided and not task.deadline.expired()

    def run() -> None:
        names, bound = mip.beat(
            system, best.size, mip.end_for(task.deadline), bounded, found, quotas
        )
        found(names)
        bounded(bound)

    running = mip.in_own_thread(run)
    if task.deadline.wait_for(running):
        running.result()
    return best
