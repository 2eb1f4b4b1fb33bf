// $properties maps each name to null.
MATCH (n:Stripgraph)-[r:EDGE]->()
WHERE $low <= n.stripgraph_id < $high AND any(name IN keys(r) WHERE name IN keys($properties))
WITH r LIMIT $limit
SET r += $properties
RETURN count(*)
