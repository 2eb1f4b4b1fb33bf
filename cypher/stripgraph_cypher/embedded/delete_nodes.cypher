MATCH (n:<label>)
WHERE n.stripgraph_id >= $low AND n.stripgraph_id < $high
DETACH DELETE n
