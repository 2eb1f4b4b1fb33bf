SHOW TRANSACTIONS YIELD metaData, database, status
WHERE metaData.stripgraph = 'writer' AND database = $database AND NOT status STARTS WITH 'Terminated'
RETURN count(*) > 0
