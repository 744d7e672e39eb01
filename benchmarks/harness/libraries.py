"""The other libraries: their own graph types, and the methods worth trying on each graph.

A library is built from a problem whose edges are sorted by tail, the order that suits them all.
Only `solve` is timed. It returns whatever the library does, and `distances` turns that into an
array by position, or into None if the library reported a negative cycle.
"""

import functools
import importlib

import numpy as np

from benchmarks.harness import drivers
from benchmarks.harness.calls import Task
from benchmarks.harness.child import Child


def _triples(tails, heads, weights):
    return zip(tails.tolist(), heads.tolist(), weights.tolist(), strict=True)


class _PythonLibrary:
    module = ""

    def __init__(self, problem):
        self.api = importlib.import_module(self.module)
        self.source, self.num_nodes = problem.source, problem.num_nodes
        self.graph = self.build(problem)

    def distances(self, by_node):
        if by_node is None:
            return None
        distances = np.full(self.num_nodes, np.inf)
        distances[self.source] = 0
        distances[list(by_node.keys())] = list(by_node.values())
        return distances


class SciPy(_PythonLibrary):
    module = "scipy.sparse.csgraph"

    @staticmethod
    def methods(problem):
        return ["bellman_ford" if problem.has_negative_weight else "dijkstra"]

    def build(self, problem):
        from scipy.sparse import csr_array

        tails, heads, weights = problem.lightest_edges()
        return csr_array((weights.astype(float), (tails, heads)), shape=(self.num_nodes,) * 2)

    def solve(self, method):
        try:
            return getattr(self.api, method)(self.graph, indices=self.source)
        except self.api.NegativeCycleError:
            return None

    def distances(self, answer):
        return answer


class NetworkX(_PythonLibrary):
    module = "networkx"

    @staticmethod
    def methods(problem):
        return ["goldberg_radzik", "bellman_ford"] if problem.has_negative_weight else ["dijkstra"]

    def build(self, problem):
        graph = self.api.DiGraph()
        graph.add_nodes_from(range(self.num_nodes))
        graph.add_weighted_edges_from(_triples(*problem.lightest_edges()))
        return graph

    def solve(self, method):
        # The backend is named so that no setting can hand the call to potentia.
        try:
            if method == "goldberg_radzik":
                return self.api.goldberg_radzik(self.graph, self.source, backend="networkx")[1]
            function = getattr(self.api, f"single_source_{method}_path_length")
            return function(self.graph, self.source, backend="networkx")
        except self.api.NetworkXUnbounded:
            return None


class Rustworkx(_PythonLibrary):
    module = "rustworkx"

    @staticmethod
    def methods(problem):
        return ["bellman_ford"] if problem.has_negative_weight else ["dijkstra", "bellman_ford"]

    def build(self, problem):
        graph = self.api.PyDiGraph()
        graph.add_nodes_from(range(self.num_nodes))
        graph.add_edges_from(_triples(problem.tails, problem.heads, problem.weights.astype(float)))
        return graph

    def solve(self, method):
        function = getattr(self.api, f"digraph_{method}_shortest_path_lengths")
        try:
            return function(self.graph, self.source, float)
        except self.api.NegativeCycle:
            return None


class Igraph(_PythonLibrary):
    module = "igraph"
    methods = staticmethod(Rustworkx.methods)

    def build(self, problem):
        self.weights = problem.weights.astype(float).tolist()
        ends = zip(problem.tails.tolist(), problem.heads.tolist(), strict=True)
        return self.api.Graph(self.num_nodes, list(ends), directed=True)

    def solve(self, method):
        try:
            return self.graph.distances(self.source, weights=self.weights, algorithm=method)
        except self.api.InternalError as error:
            if "negative" not in str(error).lower():
                raise
            return None

    def distances(self, rows):
        return None if rows is None else np.array(rows[0], dtype=float)


class _NativeLibrary(drivers.NativeGraph):
    driver = ""

    def __init__(self, problem):
        super().__init__(self.driver, problem)


class Lemon(_NativeLibrary):
    driver = "lemon"

    @staticmethod
    def methods(problem):
        if problem.has_cycle:
            return ["negativeCycle"]
        return ["BellmanFord"] if problem.has_negative_weight else ["Dijkstra", "BellmanFord"]


class Boost(_NativeLibrary):
    driver = "boost"

    @staticmethod
    def methods(problem):
        return (["dag"] if problem.acyclic else []) + Rustworkx.methods(problem)


# Those that tend to be fastest come first: their times let the others be cut short.
LIBRARIES = {
    "LEMON": Lemon,
    "Boost": Boost,
    "igraph": Igraph,
    "rustworkx": Rustworkx,
    "SciPy": SciPy,
    "NetworkX": NetworkX,
}


def _tasks(name, rows):
    library = LIBRARIES[name](rows)
    return {
        method: Task(
            functools.partial(library.solve, method),
            digest=lambda answer: rows.checksum(library.distances(answer)),
            interruptible=isinstance(library, NetworkX),
        )
        for method in library.methods(rows)
    }


def peers(problem, names=LIBRARIES, group=None):
    """Yield a contender, called "library method", for each method worth trying on the problem."""
    rows = problem.sorted_by_tail()
    for name in names:
        child = Child(_tasks, name, rows)
        for method in LIBRARIES[name].methods(problem):
            yield child.call(f"{name} {method}", method, check=problem.check, group=group)


def of_libraries(timings, names=LIBRARIES):
    return {name: timing for name, timing in timings.items() if name.split()[0] in names}
