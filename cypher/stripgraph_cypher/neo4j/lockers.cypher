// The transactions that hold the lock or wait for it.
SHOW TRANSACTIONS YIELD transactionId, metaData, database, status
WHERE metaData.stripgraph = 'writer' AND database = $database AND NOT status STARTS WITH 'Terminated'
RETURN transactionId AS id, metaData.holder AS holder, metaData.token AS token,
       status STARTS WITH 'Blocked' AS waits
