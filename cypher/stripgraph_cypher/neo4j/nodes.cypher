// One list costs the driver far less than a row for each node.
MATCH (n:Stripgraph)
WHERE $low <= n.stripgraph_id < $high
WITH n LIMIT $limit
RETURN collect([<columns>])
