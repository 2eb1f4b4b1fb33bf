"""The kernelization: rules until none applies, then stripe shrinking.

A clique C(r) with very many neighbours in the strip-graph always has room for an occurrence, and
of many parallel strips a few will do. After these rules a maximal matching with fewer than k
occurrences is close to every strip, so O(h^4 k^2) strips remain (lem:kernel:strip-bound). Cutting
each stripe down to its witnesses leaves an induced subgraph of G with O(h^7 k^2) vertices.
"""

from functools import cached_property

import numpy as np

from stripgraph_engine.definitions.problem import Problem
from stripgraph_engine.errors import InvalidInput, NotApplicable, TooLarge
from stripgraph_engine.graphs.family import Array
from stripgraph_engine.kernel import rules
from stripgraph_engine.kernel.applicability import structure_for
from stripgraph_engine.kernel.restriction import Restriction
from stripgraph_engine.kernel.result import Kernel, Step, lift
from stripgraph_engine.kernel.shrinking import unneeded_vertices
from stripgraph_engine.kernel.stripe import interior_matching
from stripgraph_engine.occurrences.greedy import greedy_matching
from stripgraph_engine.polynomial.independent_set import maximum_independent_set
from stripgraph_engine.runtime.deadline import Expired
from stripgraph_engine.runtime.progress import report
from stripgraph_engine.verification.matching import verify_matching

MAX_CLIQUE = 50
NOTHING = np.empty(0, np.int32)


def kernelize(problem: Problem) -> Kernel:
    """Decide the problem, or reduce it to an induced subgraph of size polynomial in h and k.

    Each round of the rules takes near-linear time for fixed h and bounded stripes. At the deadline
    the instance reached so far is returned.

    >>> from stripgraph_engine.graphs.graph import Graph
    >>> from stripgraph_engine.graphs.pattern import Pattern
    >>> path = Graph.from_edges(5, [(0, 1), (1, 2), (2, 3), (3, 4)])
    >>> [kernelize(Problem(path, Pattern.parse("K2"), k)).answer for k in (2, 3)]
    [True, False]
    """
    try:
        kernel = problem.deadline.watch(lambda: Reduction(problem).run())
    except Expired:
        raise TooLarge("time ran out before the graph was decomposed: allow more time") from None
    verify_matching(problem.graph, problem.pattern, kernel.solution, kernel.upper_bound)
    return kernel


def _check_pattern(problem: Problem) -> None:
    pattern = problem.pattern
    if not pattern.is_complete:
        others = "method 'fpt' or 'auto'" if pattern.is_connected else "method 'auto'"
        raise NotApplicable(
            f"the kernel needs a complete pattern such as K2 or K3, not {pattern.name}: "
            f"solve with {others}"
        )
    if pattern.size > MAX_CLIQUE:
        raise NotApplicable(
            f"the kernel reaches K{MAX_CLIQUE}, not K{pattern.size}: solve with method 'auto'"
        )


class Reduction:
    """An instance on its way to the kernel. A rule's method says whether it changed anything."""

    def __init__(self, problem: Problem) -> None:
        _check_pattern(problem)
        if problem.k is None:
            raise InvalidInput("a kernel needs k, the number of occurrences asked for")
        if problem.k < 0:
            raise InvalidInput(f"k must be 0 or more, not {problem.k}")
        self.problem, self.deadline = problem, problem.deadline
        self.h, self.k, self.asked = problem.pattern.size, problem.k, problem.k
        self.remainder = Restriction.whole(problem.graph, structure_for(problem, "the kernel"))
        self.trace: list[Step] = []
        self.solution = np.empty((0, self.h), np.int32)
        self.upper_bound = problem.graph.n // self.h
        self.answer: bool | None = None

    @cached_property
    def interiors(self) -> Array:
        """Found once, since no rule before shrinking deletes a vertex of an interior occurrence."""
        return interior_matching(self.remainder, self.problem.pattern, self.deadline)

    def run(self) -> Kernel:
        try:
            if self.h == 1:
                self.decide_by_matching()
            else:
                self.reduce()
        except Expired:
            self._record("time-limit", NOTHING, "stopped before the rules were exhausted")
            return self.kernel(complete=False)
        return self.kernel()

    def kernel(self, complete: bool = True) -> Kernel:
        remainder = self.remainder
        if self.answer is not None:
            remainder = remainder.without(remainder.vertices)
        return Kernel(
            answer=self.answer,
            k=0 if self.answer else self.k,
            pattern=self.problem.pattern,
            remainder=remainder,
            trace=tuple(self.trace),
            solution=self.solution,
            upper_bound=self.upper_bound,
            complete=complete,
        )

    def reduce(self) -> None:
        changed = True
        while changed:
            report("applying the kernel's rules")
            self.delete_unused_vertices()
            if self.greedy_test() or self.interior_test() or self.counting_test():
                return
            changed = self.delete_hubs() or self.delete_parallel_strips()
        if self.shrink_stripes():
            self.delete_unused_vertices()
            self.counting_test()

    def delete_unused_vertices(self) -> bool:
        unused = rules.in_no_occurrence(self.remainder, self.h, self.deadline)
        return self._delete("easy-red", unused, f"they lie in no K{self.h}")

    def delete_hubs(self) -> bool:
        before = self.k
        for hub, degree in rules.hubs(self.remainder, self.h, self.k):
            limit = rules.dis_degree_limit(self.h, self.k)
            self.k -= 1
            note = f"a strip-vertex has {degree:,} distinct neighbours, and {limit:,} are enough"
            self._delete("dis-degree", self.remainder.clique(hub), note)
        return self.k < before

    def delete_parallel_strips(self) -> bool:
        promising = self.remainder.structure.strip_of[self.interiors[:, 0]]
        strips = rules.surplus_strips(self.remainder, promising, self.h)
        vertices = np.sort(self.remainder.structure.strips.take(strips).items)
        note = f"{len(strips):,} non-promising strips are parallel to enough others"
        return self._delete("degree-bound", vertices[self.remainder.alive[vertices]], note)

    def shrink_stripes(self) -> bool:
        remainder, pattern = self.remainder, self.problem.pattern
        unneeded = unneeded_vertices(remainder, remainder.stripes, pattern, self.deadline)
        note = "no behaviour of their stripe's ends needs them"
        return self._delete("stripe-shrinking", unneeded, note)

    def greedy_test(self) -> bool:
        vertices = self.remainder.vertices
        graph = self.problem.graph.induced(vertices)
        found = vertices[greedy_matching(graph, self.problem.pattern, self.deadline)]
        return self._offer("greedy", found, f"a greedy matching has size {len(found):,}")

    def interior_test(self) -> bool:
        """prp:kernel:promising, with all that the interiors hold. Exact if no strip has ends."""
        found = self.interiors
        note = f"the interiors of the stripes hold a matching of size {len(found):,}"
        if self._offer("promising", found, note):
            return True
        if len(self.remainder.strip_vertices):
            return False
        note = f"no strip-vertex is left, and the optimum of the stripes is {len(found):,}"
        return self._refute("no-strip-vertices", len(found), note)

    def counting_test(self) -> bool:
        left = len(self.remainder.vertices)
        note = f"{left:,} vertices are left, and {self.h * self.k:,} are needed"
        return left < self.h * self.k and self._refute("too-few-vertices", left // self.h, note)

    def decide_by_matching(self) -> None:
        """K1 asks for an independent set, which is polynomial on claw-free graphs."""
        structure = self.remainder.structure
        found = maximum_independent_set(self.problem.graph, structure, self.deadline)
        self.solution, self.upper_bound = found.occurrences, found.upper_bound
        self.answer = found.answer(self.k)
        if self.answer is None:
            raise Expired
        note = f"K1 needs no kernel: the polynomial method 'matching' found size {found.size:,}"
        self._record("matching", NOTHING, note)

    def _offer(self, rule: str, found: Array, note: str) -> bool:
        """Keep a matching of the remainder if it lifts to the best so far; say yes if it has k."""
        lowered = self.asked - self.k
        usable = found[: self.k] if lowered else found
        if len(usable) + lowered > len(self.solution):
            self.solution = lift(self.problem.graph, tuple(self.trace), usable)
        if len(found) >= self.k:
            self.answer = True
            self._record(rule, NOTHING, note)
        return len(found) >= self.k

    def _refute(self, rule: str, bound: int, note: str) -> bool:
        """Say no, because the optimum of the remainder is at most `bound`, which is below k."""
        self.answer = False
        self.upper_bound = min(self.upper_bound, bound + self.asked - self.k)
        self._record(rule, NOTHING, note)
        return True

    def _delete(self, rule: str, vertices: Array, note: str) -> bool:
        if len(vertices):
            self.remainder = self.remainder.without(vertices)
            self._record(rule, vertices, note)
        return len(vertices) > 0

    def _record(self, rule: str, removed: Array, note: str) -> None:
        self.trace.append(Step(rule, removed.astype(np.int32), self.k, note))
