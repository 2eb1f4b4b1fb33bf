"""One task on a stream of graphs, with a line of JSON for each."""
