// The occurrences of a run: a row for each vertex, with its role in the pattern.
// $graph (text): the graph's name.
// $run (integer, default 0): a run's id; 0 is the latest.
// Only with weights, rows or rounds: column, value, round.
MATCH (run:Run {graph: $graph})
WHERE run.stripgraph_id IS NOT NULL AND (run.id = $run OR $run = 0)
WITH run ORDER BY run.id DESC LIMIT 1
MATCH (run)-[:FOUND]->(o:Occurrence)-[u:USES]->(v:Vertex)
RETURN o.id AS occurrence, u.role AS role, v.name AS vertex, u.`column` AS `column`,
       coalesce(o.value, 1) AS value, o.round AS round
ORDER BY occurrence, role
