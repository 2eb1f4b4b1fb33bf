// The claw that shows that a graph is not claw-free.
// $graph (text): the graph's name.
MATCH (c:Vertex)<-[:CENTRE]-(claw:Claw {graph: $graph})-[:LEAF]->(v:Vertex)
WHERE claw.stripgraph_id IS NOT NULL
RETURN c.name AS centre, v.name AS leaf
ORDER BY leaf
