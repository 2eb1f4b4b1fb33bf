// The subgraph that a run covers: its edges, and with a null each vertex that has none.
// $graph (text): the graph's name.
// $run (integer, default 0): a run's id; 0 is the latest.
MATCH (run:Run {graph: $graph})
WHERE run.stripgraph_id IS NOT NULL AND (run.id = $run OR $run = 0)
WITH run ORDER BY run.id DESC LIMIT 1
MATCH (run)-[:FOUND]->(o:Occurrence)-[:USES]->(v:Vertex)
WITH o, v, coalesce(o.round, 0) AS round
OPTIONAL MATCH (v)-[:EDGE]-(w:Vertex)<-[:USES]-(p:Occurrence)
WHERE p.run = o.run AND coalesce(p.round, 0) = round
WITH v.name AS vertex, w.name AS neighbour, o.id AS occurrence, p.id AS neighbour_occurrence
WHERE neighbour IS NULL OR vertex < neighbour
RETURN vertex, neighbour, occurrence, neighbour_occurrence
ORDER BY occurrence, vertex, neighbour
