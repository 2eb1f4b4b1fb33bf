UNWIND range(0, size($origins) - 1) AS i
MATCH (vertex:Stripgraph {stripgraph_id: $first + i})
UNWIND $origins[i] AS origin
MATCH (:Stripgraph {stripgraph_id: origin})-[:STANDS_FOR]->(source)
WITH DISTINCT vertex, source
CREATE (vertex)-[:STANDS_FOR]->(source)
