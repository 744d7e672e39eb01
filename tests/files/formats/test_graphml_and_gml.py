"""The formats with nodes and attributes, as the programs that people use write them."""

import gzip
import io
import random

import numpy as np
import pytest
from file_helpers import edges_of, read

import potentia as pt
from potentia._files.streams import source

pytestmark = pytest.mark.filterwarnings("error")

NAMES = ["a b", "Zürich", '"quoted" & <tagged>', "007", "東京", "[x]", "#1"]
WEIGHT_KEY = '<key id="w" for="edge" attr.name="weight" attr.type="double"/>'
NODES = '<node id="a"/><node id="b"/><node id="c"/>'


def edge(tail, head, weight=None, more=""):
    data = "" if weight is None else f'<data key="w">{weight}</data>'
    return f'<edge source="{tail}" target="{head}" {more}>{data}</edge>'


def graphml(body, keys=WEIGHT_KEY, default='edgedefault="directed"'):
    return f"<graphml>{keys}<graph {default}>{body}</graph></graphml>"


def gml(body):
    return f"graph [ directed 1 node [ id 1 ] node [ id 2 ] {body} ]"


def random_edges(seed, nodes, weights):
    rng = random.Random(seed)
    return [(rng.choice(nodes), rng.choice(nodes), rng.choice(weights)) for _ in range(30)]


@pytest.mark.parametrize("format", ["graphml", "gml"])
@pytest.mark.parametrize("kind", ["MultiDiGraph", "MultiGraph", "DiGraph", "Graph"])
@pytest.mark.parametrize("nodes", [NAMES, [5, -1, 3, 10**12]])
@pytest.mark.parametrize("weights", [[-3, 0, 2**53 + 1], [0.1, -1e-300, 1e22, np.inf, 1.2, 950]])
def test_what_networkx_writes_is_the_graph_that_it_held(format, kind, nodes, weights):
    nx = pytest.importorskip("networkx")
    graph = getattr(nx, kind)()
    graph.add_nodes_from(nodes)
    graph.add_weighted_edges_from(random_edges(0, nodes[1:], weights), colour="red")
    getattr(nx, f"write_{format}")(graph, file := io.BytesIO())
    found = read(file.getvalue())
    assert (list(found.nodes), found.directed) == (nodes, graph.is_directed())
    assert edges_of(found) == list(graph.edges(data="weight"))


@pytest.mark.parametrize("format", ["graphml", "graphmlz", "gml"])
@pytest.mark.parametrize("directed", [True, False])
def test_what_igraph_writes_keeps_its_names(format, directed, tmp_path):
    igraph = pytest.importorskip("igraph")
    rows = random_edges(1, NAMES, [-1.5, 4, 1e-7])
    graph = igraph.Graph.TupleList(rows, directed=directed, weights=True)
    writer = graph.write_gml if format == "gml" else graph.write_graphml
    writer(str(path := tmp_path / f"g.{format}"))
    if format == "graphmlz":
        path.write_bytes(gzip.compress(path.read_bytes()))
    found, ends = pt.read(path), tuple if directed else frozenset
    assert (list(found.nodes), found.directed) == (graph.vs["name"], directed)
    assert [(ends(e[:2]), e[2]) for e in edges_of(found)] == [(ends(e[:2]), e[2]) for e in rows]


def test_osmnx_streets_are_text():
    nx = pytest.importorskip("networkx")
    streets = nx.MultiDiGraph()
    for tail, head, length, time in [(71, 52, "12.345", "1.5"), (52, 9, "950", "80.1")]:
        streets.add_edge(tail, head, osmid="[1, 2]", oneway="True", length=length, travel_time=time)
    nx.write_graphml(streets, file := io.BytesIO())
    with pytest.warns(UserWarning, match="travel_time.*weight="):
        assert edges_of(read(file.getvalue())) == [(71, 52, 12.345), (52, 9, 950)]
    assert edges_of(read(file.getvalue(), weight="travel_time")) == [(71, 52, 1.5), (52, 9, 80.1)]


def test_a_two_way_street_needs_its_edge_back():
    there, back = (f'edge [ source {t} target {3 - t} length 4 oneway "False" ]' for t in (1, 2))
    assert read(gml(there + back)).num_edges == read(gml(there), directed=True).num_edges + 1 == 2
    with pytest.warns(UserWarning, match="'oneway' calls 1 of the edges two-way.*directed="):
        assert read(gml(there)).num_edges == 1


def test_yed_keeps_names_and_weights_in_its_drawings_and_nests_groups():
    def node(id, label, inner=""):
        shape = f"<y:ShapeNode><y:NodeLabel>{label}<y:LabelModel/></y:NodeLabel></y:ShapeNode>"
        return f'<node id="{id}"><data key="g">{shape}</data>{inner}</node>'

    group = f'<graph edgedefault="directed">{node("n1::n0", "Pisa")}</graph>'
    line = '<data key="e"><y:PolyLineEdge><y:EdgeLabel>-2</y:EdgeLabel></y:PolyLineEdge></data>'
    body = node("n0", "Rome") + node("n1", "Tuscany", group)
    body += f'<edge source="n0" target="n1::n0">{line}</edge>'
    keys = '<key id="g" for="node" yfiles.type="nodegraphics"/><key id="e" for="edge"/>'
    assert edges_of(read(graphml(body, keys))) == [("Rome", "Pisa", -2)]


def test_graphml_defaults_mixed_directions_and_late_nodes():
    key = WEIGHT_KEY.replace("/>", "><default>7</default></key>")
    body = edge("a", "b") + edge("b", "c", 2, 'directed="false"') + NODES
    assert edges_of(read(graphml(body, key))) == [("a", "b", 7), ("b", "c", 2), ("c", "b", 2)]
    assert read(graphml(body, key), directed=False).num_edges == 2


def test_graphml_without_a_direction_is_questioned():
    content = graphml(NODES + edge("a", "b", 1), default="")
    with pytest.warns(UserWarning, match="edgedefault.*directed="):
        assert read(content).directed
    assert not read(content, directed=False).directed


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1251", "shift_jis"])
def test_graphml_in_the_encoding_that_it_declares(encoding):
    declared = encoding.removesuffix("-sig")
    content = f'<?xml version="1.0" encoding="{declared}"?>\n' + graphml(
        '<node id="Я"/>' + edge("Я", "Я", 1)
    )
    for file in (io.BytesIO(gzip.compress(content.encode(encoding))), io.StringIO(content)):
        assert edges_of(pt.read(file)) == [("Я", "Я", 1)]


def test_gml_as_newman_and_gephi_write_it():
    content = """Creator "someone on Mon Jul 24"\r\n# a comment ]\ngraph\n[\n
      node [ id 7 label "B&auml;r &amp; R&D" graphics [ x 1.0 fill "#FF0000" ] ]
      node [ id "x" label "two\nlines" ]
      edge [ id 3 source 7 target "x" value 2.5E1 r 0 g 128 b 9 graphics [ width 9 ] ]\n]"""
    graph = read(content)
    assert (edges_of(graph), graph.directed) == ([("Bär & R&D", "two\nlines", 25)], False)


def test_numbers_that_only_late_edges_have_are_pointed_out():
    edges = "edge [ source 1 target 2 weight 1 ] " * 1500
    with pytest.warns(UserWarning, match="toll"):
        read(gml(edges + "edge [ source 1 target 2 weight 1 toll 2.5 ]"))


@pytest.mark.parametrize("title", ["Graph [km]", "<!-- exported -->"])
def test_a_title_does_not_make_markup_of_a_table(title):
    assert edges_of(read(title + "\nfrom,to,cost\na,b,1\n")) == [("a", "b", 1)]


def test_gml_labels_that_repeat_do_not_merge_nodes():
    content = 'graph [ node [ id 1 label "x" ] node [ id 2 label "x" ] edge [ source 1 target 2 ] ]'
    with pytest.warns(UserWarning, match="two nodes are labelled 'x'"):
        assert edges_of(read(content, unweighted=True)) == [(1, 2, 1)]


def test_gml_that_is_not_utf8_is_questioned():
    content = 'graph [ node [ id 1 label "Bär" ] ]'.encode("latin-1")
    with pytest.warns(UserWarning, match="Windows-1252.*encoding="):
        assert list(read(content).nodes) == ["Bär"]
    assert list(read(content, encoding="latin-1").nodes) == ["Bär"]


@pytest.mark.parametrize("size", [1, 2, 3, 7])
def test_gml_tokens_may_straddle_chunks(size, monkeypatch):
    monkeypatch.setattr(source, "CHUNK_BYTES", size)
    monkeypatch.setattr(source, "HEAD_BYTES", size)
    content = gml('# no [ edge\r\nedge [ source 1 target 2 note "a ] b" weight -12.5 ]\r\n')
    assert edges_of(read(content, format="gml")) == [(1, 2, -12.5)]
    with pytest.raises(pt.GraphFormatError, match="line 3: expected a key"):
        read(content + " ]", format="gml")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (graphml(NODES + edge("a", "z", 1)), "'z', which is no node's id"),
        (graphml(NODES + NODES), "line 1: two nodes have the id 'a'"),
        (graphml(NODES + edge("a", "b", 1) + edge("b", "c")), "'b' -> 'c'.*missing"),
        (graphml(NODES + edge("a", "b", "heavy")), "'heavy'"),
        (graphml(NODES + edge("a", "b", "1e999")), "1e999"),
        (graphml(NODES + edge("a", "b")), "unweighted=True"),
        (graphml(NODES + '<edge source="a"/>'), "<edge> has no 'target'"),
        (graphml(NODES + "<hyperedge/>"), "hyperedge"),
        (graphml(NODES, default='edgedefault="up"'), "'up' is no direction"),
        (graphml(NODES + "</graph><graph>"), "a second graph"),
        (graphml(NODES + edge("a", "b", 1))[:-20], "truncated"),
        (graphml("<node id=a>"), "malformed"),
        ('<?xml version="1.0"?><gexf/>', "'gexf', not GraphML"),
        ('<!DOCTYPE graphml [<!ENTITY e "1">]>' + graphml(NODES), "entities are refused"),
        ('<!DOCTYPE graphml SYSTEM "none.dtd">' + graphml("&e;"), "entity 'e' is not defined"),
        (graphml("<a>" * 300), "nested deeper"),
        (gml("edge [ source 1 target 3 weight 1 ]"), "'3', which is no node's id"),
        (gml("edge [ source 1 weight 1 ]"), "edge has no 'target'"),
        (gml("edge [ source 1 target 2 weight 1 weight 2 ]"), "1 and 2"),
        (gml("edge [ source 1 target 2 weight ]"), "'weight' has no value"),
        (gml("edge [ source 1 target 2 weight 1"), "never closed"),
        (gml("] edge [ source 1 target 2 weight 1"), "outside the graph"),
        (gml('label "x'), "quote is never closed"),
        (gml("directed 2"), "must be 0 or 1"),
        (gml("") * 2, "a second graph"),
        (gml("a [ " * 300), "nested deeper"),
    ],
    ids=lambda value: value[-30:],
)
def test_bad_files_are_explained(content, cause):
    with pytest.raises(pt.GraphFormatError, match=cause):
        read(content)
