"""Pajek, METIS, TNTP, the other DIMACS problems, and Matrix Market as it is found."""

import io
import random

import numpy as np
import pytest
from file_helpers import edges_of, read

import potentia as pt

pytestmark = pytest.mark.filterwarnings("error")

VERTICES = '*Vertices 3\n1 "a b" 0.1 0.2 0.5\n2 c ic Red\n3 "d"\n'
TNTP = (
    "<NUMBER OF ZONES> 1\t\t\n<NUMBER OF NODES> 4\n<FIRST THRU NODE> 1\n<NUMBER OF LINKS> 2\n"
    "<ORIGINAL HEADER>~ a b\n<END OF METADATA>\n\n\n{header}\n"
    "\t1\t2\t900\t6\t4.5\t;\n~ closed in winter\n 2  3 500 2 3;\n"
)
MTX = "%%MatrixMarket matrix coordinate "


def named(tmp_path, name, content, **options):
    (path := tmp_path / name).write_text(content)
    return pt.read(path, **options)


@pytest.mark.parametrize("kind", ["MultiDiGraph", "MultiGraph"])
def test_pajek_from_networkx(kind):
    nx = pytest.importorskip("networkx")
    graph = getattr(nx, kind)()
    graph.add_weighted_edges_from([("a b", "é", -1.5), ("a b", "é", 1e-9), ("é", "7", 3)])
    graph.add_node("alone")
    nx.write_pajek(graph, file := io.BytesIO())
    found = read(file.getvalue())
    assert (list(found.nodes), found.directed) == (list(graph), graph.is_directed())
    assert edges_of(found) == list(graph.edges(data="weight"))


def test_pajek_from_igraph(tmp_path):
    rows = [('a "b"', "c", -1.5), ("c", "d\\", 2)]
    graph = pytest.importorskip("igraph").Graph.TupleList(rows, directed=True, weights=True)
    graph.vs["id"] = graph.vs["name"]
    graph.write_pajek(str(tmp_path / "g.net"))
    assert edges_of(pt.read(tmp_path / "g.net")) == rows


@pytest.mark.parametrize(
    ("links", "edges", "directed"),
    [
        ("*Arcs\n*Edges\n1 2 4\n", [("a b", "c", 4)], False),
        ("*arcs\n1 2 -4\n*EDGES\n2 3 5\n", [("a b", "c", -4), ("c", "d", 5), ("d", "c", 5)], True),
        ('*Arcs :1 "likes"\n1 2\n% no\n2 3 c Blue\n', [("a b", "c", 1), ("c", "d", 1)], True),
        ("*Arcslist\n1 2 3\n3\n", [("a b", "c", 1), ("a b", "d", 1)], True),
        ("*Matrix\n0 2.5 0.0\n0 0\n-1\n0 0 0\n", [("a b", "c", 2.5), ("c", "d", -1)], True),
        ("*Arcs\n1 2 3\n\n*Partition p\n*Vertices 3\n1\n1\n2\n", [("a b", "c", 3)], True),
    ],
)
def test_each_section_of_pajek(links, edges, directed):
    graph = read("*Network some name\n" + VERTICES + links)
    assert (edges_of(graph), graph.directed) == (edges, directed)


def test_pajek_without_labels_and_with_two_modes():
    graph = read("*Vertices 5 2\n*Matrix\n0 0 7\n8 0 0\n")
    assert (graph.nodes, edges_of(graph)) == (range(1, 6), [(1, 5, 7), (2, 3, 8)])


@pytest.mark.parametrize(
    ("content", "doubt"),
    [
        ('*Vertices 2\n1 "a"\n2 "a"\n*Arcs\n1 2 3\n', "two nodes are labelled 'a'"),
        ("*Vertices 2\n*Arcs :1\n1 2 3\n*Arcs :2\n1 2 3\n", "several relations"),
        ("*Vertices 2\n*Arcs\n1 2 3 [1-4]\n", "times were ignored"),
        ("*Vertices 2\n*Arcs\n1 2 3 9\n", "second number"),
        (VERTICES, "truncated"),
        (TNTP.format(header="~ a b c weight d").replace("NODE> 1", "NODE> 2"), "THRU NODE|too"),
        (MTX + "real symmetric\n2 2 2\n1 2 5\n2 1 3\n", r"\(1, 2\) and \(2, 1\) disagree"),
    ],
)
def test_what_could_change_the_answer_is_pointed_out(content, doubt):
    with pytest.warns(UserWarning, match=doubt):
        read(content)


def metis(size, edges, flags):
    has_size, has_node_weights, has_weights = map(int, flags.zfill(3))
    lists = [[9] * (has_size + 2 * has_node_weights) for _ in range(size)]
    for low, high, weight in edges:
        lists[low - 1] += [high, weight][: 1 + has_weights]
        lists[high - 1] += [low, weight][: 1 + has_weights]
    header = f"% comment\n{size} {len(edges)} {flags}{' 2' * has_node_weights}\n"
    return header + "".join(" ".join(map(str, numbers)) + "\n" for numbers in lists)


@pytest.mark.parametrize(
    ("flags", "size", "count"),
    [
        *((flags, 9, 6) for flags in ["", "0", "1", "001", "10", "100", "111"]),
        ("011", 9000, 20_000),
    ],
)
def test_metis_with_every_flag_is_told_by_its_content(flags, size, count):
    rng = random.Random(count)
    ends = [sorted(rng.sample(range(2, size), 2)) for _ in range(count)]
    edges = sorted((*pair, rng.randint(-9, 9) if flags[-1:] == "1" else 1) for pair in ends)
    graph = read(metis(size, edges, flags))
    assert (sorted(edges_of(graph)), graph.nodes, graph.directed) == (
        edges,
        range(1, size + 1),
        False,
    )


def test_metis_lists_that_go_one_way_need_the_option(tmp_path):
    with pytest.raises(pt.GraphFormatError, match=r"2 neighbours are listed.*directed=True"):
        named(tmp_path, "g.graph", "3 2 1\n2 5 3 6\n\n\n", format="metis")
    graph = read("3 2 1\n2 5 3 6\n\n\n", format="metis", directed=True)
    assert edges_of(graph) == [(1, 2, 5), (1, 3, 6)]


@pytest.mark.parametrize("suffix", ["graph", "net", "tntp", "xlsx", "min", "d"])
def test_a_list_of_edges_under_a_shared_suffix_stays_one(suffix, tmp_path):
    graph = named(tmp_path, f"g.{suffix}", "3 2 1\n2 1 4\n1 4 3\n4 2 7\n")
    assert edges_of(graph) == [(3, 2, 1), (2, 1, 4), (1, 4, 3), (4, 2, 7)]
    assert edges_of(named(tmp_path, f"g.{suffix}", "3 2 1\n")) == [(3, 2, 1)]


@pytest.mark.parametrize(
    "header",
    [
        "~\tinit_node\tterm_node\tcapacity\tlength\tfree_flow_time\t;",
        "~ \tInit node \tTerm node \tCapacity (veh/h) \tLength \tFree Flow Time (min)\t;",
        "~ Init node Term node Capacity Length Free Flow Time ;",
        "",
    ],
)
def test_tntp_under_each_style_of_header(header):
    content = TNTP.format(header=header)
    graph = read(content, weight="free_flow_time")
    assert (edges_of(graph), graph.nodes) == ([(1, 2, 4.5), (2, 3, 3)], range(1, 5))
    assert edges_of(read(content, weight=2)) == [(1, 2, 900), (2, 3, 500)]
    assert edges_of(read(content)) == [(1, 2, 6), (2, 3, 2)]


def test_tntp_columns_in_another_order():
    content = TNTP.format(header="~ Init node Term node Capacity Free Flow Time (min) Length ;")
    assert edges_of(read(content, weight="free_flow_time")) == [(1, 2, 6), (2, 3, 2)]


def test_tntp_nodes_beyond_the_count_keep_their_ids():
    content = TNTP.format(header="").replace(" 2  3", " 2 7001")
    assert list(read(content, weight="length").nodes) == [1, 2, 7001]


def test_a_flow_problem_weighs_its_costs():
    content = "c flow\np min 3 2\nn 1 4\nn 3 -4\na 1 2 0 10 4\na 2 3 1 20 -2\n"
    graph = read(content)
    assert (edges_of(graph), graph.source) == ([(1, 2, 4), (2, 3, -2)], None)
    assert edges_of(read(content, weight="capacity")) == [(1, 2, 10), (2, 3, 20)]
    with pytest.raises(ValueError, match="'low', 'capacity', 'cost'"):
        read(content, weight="time")


def test_a_cycle_ratio_problem_has_weights_and_times():
    content = "p s27.p 2 2\nc note\na 1 2 40 3\na 2 1 -5 9\n"
    assert edges_of(read(content)) == [(1, 2, 40), (2, 1, -5)]
    assert edges_of(read(content, weight="time")) == [(1, 2, 3), (2, 1, 9)]


def test_dasdans_files(data_dir):
    assert pt.read(data_dir / "s38417.d.gz").num_edges == 34_876
    assert edges_of(pt.read(data_dir / "bad1.d", weight="time"))[0] == (1, 11, 16)


@pytest.mark.parametrize(
    "content",
    [
        "%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 -150\n",
        "%% MatrixMarket MATRIX Coordinate Real General\n%\n\n 2 2 1\n1 2 -150\n",
        "% by a script\n%%Matrix Market matrix coordinate float\n2 2 1\n1 2 -150\n",
        MTX + "real unsymmetric\n2 2 1\n1.0 2.000000000000000000e+00 -150\n",
        MTX + "real general\n2 2 1\n1 2 -1.5D+02\n",
    ],
)
def test_matrix_market_in_the_wild(content):
    graph = read(content)
    assert (edges_of(graph), graph.directed) == ([(1, 2, -150)], True)


def test_reals_may_be_written_as_long_integers():
    weights = [10**20, -(10**300), 2**53 + 1, 0.5]
    content = MTX + "real general\n1 1 4\n" + "".join(f"1 1 {w}\n" for w in weights)
    assert read(content).to_arrays()[2].tolist() == list(map(float, weights))


def test_zeros_of_a_dense_matrix_can_be_no_edges():
    content = "%%MatrixMarket matrix array integer general\n2 2\n0\n5\n0\n0\n"
    assert (read(content).num_edges, edges_of(read(content, no_edge=0))) == (4, [(2, 1, 5)])


@pytest.mark.parametrize("directed", [True, False])
def test_writing_parallel_edges_to_matrix_market_warns(directed, tmp_path):
    edges = [("a", "b", 4), ("b", "c", 1), ("a", "b", -1) if directed else ("b", "a", 1)]
    with pytest.warns(UserWarning, match="parallel edges.*sum"):
        pt.write(pt.Graph.from_edges(edges, directed=directed), tmp_path / "g.mtx")
    assert pt.read(tmp_path / "g.mtx").num_edges == 3
    pt.write(pt.Graph.from_arrays([0, 1], [1, 0], np.ones(2)), tmp_path / "g.mtx")


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        (
            "g.net",
            "*Vertices 2\n*Arcs\n0 1 5\n",
            "line 3: the node '0' is not a number from 1 to 2",
        ),
        ("g.net", "*Vertices 2\n*Arcs\n1 2 far\n", "line 3: the weight 'far'"),
        ("g.net", "*Vertices 2\n*Arcs\n1\n", "line 3: expected 'TAIL HEAD"),
        ("g.net", "*Arcs\n1 2 3\n", r"line 1: expected '\*Vertices"),
        ("g.net", "*Vertices 2\n1 2 3\n1 1 3\n", "line 3: the node 1 is listed twice"),
        ("g.net", "*Vertices 2\n*Matrix\n0 1\n1\n", "stops short"),
        ("g.net", "*Vertices 2\n*Links\n", "line 2: .* opens no section"),
        ("g.paj", "*Vertices 2\n*Arcs\n*Network b\n", "line 3: a second network"),
        ("g.graph", "3 2\n2\n1 3\n", "truncated"),
        ("g.graph", "3 2\n2\n1 4\n2\n", "line 3: a neighbour is not a number from 1 to 3"),
        ("g.graph", "3 2 1\n2 4\n1 4 3\n2 2\n", "line 3: a weight .* is missing"),
        ("g.graph", "3 2 1\n2 4\n1 5 3 2\n2 2\n", "nodes 1 and 2 do not list the edge"),
        ("g.graph", "3 2\n2\n1 3\n1\n", "nodes 1 and 3 do not list the edge"),
        ("g.graph", "3 2\n2\n%\n1 3\nx\n", "line 5: .*'x' is not a number"),
        ("g.graph", "2 1\n2\n1\n1 2\n", "line 4: a list follows"),
        ("g.tntp", TNTP.format(header="").replace("LINKS> 2", "LINKS> 3"), "2 of the 3 links"),
        ("g.tntp", TNTP.format(header="").replace("LINKS> 2", "LINKS> 1"), "line 12: .*more links"),
        ("g.tntp", TNTP.format(header="").replace("500 2", "500"), "line 12: expected one link"),
        ("g.tntp", "<NUMBER OF ZONES> 2\n<END OF METADATA>\nOrigin 1\n", "holds trips"),
        ("g.min", "p min 2 1\na 1 2 5\n", "line 2: expected 'a TAIL HEAD LOW CAPACITY COST'"),
        ("g.d", "p x 2 2\na 1 2 5 1\na 2 1 5\n", "line 3: expected 'a TAIL HEAD WEIGHT TIME'"),
        ("g.mtx", MTX + "real skew-symmetric\n1 1 1\n1 1 2\n", "zeros on its diagonal"),
        ("g.mtx", MTX + "real general\n2 2 1\n1.5 1 2\n", "the node '1.5'"),
        ("g.mtx", MTX + f"real general\n1 1 1\n1 1 {10**600}\n", "too large"),
    ],
    ids=lambda value: value[-20:],
)
def test_bad_files_are_explained(name, content, cause, tmp_path):
    with pytest.raises(pt.GraphFormatError, match=cause):
        named(tmp_path, name, content)
