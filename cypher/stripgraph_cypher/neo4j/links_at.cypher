UNWIND $ids AS id
MATCH (n:Stripgraph {stripgraph_id: id})-[:<type>]-(other:<other>)
USING INDEX n:Stripgraph(stripgraph_id)
WHERE other.stripgraph_id IS NOT NULL
RETURN id, collect(other.stripgraph_id)
