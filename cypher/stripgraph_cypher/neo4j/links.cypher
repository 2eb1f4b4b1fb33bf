MATCH (tail:Stripgraph)-[r:<type>]->(head)
USING INDEX tail:Stripgraph(stripgraph_id)
WHERE $low <= tail.stripgraph_id < $high AND head.stripgraph_id IS NOT NULL
WITH tail, r, head LIMIT $limit
RETURN collect([tail.stripgraph_id, head.stripgraph_id<columns>])
