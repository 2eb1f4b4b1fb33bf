"""The HTML page in a real browser."""

import os

import networkx as nx
import pytest

import stripgraph as sg
from tests.stripgraph.drawing.browser import CHROMIUM, Browser
from tests.stripgraph.drawing.pictures import (
    GRAPH,
    MARKUP,
    STRUCTURE,
    drawn,
    path_schedule,
)

NAMES = MARKUP + [f"n{v}" for v in range(len(MARKUP), GRAPH.n)]
STATUS = "document.getElementById('status').textContent"
LIT = "[...document.querySelectorAll('.lit[data-name]')].map(dot => dot.dataset.name)"
BOX = "document.querySelector('svg').getAttribute('viewBox').split(' ').map(Number)"


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    if CHROMIUM is None:
        assert not os.environ.get("CI"), "CI must install chromium"
        pytest.skip("chromium is not installed")
    started = Browser(tmp_path_factory.mktemp("profile"))
    yield started
    started.close()


@pytest.fixture
def path(browser, tmp_path):
    """For a page, which must raise no error and load nothing else."""
    yield (path := tmp_path / "page.html")
    assert not browser.seen("Runtime.exceptionThrown") and not browser.seen("Log.entryAdded")
    requests = browser.seen("Network.requestWillBeSent")
    assert [request["request"]["url"] for request in requests] == [path.as_uri()]


@pytest.fixture
def page(browser, path):
    html, _ = drawn(GRAPH, NAMES, structure=STRUCTURE, title=f"</title>{MARKUP[0]}", format="html")
    path.write_bytes(html)
    browser.open(path)
    return browser


def test_names_stay_text(page):
    for v, name in enumerate(MARKUP):
        page.mouse("mouseMoved", **page.middle(f"[data-key=v{v}]"))
        assert page.value(STATUS).startswith(f"{name} · degree")
    assert page.value("document.title") == f"</title>{MARKUP[0]}"
    assert page.value("[document.scripts.length, document.images.length]") == [1, 0]


def test_pointing_at_the_strip_graph_lights_up_the_graph(page):
    page.mouse("mouseMoved", **page.middle("circle[data-key=c1]"))
    assert page.value(LIT) == [NAMES[v] for v in STRUCTURE.cliques[1]]
    faded = "document.querySelector('[data-name]:not(.lit)')"
    assert page.value(f"getComputedStyle({faded}).opacity") == "0.2"


def test_finding_a_vertex_lights_up_its_neighbours(page):
    page.click("#find")
    page.send("Input.insertText", text="n20")
    assert page.value(STATUS).startswith("n20 · degree")
    assert set(page.value(LIT)) == {NAMES[v] for v in [20, *GRAPH.neighbours(20)]}


def test_zoom_drag_and_reset(page):
    whole = page.value(BOX)
    page.mouse("mouseWheel", x=500, y=400, deltaX=0, deltaY=-120)
    zoomed = page.value(BOX)
    assert zoomed[2] < whole[2]
    page.mouse("mousePressed", x=500, y=400, button="left", buttons=1)
    page.mouse("mouseMoved", x=400, y=400, button="left", buttons=1)
    page.mouse("mouseReleased", x=400, y=400, button="left")
    assert page.value(BOX)[0] > zoomed[0]
    page.click("#reset")
    assert page.value(BOX) == whole


def named(browser, *wanted):
    """The names that have appeared on zoom, once those `wanted` are among them."""
    texts = "[...document.querySelectorAll('#names text')].map(text => text.textContent)"
    ready = f"{list(wanted)}.every(name => {texts}.includes(name))"
    return browser.value(f"new Promise(r => setInterval(() => {ready} && r({texts}), 20))")


def test_a_schedule_shows_one_round_at_a_time(browser, path):
    sg.draw(nx.path_graph(10), path, schedule := path_schedule(10))
    browser.open(path)
    for number in (2, 0):
        browser.click(f"details:nth-of-type({number + 1}) summary")
        members = [str(v) for edge in schedule["rounds"][number] for v in edge]
        assert browser.value(LIT) == members
        assert browser.value(STATUS) == f"Round {number} · 3 occurrences"
    browser.click("[open] summary")
    assert browser.value(LIT) == []


def test_names_and_roles_stay_text_in_the_list_and_on_zoom(browser, path):
    graph = nx.empty_graph([*MARKUP, *range(150)])
    rows = {"pattern": None, "occurrences": [MARKUP], "roles": [{MARKUP[1]: MARKUP}]}
    sg.draw(graph, path, rows | {"status": MARKUP[0]})
    browser.open(path)
    browser.click("li button")
    assert all(f"{name} ({MARKUP[1]})" in browser.value(STATUS) for name in MARKUP)
    assert set(named(browser, MARKUP[0][:30])) <= {name[:30] for name in MARKUP}
    assert browser.value("document.querySelector('h1').textContent").endswith(MARKUP[0])
    assert browser.value("[document.scripts.length, document.images.length]") == [1, 0]
