"""On SPLIB's own graphs the methods give its answers, with about its programs' numbers of scans."""

import functools

import pytest

import potentia as pt

DISTANCE_SUMS = {
    "grid_nhard": -10_202_712_340,
    "acyc_neg": -3_406_486_023,
    "rand_p": -109_979_708,
    "rand_len": 2_432_714,
}
# By graph, in that order.
SPLIB_SCANS = {
    "bf": (7_456_677, 1_928_397, 101_972, 101_972),
    "bfp": (3_448_401, 895_302, 90_463, 90_463),
    "pape": (154_084_558, 8_308_435, 122_488, 122_488),
    "two_q": (10_235_718, 5_992_596, 120_581, 120_581),
    "thresh": (8_202_049, 2_832_979, 120_080, 46_205),
    "gor": (146_662, 8_192, 116_226, 115_302),
    "gor1": (96_670, 8_179, 80_260, 80_260),
}
# From a separate implementation of the paper's Algorithms 2 and 3.
SCANS_PER_NODE = {"pot": (28.1, 24.1, 6.7, 1.0), "pot1": (146.9, 67.2, 7.6, 6.0)}

read = functools.cache(pt.read)


@pytest.mark.parametrize("name", DISTANCE_SUMS)
@pytest.mark.parametrize("method", [*SPLIB_SCANS, *SCANS_PER_NODE])
def test_scan_counts_match_the_originals(data_dir, method, name):
    graph, column = read(data_dir / f"{name}.sp.gz"), list(DISTANCE_SUMS).index(name)
    result = pt.shortest_paths(graph, method=method)
    assert result.int_distances.sum() == DISTANCE_SUMS[name]
    if method in SPLIB_SCANS:
        expected = SPLIB_SCANS[method][column]
    else:
        expected = SCANS_PER_NODE[method][column] * graph.num_nodes
    assert expected / 1.5 <= result.stats.scans <= expected * 1.5


@pytest.mark.parametrize(
    ("method", "name"),
    [
        *[(method, name) for method in ("auto", "cantone_faro") for name in DISTANCE_SUMS],
        *[("tarjan", name) for name in DISTANCE_SUMS],
        *[("two_levels", name) for name in ("grid_nhard", "acyc_neg", "rand_len")],
        ("dag", "acyc_neg"),
        ("dijkstra", "rand_len"),
        ("saunders_takaoka", "rand_len"),
    ],
)
def test_the_other_methods_give_the_same_answers(data_dir, method, name):
    result = pt.shortest_paths(read(data_dir / f"{name}.sp.gz"), method=method)
    assert result.int_distances.sum() == DISTANCE_SUMS[name]
    result.verify()
