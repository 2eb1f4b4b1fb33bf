// Reads only these nodes' links, but compares each node with each id.
MATCH (n:<label>)-[:<type>]-(other:<other>)
WHERE n.stripgraph_id IN $ids
RETURN n.stripgraph_id, other.stripgraph_id
