// The runs of a graph, oldest first.
// $graph (text): the graph's name.
// Only with weights, rows or rounds: value, lower_bound, vertex_weight, edge_weight.
MATCH (r:Run {graph: $graph})
WHERE r.stripgraph_id IS NOT NULL
RETURN r.id AS run, r.kind AS kind, r.pattern AS pattern, r.method AS method, r.size AS size,
       coalesce(r.value, r.size) AS value,
       CASE WHEN r.scheduled IS NULL THEN r.upper_bound END AS upper_bound,
       r.lower_bound AS lower_bound, r.status AS status, r.seconds AS seconds,
       r.vertex_weight AS vertex_weight, r.edge_weight AS edge_weight
ORDER BY run
