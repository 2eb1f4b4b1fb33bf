// Checks from the stored edges alone that a run, or each of its rounds, is an induced matching.
// $graph (text): the graph's name.
// $run (integer, default 0): a run's id; 0 is the latest.
MATCH (run:Run {graph: $graph})
WHERE run.stripgraph_id IS NOT NULL AND (run.id = $run OR $run = 0)
WITH run ORDER BY run.id DESC LIMIT 1
// Each occurrence has one vertex for each role.
OPTIONAL MATCH (run)-[:FOUND]->(o:Occurrence)
OPTIONAL MATCH (o)-[u:USES]->(:Vertex)
WITH run, o.stripgraph_id AS occurrence, coalesce(o.size, run.pattern_size) AS members,
     count(u.role) AS uses, min(u.role) AS first,
     max(u.role) AS last, collect(DISTINCT u.role) AS roles
WITH run, count(occurrence) AS occurrences,
     sum(CASE WHEN uses = members AND size(roles) = uses AND first = 0 AND last = uses - 1
         THEN 1 ELSE 0 END) AS complete
// No vertex is used twice in a round. Only a row of candidates may name one twice.
OPTIONAL MATCH (run)-[:FOUND]->(o:Occurrence)-[u:USES]->(v:Vertex)
WITH DISTINCT run, occurrences, complete, v.stripgraph_id AS vertex, coalesce(o.round, 0) AS round,
     o.id AS occurrence, CASE WHEN run.pattern IS NULL THEN 0 ELSE u.role END AS role
WITH run, occurrences, complete, vertex, round, count(*) AS times
WITH run, occurrences, complete, sum(CASE WHEN times > 1 THEN 1 ELSE 0 END) AS shared_vertices
// The edges among these vertices are those of the pattern, inside each occurrence, and no others.
OPTIONAL MATCH (run)-[:FOUND]->(a:Occurrence)-[x:USES]->(:Vertex)-[:EDGE]->(:Vertex)
               <-[y:USES]-(b:Occurrence)
WHERE b.run = a.run AND coalesce(b.round, 0) = coalesce(a.round, 0)
WITH DISTINCT run, occurrences, complete, shared_vertices, a.id AS here, b.id AS there,
     CASE WHEN x.role < y.role THEN x.role * coalesce(run.pattern_size, 0) + y.role
          ELSE y.role * coalesce(run.pattern_size, 0) + x.role END AS edge
WITH run, occurrences, complete, shared_vertices,
     sum(CASE WHEN here <> there THEN 1 ELSE 0 END) AS edges_between,
     sum(CASE WHEN here = there AND run.pattern IS NOT NULL THEN 1 ELSE 0 END) AS inside,
     sum(CASE WHEN here = there AND edge IN run.pattern_edges THEN 1 ELSE 0 END) AS wanted
WITH run.id AS id, run.pattern AS pattern, coalesce(run.scheduled, run.size) AS claimed, occurrences,
     occurrences - complete AS incomplete, shared_vertices, edges_between,
     occurrences * coalesce(size(run.pattern_edges), 0) - wanted AS missing_edges,
     inside - wanted AS extra_edges
RETURN id AS run, pattern, occurrences, incomplete, shared_vertices, edges_between, missing_edges,
       extra_edges,
       occurrences = claimed
         AND incomplete + shared_vertices + edges_between + missing_edges + extra_edges = 0 AS induced
