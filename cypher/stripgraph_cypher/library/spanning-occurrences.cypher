// The occurrences of a run that lie in several strips: a row for each vertex.
// $graph (text): the graph's name.
// $run (integer, default 0): a run's id; 0 is the latest.
MATCH (run:Run {graph: $graph})
WHERE run.stripgraph_id IS NOT NULL AND (run.id = $run OR $run = 0)
WITH run ORDER BY run.id DESC LIMIT 1
MATCH (run)-[:FOUND]->(o:Occurrence)-[:USES]->(:Vertex)-[:IN_STRIP]->(s:Strip)
WITH o, min(s.id) AS low, max(s.id) AS high
WHERE low < high
MATCH (o)-[u:USES]->(v:Vertex)-[:IN_STRIP]->(t:Strip)
RETURN o.id AS occurrence, u.role AS role, v.name AS vertex, t.id AS strip
ORDER BY occurrence, role
