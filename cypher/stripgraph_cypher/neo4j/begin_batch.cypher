// Opens each batch. The first SET locks the node, so that what is read after it stays true.
MATCH (store:Stripgraph {stripgraph_id: 0})
SET store.locked = true
REMOVE store.locked
WITH store, store.batch AS last
WHERE store.writer = $writer
SET store.batch = $batch
RETURN last < $batch AS is_new
