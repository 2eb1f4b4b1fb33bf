"""The HTML page in a real browser."""

import os

import pytest

from tests.stripgraph.drawing.browser import CHROMIUM, Browser
from tests.stripgraph.drawing.pictures import GRAPH, MARKUP, STRUCTURE, drawn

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
def page(browser, tmp_path):
    html, _ = drawn(GRAPH, NAMES, structure=STRUCTURE, title=f"</title>{MARKUP[0]}", format="html")
    (path := tmp_path / "page.html").write_bytes(html)
    browser.open(path)
    yield browser
    assert not browser.seen("Runtime.exceptionThrown") and not browser.seen("Log.entryAdded")
    requests = browser.seen("Network.requestWillBeSent")
    assert [request["request"]["url"] for request in requests] == [path.as_uri()]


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
