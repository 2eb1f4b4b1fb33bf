import io
import json

import networkx as nx
import numpy as np
import pyarrow as pa
import pyarrow.parquet
import pytest

import stripgraph as sg
from stripgraph.drawing.coordinates import coordinates_of
from tests.stripgraph.drawing.pictures import Seen

PLACES = {"1": (0, 0), "2": (4, 0.5), "3": (1, 3)}
NODES = {name: {"x": float(x), "y": float(y)} for name, (x, y) in PLACES.items()}


def located(text, names=("1", "2", "3")):
    return coordinates_of(names, io.BytesIO(text.encode()))


def as_graph(attributes):
    graph = nx.Graph()
    graph.add_nodes_from(reversed(attributes.items()))
    return graph


@pytest.mark.parametrize(
    "text",
    [
        "1 0 0\n3  1  3\n2 4 0.5\n9 9 9\n",
        "name,east,north\r\n1,0,0\r\n2,4,0.5\r\n3,1,3\r\n",
        "Y\tX\tid\n0\t0\t1\n0.5\t4\t2\n3\t1\t3\n",
        "Sites\nname;kind;x;y\n1;a;0;0\n2;b;4;0,5\n3;b;1;3\n",
        "c DIMACS\np aux sp co 3\nv 1 0 0\nv 2 4 0.5\nv 3 1 3\n",
        json.dumps(PLACES),
        json.dumps({"nodes": [{"id": int(name), **node} for name, node in NODES.items()]}),
        "\n".join(nx.generate_graphml(as_graph(NODES))),
        "\n".join(nx.generate_gml(as_graph({v: {"graphics": at} for v, at in NODES.items()}))),
        "\n".join(
            nx.generate_gexf(
                as_graph({v: {"viz": {"position": at | {"z": 0}}} for v, at in NODES.items()})
            )
        ),
        '*Vertices 3\n1 "a b" 0 0 0.5\n2 "c" 4 0.5 0.5\n3 d 1 3 0.5\n*Edges\n1 2 7 7\n',
    ],
    ids=range(11),
)
def test_files(text):
    assert located(text).tolist() == list(map(list, PLACES.values()))


@pytest.mark.parametrize(
    "text",
    [
        "graph [ node [ id 1 label 2 x 7 y 8 ] node [ id 2 label 1 x 5 y 6 ] ]",
        '*Vertices 2\n1 "2" 7 8\n2 "1" 5 6\n',
    ],
)
def test_labels_go_before_ids_as_in_the_graph(text):
    assert located(text, "12").tolist() == [[5, 6], [7, 8]]


def test_a_parquet_file(tmp_path):
    table = pa.table({"site": ["b", "a"], "x": [7.5, 5], "y": [8, 6]})
    pyarrow.parquet.write_table(table, path := tmp_path / "sites.parquet")
    assert coordinates_of("ab", path).tolist() == [[5, 6], [7.5, 8]]


def test_row_i_of_an_array_is_the_vertex_called_i():
    assert coordinates_of([1, 0], np.array([[5, 6], [7, 8]])).tolist() == [[7, 8], [5, 6]]


def test_a_map_keeps_its_shape_and_an_edge_lies_between_its_ends():
    assert np.allclose(located("n,lat,lon\na,60,10\nb,60,20", "ab"), [(5, 60), (10, 60)])
    assert coordinates_of(["1--2"], PLACES).tolist() == [[2, 0.25]]


@pytest.mark.parametrize(
    "text, cause",
    [
        ("1 0 0\n2 1 1", "the vertex '3' has no coordinates"),
        ("1 0 0\n2 1 1\n3 1 2\n3 2 2", "'3' has more than one pair"),
        ("1 0 0\n2 nan 1\n3 1 1", "'2' are not two numbers"),
        ("1 0 0 7\n2 1 1 7\n3 1 2 7", "'1' are not two numbers"),
        ("x,y\n1,5\n2,6\n3,7", "the vertex '1' has no coordinates"),
        ('{"1": {"size": 3}}', "'1' has no x and y"),
        ("<graphml><node", "cannot be read"),
        ("", "empty"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(sg.InvalidInput, match=cause):
        located(text)


def test_the_picture_is_the_users_with_y_upwards():
    graph = as_graph(NODES)
    table = pa.Table.from_pylist([{"name": name, **node} for name, node in NODES.items()])
    for coordinates in (PLACES, graph.nodes, table):
        seen = Seen(graph, coordinates=coordinates)
        a, b, c = map(seen.place, PLACES)
        assert (c - a) / (b - a) == pytest.approx((1 - 3j) / (4 - 0.5j), abs=1e-3)


def test_vertices_in_one_place_do_not_hide_each_other():
    seen = Seen(nx.path_graph(3), coordinates={0: (0, 0), 1: (0, 0), 2: (1, 1)})
    assert 20 < abs(seen.place(0) - seen.place(1)) < 40
