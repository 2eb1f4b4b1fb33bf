"""`--proof` and `verify` on the command line."""

import json
from pathlib import Path

from stripgraph.verification import check_proof

LINKS = "source,target,mbps\na,b,1.5\nb,c,2\nc,d,1.25\nd,e,1\ne,a,3\n"
ROWS = "x,y,weight\na,b,2\nb,c,2.5\nc,a,2\nd,e,1\n"


def save(result):
    Path("result.json").write_text(json.dumps(result))
    return "result.json"


def test_a_proof_is_stored_exported_and_checked(cli):
    Path("links.csv").write_text(LINKS)
    asked = "links.csv", "--pattern", "K2", "--edge-weight", "mbps"
    result = cli.json("pack", *asked, "--proof")
    assert result["proven_bound"] == result["value"] == 5
    assert cli.json("verify", "links.csv", save(result))["unchecked"] == []
    cli.json("export", "links", "--output", "links.json")
    for graph in ("links.csv", "links.json"):
        assert check_proof.main(graph, "result.json").startswith("optimal: the value is 5,")
    cli.json("solve", *asked)
    cli.json("export", "links", "--output", "all.graphml")
    for graph in ("links", "all.graphml"):
        assert cli.json("verify", graph)["unchecked"] == ["run 2: upper_bound", "run 2: status"]
    cli.json("ingest", "all.graphml")
    assert len(cli.json("verify", "all")["unchecked"]) == 2
    line = cli.json("solve", *asked, "--line-graph", "--proof")
    for graph in ("links.csv", "links"):
        assert cli.json("verify", graph, save(line), "--line-graph")["unchecked"] == []


def test_rows_are_checked_against_their_table(cli):
    Path("rows.csv").write_text(ROWS)
    result = cli.json("pack", "crews", "--candidates", "rows.csv", "--proof")
    assert result["proven_bound"] == 3.5
    assert cli.json("verify", "crews")["unchecked"] == ["run 1: candidates"]
    for asked in (["crews"], ["crews", save(result)], ["rows.csv", save(result)]):
        assert cli.json("verify", *asked, "--candidates", "rows.csv")["unchecked"] == []
    cli.json("export", "crews", "--output", "crews.json")
    assert check_proof.main("crews.json", "result.json", "rows.csv").startswith("optimal")
