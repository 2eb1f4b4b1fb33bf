"""Writers for every layout that we know of, whether it is read or not.

Each takes a networkx graph with a `weight` on its edges, and returns a file. Where NetworkX,
NumPy, SciPy, pandas or Arrow write the layout, they do so here; the others follow their tools'
documents. A `Layout` says what must come back.
"""

import gzip
import io
import json
import pickle
import tarfile
import zipfile
from collections.abc import Callable
from typing import NamedTuple

import networkx as nx
import numpy as np
import pandas as pd
import scipy.io
import xlsxwriter

BULL = nx.bull_graph()
nx.set_edge_attributes(BULL, 2, "weight")


class Layout(NamedTuple):
    write: Callable
    file: str = ""
    must_read: bool = True  # if the graph is large enough to show its layout
    keeps_isolated: bool = True
    has_weights: bool = False


def lines(rows, gap=" ", above=""):
    return above + "".join(gap.join(map(str, row)) + "\n" for row in rows)


def saved(write, *arguments, **options):
    write(*arguments, file := io.BytesIO(), **options)
    return file.getvalue()


def numbered(graph, first=1):
    return nx.convert_node_labels_to_integers(graph, first)


def triples(graph):
    return list(graph.edges(data="weight"))


def table(graph, columns=("source", "target", "weight")):
    rows = [(plain(u), plain(v), w)[: len(columns)] for u, v, w in triples(graph)]
    return pd.DataFrame(rows, columns=list(columns))


def plain(vertex):
    return str(vertex) if isinstance(vertex, tuple) else vertex


def bits(graph):
    return nx.to_numpy_array(graph, weight=None, dtype=int)


def square(graph, weight="weight"):
    names = list(map(plain, graph))
    return pd.DataFrame(nx.to_numpy_array(graph, weight=weight), names, names)


def savetxt(array, **options):
    np.savetxt(file := io.StringIO(), array, **options)
    return file.getvalue()


def in_r(value):
    return value if isinstance(value, int | float) else f'"{value}"'


def r_rows(header, rows, gap=" "):
    return lines([map(in_r, row) for row in (header, *rows)], gap)


def r_matrix(graph, corner, gap):
    rows = ([str(i), *row] for i, row in enumerate(bits(graph).tolist(), 1))
    return r_rows([*corner, *(f"V{i + 1}" for i in range(len(graph)))], rows, gap)


def r_left_join(graph):
    text = r_rows(["from", "to"], graph.edges, ",")
    return text + "".join(f"{in_r(v)},NA\n" for v in nx.isolates(graph))


def lists(graph, gap=" ", above=""):
    return lines(([v, *graph[v]] for v in graph), gap, above)


def after(mark, graph, gap=" ", form="{}"):
    return "".join(f"{v}{mark}{form.format(gap.join(map(str, graph[v])))}\n" for v in graph)


def counted(graph, counts, weights=False):
    rows = triples(graph) if weights else graph.edges
    return lines(rows, above=counts.format(n=len(graph), m=len(graph.edges)))


def metis(graph):
    graph = numbered(graph)
    rows = ([x for u in graph[v] for x in (u, graph[v][u]["weight"])] for v in graph)
    return lines(rows, above=f"{len(graph)} {len(graph.edges)} 1\n")


def apoc_csv(graph):
    ids = {v: i for i, v in enumerate(graph)}
    nodes = [f'"{ids[v]}",":Site","{v}",,,,' for v in graph]
    links = [f',,,"{ids[u]}","{ids[v]}","NEAR","{w}"' for u, v, w in triples(graph)]
    return "\n".join(['"_id","_labels","name","_start","_end","_type","weight"', *nodes, *links])


def apoc_records(graph):
    nodes = {v: {"id": str(i), "labels": ["Site"]} for i, v in enumerate(graph)}
    records = [{"type": "node", **node, "properties": {"name": v}} for v, node in nodes.items()]
    for i, (u, v, w) in enumerate(triples(graph)):
        link = {"id": str(i), "type": "relationship", "label": "NEAR", "properties": {"weight": w}}
        records.append(link | {"start": nodes[u], "end": nodes[v]})
    return records


def browser_nodes(graph):
    nodes = {v: {"identity": i, "labels": ["Site"], "properties": {}} for i, v in enumerate(graph)}
    return json.dumps(
        [
            {
                "a": nodes[u],
                "r": {"identity": i, "start": nodes[u]["identity"], "end": nodes[v]["identity"]}
                | {"type": "NEAR", "properties": {"weight": w}},
                "b": nodes[v],
            }
            for i, (u, v, w) in enumerate(triples(graph))
        ]
    )


def drawn(header, rows, rule):
    cells = [f"| {' | '.join(map(str, row))} |" for row in (header, *rows)]
    return "\n".join([cells[0], rule, *cells[1:]]) + "\n"


def dot(graph):
    edges = [f'  "{u}" -- "{v}" [weight={w}];' for u, v, w in triples(graph)]
    return "\n".join(["strict graph {", *(f'  "{v}";' for v in graph), *edges, "}"])


def workbook(*sheets):
    with xlsxwriter.Workbook(file := io.BytesIO(), {"in_memory": True}) as book:
        for name, rows in sheets:
            sheet = book.add_worksheet(name)
            for i, row in enumerate(rows):
                sheet.write_row(i, 0, list(map(plain, row)))
    return file.getvalue()


def zipped(files):
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def tarred(files):
    with tarfile.open(fileobj=(data := io.BytesIO()), mode="w") as archive:
        for name, text in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(text.encode())
            archive.addfile(member, io.BytesIO(text.encode()))
    return gzip.compress(data.getvalue())


def mtx(graph):
    scipy.io.mmwrite(file := io.BytesIO(), nx.to_scipy_sparse_array(graph))
    return file.getvalue()


def strings(graph):
    return nx.relabel_nodes(graph, str)


def edges(write, file="", **others):
    return Layout(write, file, keeps_isolated=False, **others)


def weighted(write, file="", **others):
    return edges(write, file, has_weights=True, **others)


def doubtful(write, file="", **others):
    return Layout(write, file, must_read=False, **others)


def joined(generate):
    return lambda graph: "\n".join(generate(graph)) + "\n"


EDGE_TABLES = {
    "networkx edges": weighted(lambda g: saved(nx.write_edgelist, g)),
    "networkx bare edges": edges(lambda g: saved(nx.write_edgelist, g, data=False)),
    "networkx weighted": weighted(lambda g: saved(nx.write_weighted_edgelist, g)),
    "networkx commas": weighted(lambda g: saved(nx.write_edgelist, g, delimiter=",")),
    "networkx tabs": weighted(lambda g: saved(nx.write_weighted_edgelist, g, delimiter="\t")),
    "snap": edges(lambda g: lines(g.to_directed().edges, "\t", "# FromNodeId\tToNodeId\n")),
    "konect": weighted(lambda g: lines(triples(numbered(g)), above="% sym posweighted\n"), "out.x"),
    "numpy edges": weighted(lambda g: savetxt(triples(numbered(g)))),
    "pandas": weighted(lambda g: table(g).to_csv()),
    "pandas, no index": weighted(lambda g: table(g).to_csv(index=False)),
    "pandas, no names": edges(lambda g: table(g, (0, 1)).to_csv()),
    "pandas, printed": weighted(lambda g: table(g).to_string()),
    "pandas, no header": edges(lambda g: table(g, "uv").to_csv(header=False), must_read=False),
    "r write.csv": weighted(
        lambda g: r_rows(
            ["", "from", "to", "weight"], ([str(i), *e] for i, e in enumerate(triples(g), 1)), ","
        )
    ),
    "r write.table": edges(
        lambda g: r_rows(["V1", "V2"], ([str(i), *e] for i, e in enumerate(g.edges, 1)))
    ),
    "r, no quotes": edges(
        lambda g: lines(([i, *e] for i, e in enumerate(g.edges, 1)), "\t", "from\tto\n"),
        must_read=False,
    ),
    "r with NA": Layout(r_left_join),
    "markdown": weighted(lambda g: drawn(["from", "to", "weight"], triples(g), "|---|:--|--:|")),
    "biogrid": edges(
        lambda g: lines(
            ([900 + i, *e, "Two-hybrid"] for i, e in enumerate(g.edges)),
            "\t",
            "#BioGRID Interaction ID\tEntrez Gene Interactor A\tEntrez Gene Interactor B\tSystem\n",
        )
    ),
    "times first": edges(
        lambda g: lines([1000 + 20 * (i // 2), *e] for i, e in enumerate(g.edges)), must_read=False
    ),
    "sif": Layout(lambda g: lines(([v, *["pp"][: len(g[v])], *g[v]] for v in g), "\t")),
    "sif by its ending": edges(lambda g: lines(([u, "x", v] for u, v in g.edges), "\t"), "a.sif"),
    "arrows": edges(lambda g: lines(g.edges, " -> ")),
    "printed pairs": edges(lambda g: lines([e] for e in numbered(g).edges)),
}
COUNTED = {
    "n m": doubtful(lambda g: counted(numbered(g), "{n} {m}\n")),
    "n m from 0": doubtful(lambda g: counted(numbered(g, 0), "{n} {m}\n")),
    "n m, weights": Layout(lambda g: counted(numbered(g), "{n} {m}\n", True), has_weights=True),
    "n m, names": edges(lambda g: counted(g, "{n} {m}\n"), must_read=False),
    "n": doubtful(lambda g: counted(numbered(g, 0), "{n}\n")),
    "n, m": Layout(lambda g: counted(numbered(g, 0), "{n}\n{m}\n")),
    "n n m": Layout(lambda g: counted(numbered(g), "{n} {n} {m}\n")),
    "n n m, weights": Layout(lambda g: counted(numbered(g), "{n} {n} {m}\n", True)),
}
MATRICES = {
    "house of graphs": Layout(lambda g: lines(bits(g)), "a.mat"),
    "savetxt": Layout(lambda g: savetxt(nx.to_numpy_array(g)), has_weights=True),
    "savetxt, commas": Layout(lambda g: savetxt(bits(g), fmt="%d", delimiter=","), "a.csv"),
    "upper half": Layout(lambda g: lines(np.triu(bits(g)), "\t")),
    "no gaps": Layout(lambda g: lines(bits(g), "")),
    "below n": Layout(lambda g: lines(bits(g), above=f"{len(g)}\n")),
    "sage": Layout(lambda g: "".join(f"[{' '.join(map(str, row))}]\n" for row in bits(g))),
    "truth values": Layout(lambda g: lines(bits(g) > 0, ",")),
    "pandas": Layout(lambda g: square(g).to_csv(), has_weights=True),
    "pandas, no index": Layout(lambda g: square(g).to_csv(index=False), has_weights=True),
    "pandas, no header": Layout(lambda g: square(g, None).to_csv(header=False)),
    "pandas, a corner": Layout(lambda g: square(g).to_csv(index_label="name", sep=";")),
    "pandas, printed": Layout(lambda g: square(g, None).astype(int).to_string()),
    "empty cells": Layout(lambda g: square(g).replace(0, np.nan).to_csv(), has_weights=True),
    "columns reversed": Layout(lambda g: square(g).iloc[:, ::-1].to_csv(), has_weights=True),
    "r write.csv": Layout(lambda g: r_matrix(g, [""], ",")),
    "r write.table": Layout(lambda g: r_matrix(g, [], " ")),
    "json": Layout(lambda g: json.dumps(bits(g).tolist())),
    "parquet": Layout(lambda g: square(strings(g)).to_parquet(), has_weights=True),
    "xlsx": Layout(
        lambda g: workbook(("a", [["", *g], *([v, *r] for v, r in zip(g, bits(g), strict=True))]))
    ),
    "laplacian": Layout(lambda g: lines(nx.laplacian_matrix(g, weight=None).toarray())),
    "triangle": doubtful(lambda g: lines(row[: i + 1] for i, row in enumerate(bits(g)))),
    "incidence": doubtful(lambda g: savetxt(nx.incidence_matrix(g).toarray(), fmt="%d")),
    "numpy, printed": doubtful(lambda g: str(bits(g))),
    "matlab": doubtful(lambda g: "A = [" + lines(bits(g)).replace("\n", ";\n") + "];\n"),
    "edge_index": edges(lambda g: lines(zip(*numbered(g).edges, strict=True)), must_read=False),
}
LISTS = {
    "house of graphs": Layout(lambda g: after(": ", numbered(g)), "a.lst"),
    "colons and commas": Layout(lambda g: after(": ", g, ", ")),
    "colons and brackets": Layout(lambda g: after(": ", g, ", ", "[{}]")),
    "colons, no spaces": Layout(lambda g: after(":", numbered(g), ",")),
    "arrows": Layout(lambda g: after(" -> ", g, ", ")),
    "networkx": Layout(lambda g: saved(nx.write_adjlist, g)),
    "networkx, commas": Layout(lambda g: saved(nx.write_adjlist, g, delimiter=",")),
    "networkx, no comment": doubtful(joined(nx.generate_adjlist)),
    "networkx, by its ending": Layout(joined(nx.generate_adjlist), "a.adjlist"),
    "networkx, multiline": Layout(lambda g: saved(nx.write_multiline_adjlist, g), has_weights=True),
    "both ways": Layout(lists),
    "gephi": Layout(lambda g: lists(g, ";")),
    "below n": Layout(lambda g: lists(numbered(g, 0), above=f"{len(g)}\n")),
    "below a header": Layout(lambda g: lists(g, ",", "node,neighbours\n")),
    "in one cell": Layout(lambda g: "node,neighbors\n" + after(",", numbered(g), ",", '"[{}]"')),
    "after a tab": Layout(lambda g: after("\t", numbered(g), ",")),
    "lad": Layout(
        lambda g: lines(([len(r), *r] for r in numbered(g, 0).adj.values()), above=f"{len(g)}\n")
    ),
    "with degrees": Layout(lambda g: lines([v, len(g[v]), *g[v]] for v in g)),
    "with weights": doubtful(
        lambda g: lines([v, *(x for u in g[v] for x in (u, g[v][u]["weight"]))] for v in g)
    ),
    "by position": edges(lambda g: lines(numbered(g, 0).adj.values()), must_read=False),
    "json": Layout(lambda g: json.dumps(nx.to_dict_of_lists(strings(g)))),
    "json, dicts": Layout(lambda g: json.dumps(nx.to_dict_of_dicts(strings(g))), has_weights=True),
    "json, networkx": Layout(lambda g: json.dumps(nx.adjacency_data(g)), has_weights=True),
    "json, by position": doubtful(lambda g: json.dumps([*map(list, numbered(g, 0).adj.values())])),
    "python": doubtful(lambda g: str(nx.to_dict_of_lists(g))),
    "lgl": edges(
        lambda g: "".join(f"# {v}\n" + lines([u] for u in r) for v, r in numbered(g).adj.items()),
        must_read=False,
    ),
}
NEO4J = {
    "import": weighted(
        lambda g: table(g, (":START_ID(Site)", ":END_ID(Site)", "weight:int")).to_csv(index=False)
    ),
    "apoc csv": Layout(apoc_csv, has_weights=True),
    "apoc json lines": Layout(lambda g: "\n".join(map(json.dumps, apoc_records(g)))),
    "apoc json array": Layout(lambda g: json.dumps(apoc_records(g)), has_weights=True),
    "browser csv": edges(
        lambda g: "a.name,b.name\n" + lines(([f'"""{u}"""' for u in e] for e in g.edges), ",")
    ),
    "browser json": edges(lambda g: table(g, ("a.name", "b.name")).to_json(orient="records")),
    "browser nodes": weighted(browser_nodes),
    "browser nodes, csv": edges(
        lambda g: (
            "a,r,b\n"
            + "".join(f'"(:A {{name: {u}}})",[:R],"(:A {{name: {v}}})"\n' for u, v in g.edges)
        )
    ),
    "cypher-shell": edges(lambda g: "a.name, b.name\n" + r_rows([], g.edges, ", ")),
    "cypher-shell, drawn": edges(
        lambda g: (
            "+-----+\n"
            + drawn(["a.name", "b.name"], (map(in_r, e) for e in g.edges), "+-----+")
            + f"+-----+\n\n{len(g.edges)} rows\nready to start consuming query after 1 ms\n"
        )
    ),
    "paths": doubtful(lambda g: "p\n" + "".join(f"(:A {u})-[:R]->(:A {v})\n" for u, v in g.edges)),
    "script": doubtful(
        lambda g: "".join(f"CREATE (n{u})-[:R]->(n{v})\n" for u, v in numbered(g).edges)
    ),
}
OTHERS = {
    "dot": Layout(dot, has_weights=True),
    "gexf": Layout(lambda g: saved(nx.write_gexf, g), has_weights=True),
    "graphml": Layout(lambda g: saved(nx.write_graphml, g), has_weights=True),
    "gml": Layout(lambda g: saved(nx.write_gml, strings(g)), has_weights=True),
    "pajek": Layout(lambda g: saved(nx.write_pajek, g), has_weights=True),
    "graph6": Layout(lambda g: saved(nx.write_graph6, g)),
    "metis": Layout(metis, "a.graph", has_weights=True),
    "mtx": Layout(mtx, has_weights=True),
    "node-link": Layout(lambda g: json.dumps(nx.node_link_data(g, edges="links"))),
    "cytoscape": Layout(lambda g: json.dumps(nx.cytoscape_data(strings(g))), has_weights=True),
    "pandas json": weighted(lambda g: table(g).to_json()),
    "pandas json, index": weighted(lambda g: table(g).to_json(orient="index")),
    "pandas json, split": weighted(lambda g: table(g).to_json(orient="split")),
    "tgf": Layout(
        lambda g: lines(enumerate("v" * len(g), 1)) + lines(numbered(g).edges, " ", "#\n")
    ),
    "xlsx": weighted(lambda g: workbook(("a", [["Source", "Target", "Weight"], *triples(g)]))),
    "xlsx, two sheets": edges(
        lambda g: workbook(("nodes", [["Id"], *zip(g)]), ("edges", [["from", "to"], *g.edges]))
    ),
    "parquet": weighted(lambda g: table(g).to_parquet()),
    "zip": Layout(lambda g: zipped({"a.mtx": mtx(g), "readme.html": "<p>"}), has_weights=True),
    "tar": edges(lambda g: tarred({"x/out.x": lines(numbered(g).edges), "x/meta.x": "name: x"})),
}
FOREIGN = {
    "ucinet": doubtful(lambda g: counted(numbered(g), "DL n={n}\nformat = edgelist1\ndata:\n")),
    "ucinet matrix": doubtful(lambda g: lines(bits(g), above=f"dl n={len(g)}\ndata:\n")),
    "leda": doubtful(lambda g: counted(numbered(g), "LEDA.GRAPH\nvoid\nvoid\n-2\n{n}\n{m}\n")),
    "gdf": doubtful(
        lambda g: lines(zip(g), above="nodedef>name\n") + lines(g.edges, ",", "edgedef>a,b\n")
    ),
    "gspan": doubtful(
        lambda g: (
            lines([("v", v, 0) for v in range(len(g))], above="t # 0\n")
            + lines(("e", *e, 0) for e in numbered(g, 0).edges)
        )
    ),
    "sections": doubtful(
        lambda g: (
            lines(enumerate(g), above="# Nodes\n") + lines(numbered(g, 0).edges, above="# Edges\n")
        )
    ),
    "listg": doubtful(lambda g: f"\nGraph 1, order {len(g)}.\n" + after(" : ", numbered(g, 0))),
    "mathematica": doubtful(
        lambda g: "{" + ", ".join(f"{u} <-> {v}" for u, v in numbered(g).edges) + "}"
    ),
    "mermaid": doubtful(lambda g: lines(g.edges, " --> ", "graph TD\n")),
    "yaml": doubtful(lambda g: "edges:\n" + "".join(f"- [{u}, {v}]\n" for u, v in g.edges)),
    "n-triples": doubtful(
        lambda g: lines((f"<x:{u}> <x:r> <x:{v}> .",) for u, v in numbered(g).edges)
    ),
    "python": doubtful(lambda g: str(list(g.edges))),
    "pickle": doubtful(pickle.dumps),
    "npy": doubtful(lambda g: saved(lambda array, file: np.save(file, array), bits(g))),
    "vertices": doubtful(lambda g: lines(enumerate(numbered(g, 50)), ",", "Id,Label\n")),
    "coordinates": doubtful(lambda g: savetxt(np.random.default_rng(0).random((len(g), 2)))),
}
KINDS = {
    "edges": EDGE_TABLES,
    "counted": COUNTED,
    "matrix": MATRICES,
    "lists": LISTS,
    "neo4j": NEO4J,
    "other": OTHERS,
    "foreign": FOREIGN,
}
LAYOUTS = {f"{kind}: {name}": found[name] for kind, found in KINDS.items() for name in found}
