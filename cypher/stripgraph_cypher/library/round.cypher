// The occurrences in one round of a schedule: a row for each vertex.
// $graph (text): the graph's name.
// $run (integer, default 0): a schedule's id; 0 is the latest.
// $round (integer): a round's number, from 0.
MATCH (run:Run {graph: $graph, kind: 'schedule'})
WHERE run.stripgraph_id IS NOT NULL AND (run.id = $run OR $run = 0)
WITH run ORDER BY run.id DESC LIMIT 1
MATCH (run)-[:FOUND]->(o:Occurrence)-[u:USES]->(v:Vertex)
WHERE o.round = $round
RETURN o.id AS occurrence, u.role AS role, v.name AS vertex, u.`column` AS `column`
ORDER BY occurrence, role
