// The rounds of a schedule, each with its number of occurrences.
// $graph (text): the graph's name.
// $run (integer, default 0): a schedule's id; 0 is the latest.
MATCH (run:Run {graph: $graph, kind: 'schedule'})
WHERE run.stripgraph_id IS NOT NULL AND (run.id = $run OR $run = 0)
WITH run ORDER BY run.id DESC LIMIT 1
MATCH (run)-[:FOUND]->(o:Occurrence)
RETURN o.round AS round, count(*) AS occurrences
ORDER BY round
