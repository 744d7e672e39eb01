"""keep=, Graph.edge_data, and arguments that give a value for each edge."""

import io
import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

import potentia as pt
from potentia._graph import as_graph, edge_values

COLUMNS = {
    "from": ["a", "b", "c"],
    "to": ["b", "c", "a"],
    "cost": [4, -1, 2],
    "km": [2.5, None, 1.0],
    "seats": [2**60 + 1, 0, 7],
    "road": ["=A1, east", None, "'007"],
}
KEEP = ["km", "seats", "road"]
FRAME = pd.DataFrame(COLUMNS)


def data(graph):
    return {k: [None if v != v else v for v in c.tolist()] for k, c in graph.edge_data.items()}


def read(text, **options):
    return pt.read(io.StringIO(text), **options)


def as_networkx():
    graph = nx.DiGraph()
    for tail, head, *values in zip(*COLUMNS.values(), strict=True):
        pairs = zip(["weight", *KEEP], values, strict=True)
        graph.add_edge(tail, head, **{name: value for name, value in pairs if value is not None})
    return graph


@pytest.mark.parametrize(
    "make",
    [
        lambda: pt.Graph.from_dataframe(COLUMNS, keep=KEEP),
        lambda: pt.Graph.from_dataframe(FRAME, keep=[3, 4, 5]),
        lambda: pt.Graph.from_dataframe(pa.table(COLUMNS), keep=KEEP),
        lambda: pt.Graph.from_dataframe(
            pytest.importorskip("polars").DataFrame(COLUMNS), keep=KEEP
        ),
        lambda: pt.Graph.from_networkx(as_networkx(), keep=KEEP),
        lambda: read(FRAME.to_csv(index=False), keep=KEEP),
        lambda: read(FRAME.to_csv(index=False) + "Total,,5,3.5,,\n", keep=KEEP),
        lambda: read("\n".join(nx.generate_graphml(as_networkx())), keep=KEEP),
        lambda: pt.read(io.BytesIO(FRAME.to_parquet()), keep=KEEP),
    ],
)
def test_every_source_keeps_the_same_columns(make):
    graph = make()
    assert data(graph) == {name: COLUMNS[name] for name in KEEP}
    assert graph.to_arrays()[2].tolist() == COLUMNS["cost"]
    with pytest.raises(ValueError, match="read-only"):
        graph.edge_data["km"][0] = 1
    with pytest.raises(TypeError):
        graph.edge_data["more"] = 1


def test_the_callers_array_is_neither_shared_nor_frozen():
    km = np.array([1, 2, 3])
    graph = pt.Graph.from_dataframe(COLUMNS | {"km": km}, weight="cost", keep="km")
    km[0] = 9
    assert data(graph) == {"km": [1, 2, 3]}


def test_columns_follow_the_graph():
    graph = pt.Graph.from_dataframe(COLUMNS, keep=KEEP)
    for other in (
        graph.reverse(),
        graph.with_weights([1, 2, np.inf]),
        graph.with_weights(5, edges=[0]),
        graph.reduced(pt.potentials(graph)),
        pickle.loads(pickle.dumps(graph)),
        pt.Graph.from_dataframe(graph.to_pandas(), keep=KEEP),
        pt.Graph.from_networkx(graph.to_networkx(), keep=KEEP),
    ):
        assert data(other) == data(graph)
        assert not other.edge_data["km"].flags.writeable


@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize("suffix", ["csv", "tsv", "edgelist", "parquet"])
def test_written_columns_come_back_whatever_their_names(suffix, directed, tmp_path):
    odd = {"weight": [1, 2, 3], "reverse_weight": [3, 2, 1], "oneway": ["no", "", "7"]}
    odd["source"] = ["1", "2", "3"]
    graph = pt.Graph.from_dataframe(
        COLUMNS | odd, "from", "to", "cost", keep=[*KEEP, *odd], directed=directed
    )
    pt.write(graph, path := tmp_path / f"roads.{suffix}")
    for back in (pt.read(path), pt.read(path, keep=["km"])):
        assert data(back) == data(graph)
        assert (back.directed, back.edge(1), back.num_edges) == (directed, ("b", "c", -1), 3)


def test_a_format_without_columns_says_so(tmp_path):
    with pytest.warns(UserWarning, match="no place for the columns 'km'"):
        pt.write(pt.Graph.from_dataframe(COLUMNS, weight="cost", keep="km"), tmp_path / "a.gr")


def test_rows_that_are_left_out_or_doubled_take_their_values_along():
    text = "from,to,cost,reverse_cost,km\na,b,1,,10\nb,c,,2,20\nc,d,3,4,30\n"
    assert data(read(text, no_edge=np.nan, keep="km")) == {"km": [10, 30, 20, 30]}
    graph = read("from,to,cost,km\na,b,1,10\nb,c,2,20\n", directed=False, keep="km")
    assert data(graph.reduced([0, 0, 0])) == {"km": [10, 20, 10, 20]}


def test_a_kept_column_is_the_weight_only_if_no_other_can_be():
    assert read("from,to,cost,length\na,b,1,2\n", keep="length").edge(0)[2] == 1
    assert read("from,to,km\na,b,2\n", keep="km").edge(0)[2] == 2


def test_fields_of_dimacs_and_tntp():
    graph = read("p min 2 2\nn 1 4\na 1 2 0 9 -3\nc\na 2 1 1 8 5\n", keep=["capacity", "low"])
    assert (data(graph), graph.edge(0)) == ({"capacity": [9, 8], "low": [0, 1]}, (1, 2, -3))
    text = "<NUMBER OF LINKS> 1\n~\tInit node\tTerm node\tLength\tFree Flow Time\t;\n1 2 3 4 ;\n"
    assert data(read(text, keep="free_flow_time")) == {"free_flow_time": [4]}


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: pt.Graph.from_dataframe(COLUMNS, keep="mi"), "no column is called 'mi' for keep"),
        (lambda: pt.Graph.from_networkx(as_networkx(), keep="mi"), "no edge has the attribute"),
        (lambda: read("from,to,cost,km\na,b,1,2\nb,c,1,x\nc,d,1,3\n", keep="km"), "line 3: .*'x'"),
        (lambda: read("p min 2 2\na 1 2 0 9 3\na 1 2 0 x 3\n", keep="capacity"), "line 3"),
        (lambda: read("p sp 2 1\na 1 2 3\n", keep="time"), "does not apply"),
    ],
)
def test_a_column_that_cannot_be_kept(call, words):
    with pytest.raises(ValueError, match=words):
        call()


def test_a_value_for_each_edge_is_an_array_a_number_or_a_name():
    kept = pt.Graph.from_dataframe(COLUMNS, keep=KEEP)
    for graph in (kept, as_graph(as_networkx()).reverse()):
        assert edge_values(graph, "seats", "use").values.tolist() == COLUMNS["seats"]
        assert edge_values(graph, "km", "use", missing=np.inf).values.tolist() == [2.5, np.inf, 1]
        assert edge_values(graph, 2, "use").values.tolist() == [2, 2, 2]
        for bad in ("km", "mi", [1, 2], np.nan):
            with pytest.raises(ValueError, match="use"):
                edge_values(graph, bad, "use")
    assert pt.min_mean_cycle(as_networkx(), "seats").mean == pt.min_mean_cycle(kept, "seats").mean
