UNWIND $ids AS id
MATCH (n:Stripgraph {stripgraph_id: id})
RETURN collect([<columns>])
