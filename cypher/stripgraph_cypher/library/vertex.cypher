// Where a vertex lies: its degree, its component, its strip and its cliques.
// $graph (text): the graph's name.
// $vertex (text): a vertex's name.
MATCH (v:Vertex {graph: $graph, name: $vertex})
WHERE v.stripgraph_id IS NOT NULL
OPTIONAL MATCH (v)-[:EDGE]-(w:Vertex)
WITH v, count(w.name) AS degree
OPTIONAL MATCH (v)-[:IN_STRIP]->(s:Strip)
OPTIONAL MATCH (v)-[:IN_CLIQUE]->(c:Clique)
WITH v.name AS vertex, degree, v.component AS component, s.id AS strip, s.kind AS kind,
     s.shape AS shape, min(c.id) AS low, max(c.id) AS high
RETURN vertex, degree, component, strip, kind, shape,
       low AS clique, CASE WHEN high > low THEN high END AS other_clique
