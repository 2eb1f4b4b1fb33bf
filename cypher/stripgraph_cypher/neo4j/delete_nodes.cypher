MATCH (n:Stripgraph)
WHERE $low <= n.stripgraph_id < $high
DETACH DELETE n
