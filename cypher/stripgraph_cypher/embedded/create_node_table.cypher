CREATE NODE TABLE <label>(<columns>, PRIMARY KEY (stripgraph_id))
