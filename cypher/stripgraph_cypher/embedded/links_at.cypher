UNWIND $ids AS id
MATCH (n:<label>)-[:<type>]-(other:<other>)
WHERE n.stripgraph_id = id
RETURN n.stripgraph_id, other.stripgraph_id
