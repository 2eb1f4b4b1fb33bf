CREATE (:StripgraphStore {stripgraph_id: 0, format: $format, last_key: 0})
