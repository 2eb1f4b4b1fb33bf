// Two runs side by side, with the vertices that both cover and that only one does.
// $graph (text): the graph's name.
// $run (integer): a run's id.
// $other (integer): the id of the run to compare it with.
// Only with weights, rows or rounds: value.
MATCH (r:Run {graph: $graph}), (q:Run {graph: $graph})
WHERE r.stripgraph_id IS NOT NULL AND q.stripgraph_id IS NOT NULL
  AND ((r.id = $run AND q.id = $other) OR (r.id = $other AND q.id = $run))
OPTIONAL MATCH (r)-[:FOUND]->(:Occurrence)-[:USES]->(v:Vertex)
WITH r, q.id AS other, v
OPTIONAL MATCH (v)<-[:USES]-(o:Occurrence)
WITH r.id AS run, r.pattern AS pattern, r.method AS method, r.size AS size, r.status AS status,
     coalesce(r.value, r.size) AS value, v.stripgraph_id AS vertex,
     max(CASE WHEN o.run = other THEN 1 ELSE 0 END) AS in_both
WITH run, pattern, method, size, value, status, count(vertex) AS vertices, sum(in_both) AS shared
RETURN run, pattern, method, size, value, status,
       shared AS vertices_in_both, vertices - shared AS vertices_only_here
ORDER BY run
