// The strips that hold a complete graph on h vertices away from their boundaries.
// $graph (text): the graph's name.
// $h (integer, default 2): the size of the pattern, from 1 to 4.
MATCH (s:Strip {graph: $graph})<-[:IN_STRIP {boundary: false}]-(a:Vertex)
WHERE s.stripgraph_id IS NOT NULL
// Each EDGE points to the vertex with the higher number, so a clique is met once, from its least.
WITH s, a
WHERE $h = 1
   OR EXISTS {
     MATCH (a)-[:EDGE]->(b:Vertex)-[:IN_STRIP {boundary: false}]->(:Strip)
     WHERE $h = 2
   }
   OR EXISTS {
     MATCH (a)-[:EDGE]->(b:Vertex)-[:IN_STRIP {boundary: false}]->(:Strip),
           (a)-[:EDGE]->(c:Vertex)-[:IN_STRIP {boundary: false}]->(:Strip),
           (b)-[:EDGE]->(c)
     WHERE $h = 3
   }
   OR EXISTS {
     MATCH (a)-[:EDGE]->(b:Vertex)-[:IN_STRIP {boundary: false}]->(:Strip),
           (a)-[:EDGE]->(c:Vertex)-[:IN_STRIP {boundary: false}]->(:Strip),
           (a)-[:EDGE]->(d:Vertex)-[:IN_STRIP {boundary: false}]->(:Strip),
           (b)-[:EDGE]->(c)-[:EDGE]->(d), (b)-[:EDGE]->(d)
     WHERE $h = 4
   }
RETURN DISTINCT s.id AS strip, s.shape AS shape, s.size AS size
ORDER BY strip
