"""The functions that need no database.

A graph is a networkx graph of any class, or a py2neo Subgraph. It is read as a simple undirected
graph: directions and attributes are ignored, loops dropped and parallel edges merged. Results hold
the caller's own node objects, and are verified before they are returned.
"""

from concurrent.futures import Executor
from typing import TYPE_CHECKING, Any

from stripgraph.api import operations
from stripgraph.api.search import Search
from stripgraph.defaults import DEFAULT_TIME_LIMIT
from stripgraph.formats import read
from stripgraph.naming.labelled import Labelled
from stripgraph.results.decomposition import Decomposition
from stripgraph.results.kernel import Kernel
from stripgraph.results.recognition import Recognition
from stripgraph.results.solution import Solution
from stripgraph_engine import recognition

if TYPE_CHECKING:
    import networkx as nx


def read_graph(source: Any, format: str | None = None, **options: Any) -> "nx.Graph":
    """Read a path, "-" or a binary stream into a graph whose vertices are strings, as typed.

    The options `encoding`, `columns`, `header`, `delimiter`, `skip_lines`, `vertex_names` and
    `index` settle an ambiguous file. `G.graph` tells `loops_dropped`, `repeats_merged` and `notes`.
    """
    loaded = read(source, format, **options)
    graph = Labelled(loaded.graph, loaded.names).to_networkx()
    graph.graph.update(
        loops_dropped=loaded.loops_dropped,
        repeats_merged=loaded.repeats_merged,
        notes=list(loaded.notes),
    )
    return graph


def recognize(graph: Any) -> Recognition:
    """Decide nine classes of claw-free graphs, with certificates.

    >>> import networkx as nx
    >>> recognize(nx.star_graph("abcd"))["claw_free"]
    Verdict(holds=False, claw=('a', 'b', 'c', 'd'))
    """
    labelled = Labelled.of(graph)
    return Recognition.of(labelled, recognition.recognize(labelled.graph))


def decompose(graph: Any) -> Decomposition:
    """The strip-structure of thm:prelim:main. Raises `NotClawFree`, which carries the claw.

    >>> import networkx as nx
    >>> strips = decompose(nx.line_graph(nx.petersen_graph())).strips
    >>> sum(len(strip.vertices) for strip in strips)
    15
    """
    labelled = Labelled.of(graph)
    return Decomposition.of(labelled, operations.decompose(labelled))


def solve(
    graph: Any,
    pattern: Any,
    k: int | None = None,
    method: str = "auto",
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    seed: int = 0,
    *,
    executor: Executor | None = None,
) -> Solution:
    """Find the most induced copies of `pattern` that share no vertex and are joined by no edge.

    The pattern is a name such as "K3" or "K2+P3", a graph6 string after "g6:", a file or a
    networkx graph. With `k`, the search may stop once it knows whether there are k. At
    `time_limit` seconds (0 or None for no limit) or on Ctrl-C it returns the best that it has.

    >>> import networkx as nx
    >>> result = solve(nx.cycle_graph(8), "P3")
    >>> result.size, result.status
    (2, 'optimal')
    """
    search = Search.of(
        pattern, k=k, method=method, time_limit=time_limit, seed=seed, executor=executor
    )
    return operations.solution(Labelled.of(graph), search)


def pack(
    graph: Any,
    pattern: Any,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    seed: int = 0,
    *,
    executor: Executor | None = None,
) -> Solution:
    """Find the most vertex-disjoint copies of a connected pattern. They need not be induced.

    >>> import networkx as nx
    >>> pack(nx.complete_graph(7), "P3").size
    2
    """
    search = Search.of(pattern, induced=False, time_limit=time_limit, seed=seed, executor=executor)
    return operations.solution(Labelled.of(graph), search)


def kernelize(graph: Any, pattern: Any, k: int, time_limit: float | None = None) -> Kernel:
    """Decide whether there are k occurrences of a connected pattern, or shrink the question.

    For a complete pattern this is thm:kernel:main. Raises `NotClawFree`. If it is stopped early,
    the instance that it returns is still equivalent, though it may not be small.

    >>> import networkx as nx
    >>> kernelize(nx.path_graph(100), "K2", k=3).answer
    True
    """
    search = operations.kernel_search(pattern, k, time_limit)
    labelled = Labelled.of(graph)
    return operations.kernelize(labelled, operations.problem_of(labelled, search))
