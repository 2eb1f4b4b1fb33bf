// The cliques with the most distinct neighbours in the strip-graph.
// $graph (text): the graph's name.
// $top (integer, default 20): how many rows to return.
MATCH (c:Clique {graph: $graph})<-[:ENDS_AT]-(s:Strip)
WHERE c.stripgraph_id IS NOT NULL
MATCH (s)-[:ENDS_AT]->(other:Clique)
// `other` is also c itself, once for each strip.
WITH c.id AS clique, c.size AS size, other.id AS other, count(*) AS joining
WITH clique, size, count(*) - 1 AS dis_degree, max(joining) AS strips
RETURN clique, dis_degree, strips, size
ORDER BY dis_degree DESC, clique
LIMIT $top
