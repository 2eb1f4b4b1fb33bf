MATCH (n:Stripgraph {stripgraph_id: $id})
SET n += $properties
