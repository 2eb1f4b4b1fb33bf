MATCH (g:Graph)
WHERE g.stripgraph_id IS NOT NULL AND ($name IS NULL OR g.name = $name)
OPTIONAL MATCH (g)-[:DERIVED_FROM]->(parent:Graph)
RETURN collect([properties(g), parent.name])
