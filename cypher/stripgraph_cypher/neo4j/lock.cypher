// Never committed. While its transaction is open, the constraint makes any other such one wait.
CREATE (:Stripgraph {stripgraph_id: -1})
