"""DIMACS and PACE: a `p` line with the counts, then an edge a line, with or without its letter."""

from array import array

from stripgraph.formats.building import build, numerals
from stripgraph.formats.lines import Lines, count_of, counted, shown, vertex_of
from stripgraph.formats.loaded import Loaded
from stripgraph.formats.options import Options
from stripgraph.naming import limits
from stripgraph_engine.errors import InvalidInput


def parse(text: str, format: str, options: Options) -> Loaded:
    ends, directed = array("i"), False
    with Lines(text) as lines:
        rows = lines.words(comments=("c", "C", "#", "%"))
        n, m = _counts(next(rows, []))
        header_line = lines.number
        for words in rows:
            kind = words[0].lower()
            if kind in ("e", "a") and len(words) >= 3:
                directed |= kind == "a"
                ends.extend((vertex_of(words[1], n), vertex_of(words[2], n)))
            elif kind.isdigit() and len(words) in (2, 3):
                ends.extend((vertex_of(words[0], n), vertex_of(words[1], n)))
            elif kind not in ("n", "v", "d", "x"):  # weights, coordinates and parameters
                edge = "1 2" if format == "pace" else "e 1 2"
                raise InvalidInput(f"expected an edge such as '{edge}', not {shown(words)}")
    listed, notes = len(ends) // 2, []
    mismatch = f"line {header_line} declares {counted(m, 'edge')}, but the file lists {listed:,}"
    if listed < m != 2 * listed:  # some published files count each edge at both ends
        raise InvalidInput(f"{mismatch}: it is cut short, or that count needs correcting")
    if listed != m:
        notes.append(mismatch)
    return build(numerals(n), ends, format, notes, directed or None)


def _counts(words: list[str]) -> tuple[int, int]:
    if len(words) < 4 or words[0].lower() != "p":
        raise InvalidInput(
            f"expected a line such as 'p edge 4 3' before the edges, not {shown(words)}; "
            "--skip-lines passes over a title, and --format names another format"
        )
    problem = words[1].lower()
    if problem in ("cnf", "wcnf", "hs"):
        raise InvalidInput(f"'p {problem}' declares a formula or a hypergraph, not a graph")
    n, m = count_of(words[2], "the number of vertices"), count_of(words[3], "the number of edges")
    if problem == "ocr" and len(words) > 4:  # the two sides of a bipartite graph, then its edges
        n, m = n + m, count_of(words[4], "the number of edges")
    limits.check_vertices(n)
    limits.check_edges(m)
    return n, m
