UNWIND range(0, size($sources) - 1) AS i
MATCH (vertex:Stripgraph {stripgraph_id: $first + i})
MATCH (source) WHERE elementId(source) = $sources[i] AND NOT source:Stripgraph
CREATE (vertex)-[:STANDS_FOR]->(source)
