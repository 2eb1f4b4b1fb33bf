UNWIND range(0, size($tails) - 1) AS i
MATCH (tail:Stripgraph {stripgraph_id: $tail_base + $tails[i]})
USING INDEX tail:Stripgraph(stripgraph_id)
MATCH (head:Stripgraph {stripgraph_id: $head_base + $heads[i]})
USING INDEX head:Stripgraph(stripgraph_id)
CREATE (tail)-[new:<type> {<properties>}]->(head)
<weights>
