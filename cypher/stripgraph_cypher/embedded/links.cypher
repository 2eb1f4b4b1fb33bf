MATCH (tail:<tail>)-[r:<type>]->(head:<head>)
WHERE tail.stripgraph_id >= $low AND tail.stripgraph_id < $high
RETURN tail.stripgraph_id, head.stripgraph_id<columns>
