"""Tables of candidates on their way in, and of answers on their way out."""

import csv
import json
import zipfile

import pytest
from python_calamine import CalamineWorkbook

from stripgraph.formats import check_table_target, read_candidates, write_table
from stripgraph_engine.errors import InvalidInput
from tests.stripgraph.formats.documents import FORMULAS
from tests.stripgraph.formats.reading import stream


def candidates(text, name="a.csv", **options):
    table = read_candidates(stream(text, name), **options)
    members = ["+".join(table.names[v] for v in row) for row in table.members.tolist()]
    return table.roles.names, members, table.values and table.values.tolist()


@pytest.mark.parametrize(
    "text",
    [
        'lead,crew,weight\nAnn Lee,,0.1\nbob,"[""cy"", 7]",2\n',
        "Teams\n\nWeight;lead;crew\n0,1;Ann Lee\n;;\n2;bob;[cy, 7]\n",
        "# by pandas\n,lead,crew,weight\n0,Ann Lee,[],0.1\n1,bob,\"['cy', '7']\",2.0\n",
    ],
)
def test_roles_lists_and_weights(text):
    assert candidates(text) == (("lead", "crew"), ["Ann Lee", "bob+cy+7"], [0.1, 2])


@pytest.mark.parametrize(
    "text, members",
    [
        ("a,b\nann,bob\n", ["ann+bob"]),
        ("ann,bob\nbob,cy,dee\n", ["ann+bob", "bob+cy+dee"]),
        ("1 2 3\n4 5\n", ["1+2+3", "4+5"]),
        ("p1,p2\np3,p4\n", ["p1+p2", "p3+p4"]),
        ("tag,user\n#cats,ann\n", ["#cats+ann"]),
        ("city\nNew York\n", ["New York"]),
        ("a,b,weight\n", []),
    ],
)
def test_the_first_row_is_a_header_unless_it_holds_members(text, members):
    assert candidates(text, "a.txt" if "1 2" in text else "a.csv")[1] == members


def test_the_graph_says_what_is_a_member():
    assert candidates("ann,bob\ncy,[x]\n", among=["[x]", "cy", "bob", "ann"])[1] == [
        "ann+bob",
        "cy+[x]",
    ]
    with pytest.raises(InvalidInput, match="line 3 has 'zed' as 'b', which is not a vertex"):
        candidates("a,b\nann,bob\nann,zed\n", among=["ann", "bob"])


@pytest.mark.parametrize(
    "text, message",
    [
        ("a,b,weight\nx,y,1\nx,z,\n", "line 3: the weight is empty"),
        ("a,b,weight\nx,y,nan\n", "line 2: the weight is 'nan'"),
        ("a,b,weight\nx,y,1,5\n", "line 2 has 4 columns"),
        ("a,b,weight\n,,1\n", "line 2 has no member"),
        ("a,a,weight\nx,y,1\n", "two columns are called 'a'"),
        ("weight\n1\n", "no column holds members"),
        ("x,y,1.5\ny,z,2\n", "members or weights"),
    ],
)
def test_bad_candidates(text, message):
    with pytest.raises(InvalidInput, match=message):
        candidates(text)


def test_text_stays_text_in_every_table(tmp_path):
    names = [*FORMULAS, "{=1}", "<r><t>x</t></r>", "http://a.b", 'Zoë, "Z"']
    columns, rows = ["=role", "crew", "value"], [[name, ["a", "b"], -2.5] for name in names]
    for ending in ("csv", "tsv", "json", "xlsx"):
        write_table(columns, iter(rows), tmp_path / f"a.{ending}")
    assert json.loads((tmp_path / "a.json").read_bytes()) == [
        dict(zip(columns, r, strict=True)) for r in rows
    ]
    for ending, delimiter in (("csv", ","), ("tsv", "\t")):
        lines = (tmp_path / f"a.{ending}").read_text("utf-8-sig").splitlines()
        header, *found = csv.reader(lines, delimiter=delimiter)
        assert header[0] == "'=role" and {row[2] for row in found} == {"-2.5"}
        assert [row[0] for row in found] == ["'" * (name in FORMULAS) + name for name in names]
    sheet = CalamineWorkbook.from_path(tmp_path / "a.xlsx").get_sheet_by_index(0).to_python()
    assert sheet == [columns, *([name, '["a", "b"]', -2.5] for name in names)]
    assert b"<f>" not in zipfile.ZipFile(tmp_path / "a.xlsx").read("xl/worksheets/sheet1.xml")


@pytest.mark.parametrize("name, message", [("a.png", "ends in .csv"), ("no/a.csv", "folder")])
def test_a_target_is_checked_before_the_work(name, message, tmp_path):
    with pytest.raises(InvalidInput, match=message):
        check_table_target(tmp_path / name)
