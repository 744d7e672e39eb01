"""Every column of a table of edges is used, is harmless, or is named in one warning."""

import io

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from file_helpers import edges_of, read

import potentia as pt

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(
    "text",
    [
        "Source,Target,Type,Id,Label,timeset,Weight\na,b,Directed,0,x,,2\n",
        "from,to,cost,road_name,lanes,Notes,edge_color,from_lat,seen,spare\na,b,2,A1,3,x,red,1.5,2024-01-02,\n",
        "u,v,osmid,length,maxspeed,speed_kph,smoothness\na,b,7,2,50,50.0,good\n",
        "from,to,cost,currency\na,b,2,EUR\n",
        "a b 2 1700000000\n",
    ],
)
def test_a_clean_table_is_quiet(text):
    assert edges_of(read(text)) == [("a", "b", 2)]


@pytest.mark.parametrize(
    ("text", "words", "names"),
    [
        ("from,to,cost,closed\na,b,2,yes\n", "column 'closed' was not used", ["closed"]),
        (
            "from,to,cost,toll,state\na,b,2,1,x\n",
            "'toll' too, and did not use column 'state'",
            ["toll", "state"],
        ),
        ("from,to,cost,unit\na,b,2,km\nb,c,2,mi\n", "'unit'", ["unit"]),
        ("from,to,cost,closed\n" + "a,b,2,\n" * 200 + "b,c,1,yes\n", "'closed'", ["closed"]),
        ("a,b,2,shut\n", "column 3 was not used", [3]),
    ],
)
def test_the_others_are_named_in_one_warning(text, words, names):
    with pytest.warns(UserWarning, match=words) as caught:
        graph = read(text)
    assert len(caught) == 1
    assert f"ignore={names}" in str(caught[0].message)
    for options in ({"ignore": names}, {"keep": names}, {"weight": 2}):
        assert edges_of(read(text, **options)) == edges_of(graph)


def test_an_ignored_column_gets_no_role():
    table = {"from": ["a"], "to": ["b"], "cost": [1], "length": [2], "oneway": ["no"]}
    graph = pt.Graph.from_dataframe(table, ignore=["cost", "oneway"])
    assert (edges_of(graph), graph.directed) == ([("a", "b", 2)], True)
    with pytest.raises(ValueError, match="no column is called 'toll' for ignore="):
        pt.Graph.from_dataframe(table, ignore="toll")


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("2.5 1 2\n0.25 2 3\n", {}, "'2.5' in column 0 for a node"),
        ("cost,from,to\n1,a,#REF!\n", {}, "'#REF!' for one node"),
        ("from,to\na,b\nfrom,to\nb,c\n", {"unweighted": True, "header": True}, "of the columns"),
    ],
)
def test_nodes_that_look_like_something_else(text, options, words):
    with pytest.warns(UserWarning, match=words):
        read(text, **options)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("TSPLIB", "NAME: x\nTYPE: ATSP\nDIMENSION: 2\nEDGE_WEIGHT_SECTION\n9 2\n4 9\nEOF\n"),
        ("TSPLIB", "NAME : x\nDIMENSION : 2\nNODE_COORD_SECTION\n1 5 7\n2 3 4\n"),
        ("PSPLIB", "***\njobs (incl. supersource/sink ):  4\n"),
        ("GEXF", '<?xml version="1.0"?>\n<gexf version="1.2"></gexf>'),
        ("DOT", "// roads\ndigraph G {\n a -> b [weight=2];\n}\n"),
        ("JSON", '{"nodes": [], "links": []}'),
        ("LEDA", "LEDA.GRAPH\nstring\nint\n-1\n"),
        ("SteinLib", "33D32945 STP File\nE 1 2 3\n"),
        ("UCINET", "DL n=2\ndata:\n1 2 3\n"),
        ("NumPy", b"\x93NUMPY\x01\x00"),
    ],
)
def test_a_format_that_is_not_read_is_refused_by_name(name, text):
    with pytest.raises(pt.GraphFormatError, match=f"the [^;]*{name}[^;]* format is not read"):
        read(text)


def test_zeros_of_any_spelling_in_a_pajek_matrix():
    assert edges_of(read("*Vertices 2\n*Matrix\n0.00e+00 1e0\n-.0 0E5\n")) == [(1, 2, 1)]


def test_gml_with_lists_before_the_graph_and_a_node_without_an_id():
    text = 'meta [ tool [ name "]" ] ]\ngraph [ node [ label "1" ] node [ id 1 label "a" ]\n'
    graph = read(text + "edge [ source 1 target 1 weight 7 ] ]")
    assert (graph.nodes, edges_of(graph)) == (("1", "a"), [("a", "a", 7)])


def test_a_blank_between_tabs_is_a_field_of_tntp():
    text = "<NUMBER OF LINKS> 2\n~\tfrom\tto\ttoll\tlength\t;\n\t1\t2\t\t3\t;\n\t2\t1\t5\t4\t;\n"
    assert edges_of(read(text)) == [(1, 2, 3), (2, 1, 4)]
    with pytest.raises(pt.GraphFormatError, match="missing"):
        read(text, weight="toll")


@pytest.mark.parametrize("kind", ["polars", "arrow", "pandas", "parquet", "reverse"])
def test_float32_with_a_null_keeps_its_round_off(kind):
    weights = pa.array([-0.3, 0.1, 0.2, None], pa.float32())
    table = pa.table({"from": list("abca"), "to": list("bcac"), "cost": weights})
    if kind == "parquet":
        graph = pt.read(io.BytesIO(table.to_pandas().to_parquet()), no_edge=np.nan)
    else:
        frames = {
            "polars": lambda: pytest.importorskip("polars").from_arrow(table),
            "arrow": lambda: table,
            "pandas": lambda: table.to_pandas().astype({"cost": pd.Float32Dtype()}),
            "reverse": lambda: table.to_pandas().assign(reverse_cost=9.5),
        }
        graph = pt.Graph.from_dataframe(frames[kind](), no_edge=np.nan)
    assert pt.find_negative_cycle(graph) is None
    assert pt.find_negative_cycle(graph, tol=0) is not None
