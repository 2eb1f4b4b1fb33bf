MATCH (g:Graph)
WHERE g.stripgraph_id IS NOT NULL AND ($every OR g.name = $name)
OPTIONAL MATCH (g)-[:DERIVED_FROM]->(parent:Graph)
RETURN g AS node, parent.name AS parent
