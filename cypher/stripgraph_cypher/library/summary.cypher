// The decomposition in figures: a row for each kind and shape of strip.
// $graph (text): the graph's name.
MATCH (s:Strip {graph: $graph}), (g:Graph {name: $graph})
WHERE s.stripgraph_id IS NOT NULL AND g.stripgraph_id IS NOT NULL
RETURN s.kind AS kind, s.shape AS shape, count(*) AS strips, sum(s.size) AS vertices,
       max(s.size) AS largest, max(g.cliques) AS cliques_in_graph
ORDER BY kind, shape
