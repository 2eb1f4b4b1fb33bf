UNWIND $values AS value
MATCH (n:<label>)
WHERE n.<property> = value AND n.stripgraph_id >= $low AND n.stripgraph_id < $high
RETURN <columns>
