"""One small graph in every format: a path on the first three of four vertices."""

from tests.stripgraph.formats.reading import graph

NAMED = graph("Zoë-Ann Lee/Ann Lee-Bob/Eve")
NUMBERED = graph("1-2/2-3/4")
FROM_ZERO = graph("0-1/1-2/3")

SAMPLES = {
    "a.edges": ('# people\nZoë "Ann Lee"\n"Ann Lee" Bob\nEve Eve\n', NAMED),
    "a.csv": ("source,target,weight\nZoë,Ann Lee,1\nAnn Lee,Bob,2\nEve,Eve,3\n", NAMED),
    "a.tsv": ("from\tto\nZoë\tAnn Lee\nAnn Lee\tBob\nEve\tEve\n", NAMED),
    "a.col": ("c Zoë's graph\np edge 4 2\ne 1 2\ne 2 3\n", NUMBERED),
    "a.gr": ("p tw 4 2\n1 2\nc between\n2 3\n", NUMBERED),
    "a.graph": ("% a path\n4 2\n2\n1 3\n2\n\n", NUMBERED),
    "a.mtx": ("%%MatrixMarket matrix coordinate real symmetric\n4 4 2\n2 1 .5\n3 2 -1\n", NUMBERED),
    "a.g6": ("Cg\n", FROM_ZERO),
    "a.s6": (":Cd\n", FROM_ZERO),
    "a.gml": (
        'Creator "me"\ngraph [\n node [ id 1 label "Zoë" ]\n node [ id 2 label "Ann Lee" ]\n'
        ' node [ id 3 label "Bob" graphics [ id 9 ] ]\n node [ id 4 label "Eve" ]\n'
        " edge [ source 1 target 2 ]\n edge [ source 2 target 3 ]\n]\n",
        NAMED,
    ),
    "a.net": (
        '*Vertices 4\n1 "Zoë"\n2 "Ann Lee" 0.1 0.2\n3 Bob\n4 "Eve"\n*Edges\n1 2 1\n2 3 1\n',
        NAMED,
    ),
    "a.json": (
        '{"nodes": [{"id": "Zoë"}, {"id": "Ann Lee"}, {"id": "Bob"}, {"id": "Eve"}],\n"links": [\n'
        '{"source": "Zoë", "target": "Ann Lee"},\n{"source": "Ann Lee", "target": "Bob"}]}\n',
        NAMED,
    ),
    "a.graphml": (
        '<?xml version="1.0" encoding="UTF-8"?>\n<graphml>\n<graph edgedefault="undirected">\n'
        '<node id="Zoë"/><node id="Ann Lee"/><node id="Bob"/><node id="Eve"/>\n'
        '<edge source="Zoë" target="Ann Lee"/>\n<edge source="Ann Lee" target="Bob"/>\n'
        "</graph>\n</graphml>\n",
        NAMED,
    ),
}
