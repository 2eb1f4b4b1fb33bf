// The vertices of a strip, each with the cliques of the boundaries that it lies in.
// $graph (text): the graph's name.
// $strip (integer): a strip's id.
MATCH (s:Strip {graph: $graph, id: $strip})<-[:IN_STRIP]-(v:Vertex)
WHERE s.stripgraph_id IS NOT NULL
OPTIONAL MATCH (v)-[:IN_CLIQUE]->(c:Clique)
WITH v.name AS vertex, min(c.id) AS low, max(c.id) AS high
RETURN vertex, low AS clique, CASE WHEN high > low THEN high END AS other_clique
ORDER BY vertex
