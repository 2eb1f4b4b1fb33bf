// Format 1 has no weights: a run is worth its size, and an occurrence 1.
MATCH (n:Stripgraph)
WHERE $low <= n.stripgraph_id < $high AND n.value IS NULL
SET n.value = CASE WHEN n:Run THEN n.size ELSE 1 END
