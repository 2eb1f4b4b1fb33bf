"""Pictures of real networks, and their pages in a real browser."""

import networkx as nx
import pytest

import stripgraph as sg
from tests.stripgraph.drawing import test_page
from tests.stripgraph.drawing.pictures import Seen, greedy_matching
from tests.stripgraph.drawing.test_page import BOX, LIT, named

browser, path = test_page.browser, test_page.path  # fixtures


def test_ten_thousand_vertices_with_their_occurrences(browser, path):
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(100, 100))
    solution = greedy_matching(grid)
    assert sg.draw(grid, path, solution) == []
    browser.open(path)
    counts = "['[data-name]', 'li'].map(selector => document.querySelectorAll(selector).length)"
    assert browser.value(counts) == [10_000, len(solution["occurrences"])]
    whole = browser.value(BOX)

    browser.click("li:nth-child(8) button")
    members = list(map(str, solution["occurrences"][7]))
    assert set(browser.value(LIT)) == set(members) == set(named(browser, *members))
    assert browser.value(BOX)[2] < whole[2] / 4

    browser.click("#find")
    browser.send("Input.insertText", text="5050")
    assert set(browser.value(LIT)) == {str(v) for v in [5050, *grid[5050]]}
    other = next(edge for edge in solution["occurrences"] if 5050 < edge[0] < 5055)
    browser.click(f"[data-key=v{other[0]}]")
    assert browser.value("document.querySelector('li .chosen').textContent").endswith(
        f": {other[0]}, {other[1]}"
    )


def test_the_power_grid_on_a_page(cli, data, browser, path):
    result = cli.json("solve", data / "power.gml", "--pattern", "K2")
    assert cli.json("draw", "power", "--run", "last", "-o", path)["notes"] == []
    browser.open(path)
    assert browser.value("document.querySelectorAll('[data-name]').length") == 4_941
    listed = browser.value("[...document.querySelectorAll('li')].map(li => li.textContent)")
    assert listed == [f"{i}: {u}, {v}" for i, (u, v) in enumerate(result["occurrences"])]


def test_airports_lie_where_their_own_file_puts_them(cli, data):
    file = data / "openflights_usa.graphml.gz"
    name = cli.json("pack", file, "--pattern", "K2")["graph"]
    seen = Seen.in_svg(cli.text("draw", name, "--run", "last", "--coordinates", file, "-o", "-"))
    seattle, miami, boston = map(seen.place, ("SEA", "MIA", "BOS"))
    assert len(seen.dots) == 546
    assert seattle.real < miami.real < boston.real and seattle.imag < boston.imag < miami.imag


@pytest.mark.parametrize("centre", ["Paris", "Moscow"])
def test_a_part_of_the_roads_cuts_no_occurrence(cli, data, centre):
    result = cli.json("pack", data / "EuroRoad.net", "--pattern", "P3", "--time-limit", 2)
    seen = Seen.in_svg(cli.text("draw", result["graph"], "--run", 1, "--around", centre, "-o", "-"))
    assert {len(seen.dots.keys() & row) for row in result["occurrences"]} == {0, 3}
