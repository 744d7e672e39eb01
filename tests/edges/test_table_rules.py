"""Frames as people have them, and that they follow the same rules as files."""

import datetime
import io
import math
import subprocess
import sys
import warnings
from decimal import Decimal
from pathlib import Path

import numpy as np
import pytest
from file_helpers import edges_of, fingerprint
from hypothesis import given, settings
from hypothesis import strategies as st

import potentia as pt
from potentia._edges.tables.rules import Rule

pd = pytest.importorskip("pandas")
pl = pytest.importorskip("polars")
pa = pytest.importorskip("pyarrow")

pytestmark = pytest.mark.filterwarnings("error")

from_frame = pt.Graph.from_dataframe
ENDS = {"from": ["a", "b"], "to": ["b", "c"]}
NAMED = [("a", "b", 4), ("b", "c", -2)]
TRIPS = pd.DataFrame({**ENDS, "cost": [4, -2]})
MAKERS = [pd.DataFrame, pl.DataFrame, pa.table, dict]


def test_the_manual_shows_every_rule():
    manual = (Path(__file__).parents[2] / "docs/files.md").read_text(encoding="utf-8")
    rows = [
        f"| {rule.sign} | {rule.outcome} | {', '.join(f'`{name}=`' for name in rule.settled_by)} |"
        for rule in Rule
    ]
    assert [row for row in rows if row not in manual] == []


def test_frames_need_nothing_of_files():
    code = (
        "import sys, potentia as pt; pt.Graph.from_dataframe({'u': ['a'], 'v': ['b'], 'w': [1]});"
        "print([name for name in sys.modules if '._files' in name or name.endswith('_core.parse')])"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
    with pytest.raises(ValueError, match=r"choose with weight=$"):
        from_frame({**ENDS, "x": [1, 2], "y": [3, 4]})


def outcome(load):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            return fingerprint(load()), len(caught)
        except ValueError:
            return "refused"


NODES = st.sampled_from([[1.0, 7.0, 3.0], [5, -1, 10**12], ["b", "a", "A"], ["x", "Total", "y"]])
EXTRAS = {
    "year": st.integers(1990, 2030),
    "energy": st.integers(-5, 5),
    "reverse_cost": st.integers(-2, 5),
    "directed": st.booleans(),
    "oneway": st.sampled_from(["yes", "no", "perhaps"]),
    "Type": st.sampled_from(["Directed", "Undirected"]),
    "note": st.just("none so far"),
}


@settings(max_examples=100, derandomize=True)
@given(st.data(), NODES, st.integers(1, 4), st.sampled_from(MAKERS))
def test_a_frame_gives_what_its_csv_does(data, nodes, size, make):
    kinds = {"from": st.sampled_from(nodes), "to": st.sampled_from(nodes)}
    kinds["cost"] = data.draw(st.sampled_from([st.integers(-2, 9), st.sampled_from([0.5, -1.25])]))
    kinds |= {
        name: EXTRAS[name] for name in data.draw(st.lists(st.sampled_from([*EXTRAS]), max_size=2))
    }
    names = data.draw(st.permutations([*kinds]))
    columns = {
        name: data.draw(st.lists(kinds[name], min_size=size, max_size=size)) for name in names
    }
    text = pd.DataFrame(columns).to_csv(index=False)
    assert outcome(lambda: from_frame(make(columns))) == outcome(lambda: pt.read(io.StringIO(text)))


FRAMES = {
    "both ends in the index": TRIPS.set_index(["from", "to"]),
    "in the other order": TRIPS.set_index(["to", "from"]),
    "one end in the index": TRIPS.set_index("to"),
    "ends in both places": TRIPS.set_index(["from", "to"], drop=False),
    "an index of other names": TRIPS.set_index(["from", "to"]).rename_axis(["city", None]),
    "a grouped series": TRIPS.groupby(["from", "to"]).cost.min(),
    "rows of headers": TRIPS.groupby(["from", "to"]).agg({"cost": ["min"]}),
    "attributes pivoted": TRIPS.set_axis([*"xyz"], axis=1).rename_axis(index="id", columns="field"),
    "an index of names": TRIPS.set_axis(["first", "second"]),
    "an index of numbers": TRIPS.rename_axis("trip"),
    "saved by arrow": pa.table(
        TRIPS.rename(columns={"cost": "km"}).set_axis([7, 3]).rename_axis("n")
    ),
    "ends saved by arrow": pa.table(TRIPS.set_index(["from", "to"])),
    "pivoted": TRIPS.pivot(index="from", columns="to", values="cost"),
    "pivoted by polars": pl.DataFrame(TRIPS.to_dict("list")).pivot("to", index="from"),
    "square": pd.DataFrame([[None, 4, None], [None, None, -2], [None] * 3], [*"abc"], [*"abc"]),
    "a total": pd.concat([TRIPS, pd.DataFrame({"from": ["Total"], "cost": [2]})]),
    "nullable": {**ENDS, "cost": pd.array([4, -2], "Int64")},
    "categories": {"from": pd.Categorical(["a", "b"]), "to": pd.Index(["b", "c"]), "w": [4, -2]},
    "series": {**{k: pd.Series(v) for k, v in ENDS.items()}, "w": pd.Series({1: -2, 0: 4})},
    "chunks": pa.concat_tables(
        pa.table({k: pa.array(v).dictionary_encode() for k, v in row.to_dict("list").items()})
        for row in (TRIPS[:1], TRIPS[1:])
    ),
    "views": pa.table({k: pa.array(v, pa.string_view()) for k, v in ENDS.items()} | {"w": [4, -2]}),
}


@pytest.mark.parametrize("frame", FRAMES.values(), ids=FRAMES)
def test_a_frame_as_people_have_it_gives_the_clean_graph(frame):
    graph = from_frame(frame)
    assert (edges_of(graph), graph.nodes) == (NAMED, ("a", "b", "c"))


@pytest.mark.parametrize("make", MAKERS)
@pytest.mark.parametrize(
    ("price", "weights"),
    [
        ([Decimal(2**53 + 1), Decimal(-2)], [2**53 + 1, -2]),
        ([Decimal("0.25"), Decimal("-2.00")], [0.25, -2.0]),
        ([datetime.timedelta(minutes=1), datetime.timedelta(seconds=-2)], [60, -2]),
        ([datetime.timedelta(milliseconds=250), datetime.timedelta(0)], [0.25, 0.0]),
    ],
)
def test_decimals_and_durations_are_weights(make, price, weights):
    graph = from_frame(make({**ENDS, "year": [2023, 2024], "price": price}))
    assert repr([weight for *_, weight in edges_of(graph)]) == repr(weights)


@pytest.mark.parametrize("make", MAKERS)
@pytest.mark.parametrize("first", [4, 4.5, Decimal(4), datetime.timedelta(seconds=4)])
def test_a_gap_is_refused_or_left_out_but_never_passed_over(make, first):
    frame = make({**ENDS, "price": [first, None], "year": [2023, 2024]})
    with pytest.raises(ValueError, match=r"edge 1 \('b' -> 'c'\).*'price'.*no_edge=nan"):
        from_frame(frame)
    graph = from_frame(frame, no_edge=math.nan)
    assert (edges_of(graph), graph.num_nodes) == ([("a", "b", 4.5 if first == 4.5 else 4)], 3)


@pytest.mark.parametrize(
    ("frame", "warning", "options"),
    [
        (TRIPS.assign(energy=[1, 2]), "numbers in column 'energy'", {"weight": "cost"}),
        (pd.DataFrame({**ENDS, "toll": [1, None], "km": [4, -2]}), "'toll'", {"weight": "km"}),
        (pd.DataFrame([[0, 4, 5], [1, 0, 2], [3, 6, 0]]), "Graph.from_dense", {"weight": 2}),
        (pd.DataFrame([[1, 2, 3]], ["north"], [*"xyz"]), "index", {"tail": "x"}),
        ({"u": [7], "v": ["7"], "w": [1]}, "7 and '7'", {"ignore_case": False}),
        (
            {"u": [1], "v": [2], "osmid": [9], "oneway": [False], "length": [3]},
            "added the way back for 1",
            {"directed": False},
        ),
    ],
)
def test_a_doubt_about_a_frame_is_a_warning(frame, warning, options):
    with pytest.warns(UserWarning, match=warning) as caught:
        guessed = from_frame(frame)
    assert caught[0].filename == __file__
    assert fingerprint(from_frame(frame, **options)) == fingerprint(guessed)


def test_series_with_other_labels_are_paired_by_position():
    stops = pd.Series([*"abc"])
    with pytest.warns(UserWarning, match="'u' and 'v' have different labels in their index"):
        assert edges_of(from_frame({"u": stops[:-1], "v": stops[1:], "w": [4, -2]})) == NAMED


def test_a_grouped_frame_asks_for_its_weight():
    grouped = TRIPS.groupby(["from", "to"]).cost.agg(["min", "max", "count"])
    with pytest.raises(ValueError, match="weight="):
        from_frame(grouped)
    assert edges_of(from_frame(grouped, weight="max")) == NAMED


def test_a_refusal_names_the_column_or_the_converter():
    with pytest.raises(TypeError, match="the text '4' in column 'price'"):
        from_frame({**ENDS, "price": ["4", "-2"], "year": [2023, 2024]})
    with pytest.raises(ValueError, match=r"Graph\.from_dense reads it"):
        from_frame(pd.DataFrame(np.eye(4), columns=[*"ABCD"]))


def test_a_saved_index_is_no_weight():
    with pytest.raises(ValueError, match="unweighted=True"):
        from_frame(pa.table(pd.DataFrame(ENDS, pd.Index([7, 3], name="trip"))))


def test_a_dense_frame_goes_by_its_labels():
    assert edges_of(pt.Graph.from_dense(FRAMES["pivoted"], no_edge=math.nan)) == NAMED
    as_read = pd.DataFrame([[4, 0], [0, -2]], [7, 8], ["8", "7"])
    assert edges_of(pt.Graph.from_dense(as_read, no_edge=0)) == [(7, 8, 4), (8, 7, -2)]
    oblong = pd.DataFrame([[1, 2]], ["north"], ["x", "y"])
    assert edges_of(pt.Graph.from_dense(oblong)) == [("north", "x", 1), ("north", "y", 2)]
    square = pd.DataFrame([[1]], ["north"], ["x"])
    with pytest.warns(UserWarning, match="no label in common"):
        assert edges_of(pt.Graph.from_dense(square)) == [(0, 0, 1)]
    assert edges_of(from_frame(square.stack())) == [("north", "x", 1)]


@pytest.mark.parametrize("make", MAKERS)
def test_instants_a_nanosecond_apart_are_different_nodes(make):
    instants = np.datetime64("2024-01-01", "ns") + np.array([0, 1, 1000, 1001])
    graph = from_frame(make({"u": instants[:3], "v": instants[1:], "w": [1, 2, 3]}))
    assert [array.tolist() for array in graph.to_arrays()[:2]] == [[0, 1, 2], [1, 2, 3]]


@pytest.mark.parametrize("make", MAKERS)
def test_whole_numbers_of_any_type_are_sorted_integers(make):
    wide = np.array([2**63 + 5, 7], np.uint64)
    assert from_frame(make({"u": wide[:1], "v": wide[1:], "w": [1]})).nodes == (7, 2**63 + 5)
    for ends in ([9.0, 3.0], [Decimal(9), Decimal(3)]):
        graph = from_frame(make({"u": ends[:1], "v": ends[1:], "w": [1]}))
        assert repr((graph.nodes, edges_of(graph))) == repr(((3, 9), [(9, 3, 1)]))


def test_a_row_keeps_its_id_and_its_type_when_edges_lead_back():
    costs = np.array([0.1, 0.2], np.float32)
    graph = from_frame({**ENDS, "cost": costs, "directed": [False, True]})
    assert [edge[:2] for edge in edges_of(graph)] == [("a", "b"), ("b", "c"), ("b", "a")]
    exact = from_frame({**ENDS, "cost": np.array([2**60 + 1, 1]), "reverse_cost": [3, None]})
    assert edges_of(exact) == [("a", "b", 2**60 + 1), ("b", "c", 1), ("b", "a", 3)]


def read_text(text):
    return pt.read(io.StringIO(text))


@pytest.mark.parametrize(
    "text",
    [
        "from,to,cost,mode\na,b,4,Undirected\nb,c,-2,Directed\n",
        "a b 4 two-way\nb c -2 one-way\n",
        "from,to,cost,both_directions\na,b,4,true\nb,c,-2,false\n",
        "from,to,cost,reversible\na,b,4,1\nb,c,-2,0\n",
    ],
)
def test_directions_under_other_names(text):
    assert edges_of(read_text(text)) == [*NAMED, ("b", "a", 4)]


def test_words_that_may_mean_other_things_are_no_directions():
    assert edges_of(from_frame({**TRIPS, "lanes": ["both", "forward"]})) == NAMED


def test_the_header_of_a_frame_without_names():
    frame = pd.DataFrame(NAMED)
    with pytest.warns(UserWarning, match="for a header"):
        assert edges_of(read_text(frame.to_csv(index=False))) == NAMED
    numbered = [(5, 6, 4), (6, 7, -2)]
    assert edges_of(read_text(pd.DataFrame(numbered).to_csv())) == numbered


def test_a_row_of_averages_or_a_doubled_space_is_pointed_out():
    with pytest.warns(UserWarning, match="last row"):
        read_text("from,to,cost\n1,2,1\n2,3,2\nAverage,-,1.5\n")
    with pytest.warns(UserWarning, match="look the same"):
        read_text("from,to,cost\nNew York,Rome,2\nRome,New  York,1\n")


def test_networkx_dicts_with_other_attributes():
    text = "a b {'color': 'dark red', 'weight': 4}\nb c {'weight': -2, 'color': 'blue'}\n"
    assert edges_of(read_text(text)) == NAMED
    with pytest.raises(pt.GraphFormatError, match="write_weighted_edgelist"):
        read_text("a b {'weight': 3, 'cost': 4}\n")


def test_a_pivot_without_values_and_a_stream_of_batches():
    assert edges_of(from_frame(TRIPS.pivot(index="from", columns="to"))) == NAMED
    assert edges_of(from_frame(pa.table(TRIPS).to_reader())) == NAMED


def test_an_undirected_graph_comes_back_from_its_frame():
    frame = pt.Graph.from_edges(NAMED, directed=False).to_pandas()
    back = from_frame(frame)
    assert (back.directed, back.num_edges) == (False, 2)


def test_arrays_that_pandas_would_line_up_otherwise():
    with pytest.warns(UserWarning, match="paired by position"):
        pt.Graph.from_arrays(pd.Series([0, 1]), [1, 2], pd.Series({1: 5, 0: 7}))
    path = pd.Series([0, 1, 2])
    assert pt.Graph.from_arrays(path[:-1], path[1:], [4, -2]).edge(1) == (1, 2, -2)


def test_numbers_that_start_late_in_parquet(tmp_path):
    ends = np.arange(3000)
    frame = pd.DataFrame({"from": ends, "to": ends + 1, "cost": 1, "toll": math.nan})
    frame.to_parquet(tmp_path / "g.parquet")
    assert pt.read(tmp_path / "g.parquet").num_edges == 3000
    frame.loc[2990, "toll"] = 5
    frame.to_parquet(tmp_path / "g.parquet")
    with pytest.warns(UserWarning, match="'toll'"):
        pt.read(tmp_path / "g.parquet")
