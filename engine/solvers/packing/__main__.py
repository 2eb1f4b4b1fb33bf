"""Fill the compiler's cache with the loops of `packing`, by running each on a tiny instance."""

from engine.compiled import rehearsal
from engine.deadline import Deadline
from engine.family import Family
from engine.occurrences.cover import clique_cover
from engine.occurrences.footprints import footprints
from engine.occurrences.listing import list_occurrences
from engine.pattern import Pattern
from engine.solvers.set_packing.reduce import reduce
from engine.solvers.set_packing.rounds import Effort, Rounds
from engine.solvers.set_packing.standing import Standing
from engine.solvers.set_packing.system import System

if __name__ == "__main__":
    edge, never = Pattern.parse("K2"), Deadline()
    fano = Family.of([i, (i + 1) % 7, (i + 3) % 7] for i in range(7))  # no bound is tight here
    with rehearsal():
        cover = clique_cover(edge.graph, None, never)
        footprints(list_occurrences(edge.graph, edge, never), cover, never)
        _, rest = reduce(System.of(fano), never)
        for effort in (Effort(1, 1, 0), Effort(1, 0, 1)):
            Rounds(Standing(rest), 0).play(effort, never)
