"""Set everything up, then ingest, decompose, solve and query the example."""

import shlex

from environment import run, set_up

QUERY = """\
MATCH (r:Run {graph: $graph, id: 1})-[:FOUND]->(o:Occurrence)-[:USES]->(v:Vertex),
      (v)-[:IN_STRIP]->(s:Strip)
RETURN s.id AS strip, s.kind AS kind, s.size AS radios, count(v) AS talking
ORDER BY talking DESC, strip LIMIT 5"""

COMMANDS = [
    ["ingest", "examples/radios.csv"],
    ["decompose", "radios"],
    ["solve", "radios", "--pattern", "K2"],
    ["query", QUERY, "--graph", "radios"],
]

if __name__ == "__main__":
    set_up("draw")
    for command in COMMANDS:
        print(f"\n$ stripgraph {shlex.join(command)}", flush=True)
        run("-m", "stripgraph", *command)
