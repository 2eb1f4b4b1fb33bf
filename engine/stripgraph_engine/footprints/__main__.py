"""Fill the compiler's cache with the loops of `packing`, by running each on a tiny instance."""

from stripgraph_engine.graphs.family import Family
from stripgraph_engine.graphs.pattern import Pattern
from stripgraph_engine.occurrences.cover import clique_cover
from stripgraph_engine.occurrences.footprints import footprints
from stripgraph_engine.occurrences.listing import list_occurrences
from stripgraph_engine.runtime.compiled import rehearsal
from stripgraph_engine.runtime.deadline import Deadline
from stripgraph_engine.set_packing.presolve import reduce
from stripgraph_engine.set_packing.rounds import Effort, Rounds
from stripgraph_engine.set_packing.standing import Standing
from stripgraph_engine.set_packing.system import System

if __name__ == "__main__":
    edge, never = Pattern.parse("K2"), Deadline()
    fano = Family.of([i, (i + 1) % 7, (i + 3) % 7] for i in range(7))  # no bound is tight here
    with rehearsal():
        cover = clique_cover(edge.graph, None, never)
        footprints(list_occurrences(edge.graph, edge, never), cover, never)
        _, rest = reduce(System.of(fano), never)
        for effort in (Effort(1, 1, 0), Effort(1, 0, 1)):
            Rounds(Standing(rest), 0).play(effort, never)
