// Without its label of the graph model, a node is in no answer yet.
UNWIND range(0, $count - 1) AS i
CREATE (new:Stripgraph {stripgraph_id: $first + i<properties>})
<weights>
