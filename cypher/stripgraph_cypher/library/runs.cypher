// The runs of a graph, oldest first.
// $graph (text): the graph's name.
MATCH (r:Run {graph: $graph})
WHERE r.stripgraph_id IS NOT NULL
RETURN r.id AS run, r.kind AS kind, r.pattern AS pattern, r.method AS method, r.size AS size,
       r.upper_bound AS upper_bound, r.status AS status, r.seconds AS seconds
ORDER BY run
