UNWIND $ids AS id
MATCH (n:Stripgraph {stripgraph_id: id})-[r:<type>]-(other:<other>)
USING INDEX n:Stripgraph(stripgraph_id)
WHERE other.stripgraph_id IS NOT NULL
WITH id, collect([other.stripgraph_id<columns>]) AS links
RETURN collect([id, links])
