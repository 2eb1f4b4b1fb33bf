// The strip-graph: each strip with the cliques at which it ends, if any.
// $graph (text): the graph's name.
MATCH (s:Strip {graph: $graph})
WHERE s.stripgraph_id IS NOT NULL
OPTIONAL MATCH (s)-[:ENDS_AT]->(c:Clique)
WITH s.id AS strip, s.kind AS kind, s.shape AS shape, s.size AS size,
     min(c.id) AS low, max(c.id) AS high
RETURN strip, kind, shape, size, low AS clique, CASE WHEN high > low THEN high END AS other_clique
ORDER BY strip
