UNWIND range(0, $count - 1) AS i
MATCH (n:Stripgraph {stripgraph_id: $first + i})
SET n += $weights[i]
