MATCH (n:<label> {stripgraph_id: $id})
SET <assignments>
