// The one statement that changes a user's node. The property's name is a key of a map, so data.
UNWIND range(0, size($sources) - 1) AS i
MATCH (source) WHERE elementId(source) = $sources[i] AND NOT source:Stripgraph
SET source += $properties[i]
