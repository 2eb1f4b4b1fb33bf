MATCH (n:Stripgraph)-[r]-()
WHERE $low <= n.stripgraph_id < $high
WITH DISTINCT r LIMIT $limit
DELETE r
RETURN count(*)
