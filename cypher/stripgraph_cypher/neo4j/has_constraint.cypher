SHOW INDEXES YIELD labelsOrTypes, properties, owningConstraint, state
WHERE labelsOrTypes = ['Stripgraph'] AND properties = ['stripgraph_id']
  AND owningConstraint IS NOT NULL AND state = 'ONLINE'
RETURN count(*) > 0
