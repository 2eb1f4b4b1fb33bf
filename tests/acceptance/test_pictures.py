"""Pictures of real networks, and their pages in a real browser."""

import pytest

from tests.stripgraph.drawing.browser import Browser
from tests.stripgraph.drawing.pictures import Seen


def test_the_power_grid_on_a_page(cli, data, tmp_path):
    result = cli.json("solve", data / "power.gml", "--pattern", "K2")
    assert cli.json("draw", "power", "--run", "last", "-o", "power.html")["notes"] == []
    browser = Browser(tmp_path / "profile")
    try:
        browser.open(tmp_path / "power.html")
        assert browser.value("document.querySelectorAll('[data-name]').length") == 4_941
        listed = browser.value("[...document.querySelectorAll('li')].map(li => li.textContent)")
        assert listed == [f"{i}: {u}, {v}" for i, (u, v) in enumerate(result["occurrences"])]
        assert not browser.seen("Runtime.exceptionThrown")
    finally:
        browser.close()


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
