"""Text tables in other shapes than a plain list of edges, and the doubts that they raise."""

import io
import math
import re
import warnings

import networkx as nx
import numpy as np
import pytest
from file_helpers import edges_of, fingerprint, read
from hypothesis import given, settings
from hypothesis import strategies as st

import potentia as pt
from potentia._files.streams import source

pytestmark = pytest.mark.filterwarnings("error")

CHAIN = [(1, 2, 5), (2, 3, -2), (3, 4, 1)]
NAMED = [("a", "b", 4), ("b", "c", -2)]
RING = [("A", "B", 4), ("B", "C", -2), ("C", "A", 1)]
ROWS = "1,2,5\n2,3,-2\n3,4,1\n"
TWO_WAY = [(1, 2, 3), (2, 3, 4), (2, 1, 3), (3, 2, 4)]
FIRST_TWO_WAY = TWO_WAY[:3]


def arcs_of(graph):
    edges = edges_of(graph)
    return edges if graph.directed else edges + [(v, u, w) for u, v, w in edges]


# Written with commas, which stand for any delimiter; `_` is an empty cell.
SHAPES = {
    "matrix": ("_,A,B,C\nA,_,4,inf\nB,inf,_,-2\nC,1,inf,_\n", RING),
    "matrix with a corner": ("from/to,A,B,C\nA,-,4,-\nB,-,-,-2\nC,1,-,-\n", RING),
    "matrix without a corner": ("A,B,C\nA,NA,4,NA\nB,NA,NA,-2\nC,1,NA,NA\n", RING),
    "matrix in another order": ("city,C,A,B\nA,x,x,4\nB,-2,x,x\nC,x,1,x\n", RING),
    "matrix under a title": ("Fares\n\nid,A,B,C\nA,INF,4,INF\nB,∞,∞,-2\nC,1,Inf,Inf\n", RING),
    "numbered matrix": ("_,1,2,3,4\n1,_,5,_,_\n2,_,_,-2,_\n3,_,_,_,1\n4,_,_,_,_\n", CHAIN),
    "pivot": ("from,b,c\na,4,NaN\nb,NaN,-2\n", NAMED),
    "numbered pivot": ("from,2,3,4\n1,5,-,-\n2,-,-2,-\n3,-,-,1\n", CHAIN),
    "nodes and edges": ("4,3\n" + ROWS, CHAIN),
    "edges and nodes": ("3,4\n" + ROWS, CHAIN),
    "padded counts": ("4,3,_\n" + ROWS, CHAIN),
    "counts on two lines": ("4\n3\n" + ROWS, CHAIN),
    "count of edges": ("# edges\n3\n" + ROWS, CHAIN),
    "count of nodes": ("4\n" + ROWS, CHAIN),
    "counts of named nodes": ("3,2\na,b,4\nb,c,-2\n", NAMED),
    "counts over one edge": ("2\n1\n1,2,5\n", CHAIN[:1]),
    "edge ids": ("e1,a,b,4\ne2,b,c,-2\n", NAMED),
    "numbered edges": ("0,a,b,4\n1,b,c,-2\n", NAMED),
    "named edge ids": ("link_id,from,to,minutes\n7,a,b,4\n9,b,c,-2\n", NAMED),
    "rows as R names them": ('"from","to","cost"\n"1","a","b",4\n"2","b","c",-2\n', NAMED),
    "a pair of names": ("ToCity,FromCity,cost\nb,a,4\nc,b,-2\n", NAMED),
    "a pair among others": ("line,to_stop,from_stop,min\nX,b,a,4\nY,c,b,-2\n", NAMED),
    "rows and columns": ("row,col,val\n" + ROWS, CHAIN),
    "matrix of a flow": ("id,source,sink\nsource,-,4\nsink,-,-\n", [("source", "sink", 4)]),
    "dates and places": ("from,to,year,price,lat\na,b,2023,4,1.5\nb,c,2024,-2,2.5\n", NAMED),
    "instants": ("1,2,5,1289241911.7\n2,3,-2,1289241941.5\n3,4,1,1289243140.4\n", CHAIN),
    "gephi": ("Source,Target,Type,Id,Weight\n1,2,Undirected,0,3\n2,3,Undirected,1,4\n", TWO_WAY),
    "gephi, mixed": ("Source,Target,Type,Weight\n1,2,Mutual,3\n2,3,Directed,4\n", FIRST_TWO_WAY),
    "other types": ("from,to,type,cost\na,b,road,4\nb,c,ferry,-2\n", NAMED),
    "gmns": ("from_node_id,to_node_id,length,directed\n1,2,3,FALSE\n2,3,4,TRUE\n", FIRST_TWO_WAY),
    "two-way flag": ("u,v,is_bidirectional,km\n1,2,yes,3\n2,3,no,4\n", FIRST_TWO_WAY),
    "one-way flag": ("u,v,oneway,km\n1,2,no,3\n3,2,-1,4\n", FIRST_TWO_WAY),
    "osmnx": (
        "u,v,key,osmid,oneway,length\n1,2,0,8,False,3\n2,3,0,9,True,4\n2,1,0,8,False,3\n",
        FIRST_TWO_WAY,
    ),
    "pgrouting": ("id,source,target,reverse_cost,cost\n1,1,2,3,3\n2,2,3,4,4\n", TWO_WAY),
    "a gap in the way back": ("from,to,km,km_back\n1,2,3,3\n2,3,4,NULL\n", FIRST_TWO_WAY),
    "konect": ("% sym posweighted\n% 2 3 3\n1,2,3\n2,3,4\n", TWO_WAY),
    "konect, directed": ("% asym signed\n" + ROWS, CHAIN),
    "konect, unweighted": ("% sym unweighted\n1,2\n", [(1, 2, 1), (2, 1, 1)]),
    "brackets": ("from,to,cost\na,b,4\nb,c,(2)\n", NAMED),
    "a minus behind": ("a,b,4\nb,c,2-\n", NAMED),
    "currency": ("from,to,cost\na,b,$4\nb,c,($2)\n", NAMED),
    "total": ("from,to,cost\n" + ROWS + "Total,_,4\n", CHAIN),
    "total with a dash": ("from,to,cost\n" + ROWS + "TOTAL:,-,4\n\n", CHAIN),
    "grand total": ("from,to,cost\na,b,4\nb,c,-2\nGrand,Total,2\n", NAMED),
    "units": ("from,to,cost\n-,-,EUR\n" + ROWS, CHAIN),
    "units in brackets": ("from,to,cost\nid,id,[kWh]\na,b,4\nb,c,-2\n", NAMED),
}
NEEDS_EMPTY_CELLS = ("matrix", "numbered matrix")


@pytest.mark.parametrize("delimiter", ",;\t| ")
@pytest.mark.parametrize("shape", SHAPES)
def test_a_shape_is_read_whatever_parts_its_cells(shape, delimiter, monkeypatch):
    monkeypatch.setattr(source, "CHUNK_BYTES", 7 if delimiter == ";" else 1 << 18)
    content, expected = SHAPES[shape]
    blank = "-" if delimiter == " " and shape in NEEDS_EMPTY_CELLS else ""
    rows = [[blank if c == "_" else c for c in line.split(",")] for line in content.split("\n")]
    graph = read("\r\n".join(map(delimiter.join, rows)))
    assert repr(arcs_of(graph)) == repr(expected)


@pytest.mark.parametrize(
    ("content", "warning", "options"),
    [
        ("0,4,9,9\n9,0,-2,9\n-3,9,0,9\n9,9,9,0\n", "may be a matrix", {"weight": 2}),
        ("0 4 5\n1 0 2\n3 6 0\n", "--format 'matrix'", {"format": "edgelist"}),
        ("7 4 5\n-1 8 2\n3 6 1\n", "may be a matrix", {"tail": 0}),
        ("999 4 5\n1 999 2\n3 6 999\n", "may be a matrix", {"weight": 2}),
        ("0 4 5\n- 0 2\n3 6 0\n", "may be a matrix", {"weight": 2}),
        (",A,B,Total\nA,,1,1\nB,2,,2\n", "'Total' in this matrix", {"format": "matrix"}),
        pytest.param(
            "u,v,km,toll\n" + "a,b,1,\n" * 200 + "b,c,1,9\n", "'toll'", {"weight": 2}, id="late"
        ),
        (",A,B\nA,0,0\nB,4,0\n", "zeros in this matrix", {"no_edge": math.inf}),
        ("4 3 1\n1 2 5\n2 3 -2\n3 4 1\n", "'4 3 1' for an edge.*count", {"header": False}),
        ("4 4 3\n1 2 5\n2 3 -2\n3 4 1\n", "count", {"header": False}),
        ("0 7 5 0.25\n1 7 9 0.5\n2 5 9 1\n", "edge id.*--tail 1", {"tail": 0, "weight": 2}),
        ("1 2 5 7\n2 3 4 9\n", "numbers in column 3", {"weight": 2}),
        ("from,to,length,energy\na,b,900,-40\n", "'energy'", {"weight": "length"}),
        ("from,to,km,fare\na,b,9,4 EUR\n", "'fare'", {"weight": "km"}),
        ("from,to,year\na,b,2024\n", "took column 'year'", {"weight": "year"}),
        ("Task,Depends on,Duration\nroof,walls,6\n", "'Depends on'", {"tail": "Task"}),
        ("Task,Predecessor,Duration\nroof,walls,6\n", "'Predecessor'", {"head": 1}),
        ("from,to,w\nPisa,Rome,4\nROME,Bari,5\n", "'Rome' and 'ROME'", {"ignore_case": False}),
        ("Straße,a,1\nb,STRASSE,1\n", "look the same", {"ignore_case": False}),
        ('a,"b ",1\nb,c,1\n', "look the same", {"ignore_case": False}),
        ("undirected\nu v w\n1 2 5\n", "says 'undirected'", {"directed": True}),
        ("# Roads (two-way)\n#\n1 2 5\n", "says 'two-way'", {"directed": True}),
        ("# Undirected\n,A,B\nA,,1\nB,,\n", "says 'Undirected'", {"directed": True}),
        ("% bip weighted\n1 1 5\n", "bipartite", {"directed": True}),
        ("% asym weighted\n% 2 2 2\n1 2 5\n", "1 of the 2 edges", {"comment": "%"}),
        ("u,v,direction,w\na,b,north,1\n", "'north'", {"directed": True}),
        ("u,v,type,w\na,b,directed,1\nb,c,loop,1\n", "'loop'", {"directed": True}),
        ("a\tb\t1.200\nb\tc\t950\n", "'1.200' on line 1.*--decimal", {"decimal": "."}),
        ("a,b,4\nb,c,5\nTotal,trips,9\n", "last row", {"tail": 0}),
        ("u,v,cost,rcost\n1,2,3,-1\n2,3,-1,6\n", "pgRouting", {"no_edge": "negative"}),
        ("u,v,cost,reverse_cost\n1,2,3,-3\n", "'reverse_cost'", {"no_edge": "negative"}),
    ],
)
def test_a_doubt_is_a_warning_which_an_option_silences(content, warning, options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        guessed = read(content)
    assert re.search(warning, "\n".join(str(each.message) for each in caught))
    assert fingerprint(read(content, **options)) == fingerprint(guessed)


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("4 3 1\n1 2 5\n2 3 -2\n3 4 1\n", {"skip_rows": 1}, CHAIN),
        ("7 1 2 5\n8 2 3 -2\n9 3 4 1\n", {"tail": 1, "head": 2}, CHAIN),
        ("a,b,4\nB,c,-2\n", {"ignore_case": True}, NAMED),
        ("a\tb\t1.200\nb\tc\t950\n", {"decimal": ","}, [("a", "b", 1200), ("b", "c", 950)]),
        ("a,b,4\na,c,99\nb,c,-2\n", {"no_edge": 99}, NAMED),
        ("u,v,w\na,b,4\na,c,\nc,a,n/a\nb,c,-2\n", {"no_edge": math.nan}, NAMED),
        ("u,v,cost,reverse_cost\n1,2,3,-1\n", {"weight": "cost"}, [(1, 2, 3)]),
        ("u,v,up,down\n1,2,3,-2\n", {"reverse_weight": "down"}, [(1, 2, 3), (2, 1, -2)]),
        ("u,v,type,w\n1,2,undirected,3\n2,3,undirected,4\n", {"directed": True}, TWO_WAY),
        ("u,v,directed,w\n1,2,1,3\n2,3,0,4\n", {"directed": False}, TWO_WAY),
        ("u,v,key,oneway,w\n1,2,0,False,3\n", {"directed": True}, [(1, 2, 3)]),
    ],
)
def test_an_option_chooses_the_other_reading(content, options, expected):
    assert repr(arcs_of(read(content, **options))) == repr(expected)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("4 4\n1 2 5\n2 3 -2\n3 4 1\n", "line 1: '4 4' is no edge.*truncated"),
        ("2 3\n1 2 5\n2 3 -2\n3 4 1\n", "3 edges among 4 nodes"),
        (f"{10**17} 1\n1 2 5\n", "line 1: the declared"),
        ("u,v,cost,reverse_cost\n1,2,3,-2\n", "ambiguous: reverse_weight="),
        ("u,v,cost,reverse_cost\n1,2,3,4\n\n2,3,4,x\n", "line 4: the weight 'x'"),
        ("u,v,w\na,b,1\nTotal,,1\nb,c,2\n", "line 3: a node is missing"),
        ("u,v,w\na,b,1\nc,d,1\n,,7\n", "line 4: a node is missing"),
        ("u,v,w\na,b,oops\nb,c,1\n", "line 2: the weight 'oops'"),
        ("u,v,w\ns,t,oops\n1,2,1\n", "line 2: the weight 'oops'"),
        ("from,to,price,year\na,b,4,2023\nb,c,,2024\n", "missing.*'price'.*no_edge=nan"),
        ("a,b,$4\nb,c,€5\n", "line 2.*another currency"),
        (",A,B\nA,1,2\nB,3\n", "line 3: expected 2 weights"),
        (",A,A\nA,1,2\nB,3,4\n", "two columns of the matrix have the label 'A'"),
        (",4,9\n4,,2\n9,2,\n", "labels or weights.*--no-header"),
        (",4,9\n5,,2\n7,3,\n", "a node is missing.*--format 'matrix'"),
    ],
)
def test_what_does_not_add_up_is_refused(content, cause):
    with pytest.raises(pt.GraphFormatError, match=cause):
        read(content)


def test_a_bare_total_is_known_by_its_sum():
    assert edges_of(read("u,v,w\na,b,4\nb,c,-2\n,,2\n")) == NAMED


def test_declared_nodes_need_no_edges():
    assert read("6 2\n1 2 5\n2 4 1\n").nodes == range(1, 7)
    graph = read("6 2\n0 2 5\n2 4 1\n")
    assert (graph.nodes, edges_of(graph)) == (range(6), [(0, 2, 5), (2, 4, 1)])


@pytest.mark.parametrize(
    ("weight", "value"),
    [
        ("(1,234.50)", -1234.5),
        ("1.234,50-", -1234.5),
        ("-$2.50", -2.5),
        ("$ (2.50)", -2.5),
        ("2,50 €", 2.5),
        ("1 200 000", 1_200_000),
        ("-1.5D+02", -150.0),
        (f"({2**63})", -(2**63)),
    ],
)
def test_numbers_as_accountants_and_fortran_write_them(weight, value):
    assert repr(edges_of(read(f"u\tv\tw\na\tb\t{weight}\n"))) == repr([("a", "b", value)])


@pytest.mark.parametrize("weight", ["--5", "-5-", "(5", "5)", "()", "$", "$5€", "1d12", "5 CR"])
def test_other_surroundings_are_no_number(weight):
    with pytest.raises(pt.GraphFormatError, match="is not a number"):
        read(f"u\tv\tw\na\tb\t1\nb\tc\t{weight}\n", delimiter="\t")


@pytest.mark.parametrize(
    ("content", "options", "nodes"),
    [
        ("0 4 INF\n0 0 -2\n1 0 0\n", {"no_edge": 0}, [0, 1, 2]),
        ("3\n-1 4 -1\n-1 -1 -2\n1 -1 -1\n", {"no_edge": -1}, [0, 1, 2]),
        ("3 3\n- 4 -\n- - -2\n1 - -\n", {}, [0, 1, 2]),
        (",4,\n,,-2\n1,,\n", {}, [0, 1, 2]),
        ("\t4\t\n\t\t-2\n1\t\t\n", {}, [0, 1, 2]),
        ("0;4;0;\n0;0;-2;\n1;0;0;\n", {"no_edge": 0}, [0, 1, 2]),
        ("Costs,,\nA,B,C\n,4,\n,,-2\n1,,\n", {}, list("ABC")),
        ("A - 4 -\nB - - -2\nC 1 - -\n", {}, list("ABC")),
        ("0,7,8,9\n7,,4,\n8,,,-2\n9,1,,\n", {"header": True}, [7, 8, 9]),
    ],
)
def test_a_matrix_on_request(content, options, nodes):
    graph = read(content, format="matrix", **options)
    a, b, c = nodes
    assert list(graph.nodes) == nodes
    assert repr(edges_of(graph)) == repr([(a, b, 4), (b, c, -2), (c, a, 1)])


def test_a_matrix_must_be_square():
    with pytest.raises(pt.GraphFormatError, match="2 rows of 3"):
        read("1 2 3\n4 5 6\n", format="matrix")


@settings(max_examples=60, derandomize=True)
@given(st.data(), st.integers(1, 6), st.sampled_from(",;\t"), st.booleans())
def test_a_matrix_in_text_is_the_dense_one(data, size, delimiter, is_labelled):
    row = st.lists(st.integers(-3, 3) | st.just(math.inf), min_size=size, max_size=size)
    matrix = data.draw(st.lists(row, min_size=size, max_size=size))
    rows = [["" if entry == math.inf and size > 1 else str(entry) for entry in r] for r in matrix]
    labels = [f"n{i}" for i in range(size)] if is_labelled else range(size)
    if is_labelled:
        rows = [["", *labels], *([label, *r] for label, r in zip(labels, rows, strict=True))]
    text = "".join(delimiter.join(cells) + "\n" for cells in rows)
    graph = read(text, format="matrix", header=is_labelled or False)
    dense = edges_of(pt.Graph.from_dense(matrix))
    assert edges_of(graph) == [(labels[u], labels[v], w) for u, v, w in dense]


def test_a_wide_labelled_matrix_is_found():
    size = 300
    matrix = np.random.default_rng(0).integers(1, 99, (size, size))
    lines = [",".join(map(str, [row, *matrix[row]])) for row in range(size)]
    graph = read("\n".join([",".join(map(str, ["", *range(size)])), *lines]))
    assert fingerprint(graph) == fingerprint(pt.Graph.from_dense(matrix))


@pytest.mark.parametrize("write", [nx.write_weighted_edgelist, nx.write_edgelist])
@pytest.mark.parametrize("delimiter", " ,\t")
@pytest.mark.parametrize("node", [lambda i: (0, i), lambda i: ((i, 1), "a b"), lambda i: (i,)])
def test_tuples_as_networkx_writes_them(write, delimiter, node, monkeypatch):
    monkeypatch.setattr(source, "CHUNK_BYTES", 1 << 12)
    edges = [(node(i), node(i + 1), i - 2) for i in range(4000)]
    file, graph = io.BytesIO(), nx.DiGraph()
    graph.add_weighted_edges_from(edges)
    write(graph, file, delimiter=delimiter)
    assert edges_of(read(file.getvalue())) == [(str(u), str(v), w) for u, v, w in edges]


def test_other_columns_keep_in_step_across_blocks_and_comments():
    count = 70_000
    rows = "".join(
        f'{i},"{i + 1}",{i % 7},{i % 5 or ""}\n' + "# x\n" * (i % 999 == 0) for i in range(count)
    )
    back = [(i + 1, i, i % 5) for i in range(count) if i % 5]
    assert edges_of(read("u,v,cost,reverse_cost\n" + rows))[count:] == back


@pytest.mark.parametrize(
    "edges",
    [
        [(0, 4, 5), (1, 0, 2), (3, 2, 0)],
        [(4, 3, 1), *CHAIN],
        [("a", "A", 1)],
        [("a", "b", 4), ("Total", "all", 4)],
    ],
)
@pytest.mark.parametrize("format", ["csv", "edgelist"])
def test_our_own_files_leave_no_doubts(edges, format):
    ends = dict.fromkeys(end for edge in edges for end in edge[:2])
    graph = pt.Graph.from_edges(edges, nodes=ends if "a" in ends else sorted(ends))
    file = io.BytesIO()
    pt.write(graph, file, format=format)
    assert fingerprint(read(file.getvalue())) == fingerprint(graph)
