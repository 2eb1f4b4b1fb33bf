// A run beside one on another version of the graph, with what they share by the vertices' names.
// $graph (text): the graph's name.
// $run (integer, default 0): a run's id; 0 is the latest.
// $other_graph (text, default ""): the other graph; "" is the version before this one.
// $other (integer, default 0): the id of a run of that graph; 0 is the latest.
MATCH (run:Run {graph: $graph})
WHERE run.stripgraph_id IS NOT NULL AND run.kind <> 'schedule' AND (run.id = $run OR $run = 0)
WITH run ORDER BY run.id DESC LIMIT 1
MATCH (other:Run {graph: $other_graph})
WHERE other.stripgraph_id IS NOT NULL AND other.kind <> 'schedule'
  AND (other.id = $other OR $other = 0)
WITH run.stripgraph_id AS here, other ORDER BY other.id DESC LIMIT 1
WITH here, other.stripgraph_id AS there
MATCH (r:Run)
WHERE r.stripgraph_id = here OR r.stripgraph_id = there
OPTIONAL MATCH (r)-[:FOUND]->(o:Occurrence)-[:USES]->(v:Vertex)
WITH here, there, o.stripgraph_id AS occurrence, collect(DISTINCT coalesce(v.name, '')) AS names
UNWIND names AS name
// A name is in at most one occurrence of each run.
WITH here, there, name, min(occurrence) AS one, max(occurrence) AS another,
     sum(CASE WHEN occurrence IS NULL THEN 0 ELSE size(names) END) AS sizes
WITH here, there, one, another, sizes, count(*) AS shared
WITH here, there, sum(CASE WHEN one < another THEN shared ELSE 0 END) AS vertices_in_both,
     sum(CASE WHEN one < another AND 2 * shared = sizes THEN 1 ELSE 0 END) AS occurrences_in_both
MATCH (r:Run)
WHERE r.stripgraph_id = here OR r.stripgraph_id = there
OPTIONAL MATCH (r)-[:FOUND]->(:Occurrence)-[:USES]->(v:Vertex)
WITH r.stripgraph_id = here AS is_here, r.graph AS name, r.id AS run, r.pattern AS pattern,
     r.size AS size, coalesce(r.value, r.size) AS value, r.status AS status, occurrences_in_both,
     vertices_in_both, count(DISTINCT v.stripgraph_id) AS vertices
RETURN name AS `graph`, run, pattern, size, value, status,
       occurrences_in_both, size - occurrences_in_both AS occurrences_only_here,
       vertices_in_both, vertices - vertices_in_both AS vertices_only_here
ORDER BY is_here
