// The members of a clique C(r), each with its strip.
// $graph (text): the graph's name.
// $clique (integer): a clique's id.
MATCH (c:Clique {graph: $graph, id: $clique})<-[:IN_CLIQUE]-(v:Vertex)-[:IN_STRIP]->(s:Strip)
WHERE c.stripgraph_id IS NOT NULL
RETURN v.name AS vertex, s.id AS strip, s.kind AS kind
ORDER BY strip, vertex
