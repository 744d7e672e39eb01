// The lightest path within windows, by Boost's r_c_shortest_paths. To keep paths simple, a label
// holds the nodes that it has visited or can no longer reach (Feillet and others).
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/r_c_shortest_paths.hpp>

#include <algorithm>
#include <array>
#include <bitset>
#include <cstdint>
#include <vector>

struct Arc {
    int index;
    int64_t weight;
    std::array<int64_t, 2> use;
};

struct Node {
    std::array<int64_t, 2> earliest, latest;
};

using Graph = boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, Node, Arc>;

template <size_t Nodes> struct Label {
    std::array<int64_t, 2> values;
    int64_t weight;
    std::bitset<Nodes> closed;

    bool operator<(const Label &other) const {
        return std::tie(values, weight) < std::tie(other.values, other.weight);
    }
};

template <size_t Nodes> int64_t solve(const Graph &graph, int source, int target) {
    using Own = Label<Nodes>;
    auto extend = [](const Graph &g, Own &next, const Own &label, Graph::edge_descriptor e) {
        const auto head = boost::target(e, g);
        if (Nodes > 0 && label.closed[head]) {
            return false;
        }
        next.weight = label.weight + g[e].weight;
        for (int r = 0; r < 2; r++) {
            next.values[r] = std::max(label.values[r] + g[e].use[r], g[head].earliest[r]);
            if (next.values[r] > g[head].latest[r]) {
                return false;
            }
        }
        if constexpr (Nodes > 0) {
            next.closed = label.closed;
            next.closed.set(head);
            for (auto on : boost::make_iterator_range(out_edges(head, g))) {
                const auto v = boost::target(on, g);
                if (next.values[0] + g[on].use[0] > g[v].latest[0] ||
                    next.values[1] + g[on].use[1] > g[v].latest[1]) {
                    next.closed.set(v);
                }
            }
        }
        return true;
    };
    auto dominates = [](const Own &a, const Own &b) {
        return a.weight <= b.weight && a.values[0] <= b.values[0] && a.values[1] <= b.values[1] &&
               (a.closed & ~b.closed).none();
    };
    std::vector<std::vector<Graph::edge_descriptor>> paths;
    std::vector<Own> labels;
    boost::r_c_shortest_paths(graph, get(boost::vertex_index, graph), get(&Arc::index, graph),
                              source, target, paths, labels, Own{graph[source].earliest, 0, {}},
                              extend, dominates);
    int64_t best = INT64_MAX;
    for (const Own &label : labels) {
        best = std::min(best, label.weight);
    }
    return best;
}

// There are one or two resources, each a row of the last three arrays. The tighter comes last.
extern "C" Graph *build(int nodes, int edges, int resources, const int32_t *tails,
                        const int32_t *heads, const int64_t *weights, const int64_t *uses,
                        const int64_t *earliest, const int64_t *latest) {
    auto *graph = new Graph(nodes);
    const int last = resources - 1;
    for (int v = 0; v < nodes; v++) {
        (*graph)[v] = {{earliest[last * nodes + v], earliest[v]},
                       {latest[last * nodes + v], latest[v]}};
    }
    for (int e = 0; e < edges; e++) {
        add_edge(tails[e], heads[e], Arc{e, weights[e], {uses[last * edges + e], uses[e]}}, *graph);
    }
    return graph;
}

extern "C" int64_t lightest(const Graph *graph, int source, int target, int has_negative_cycles) {
    return has_negative_cycles ? solve<128>(*graph, source, target)
                               : solve<0>(*graph, source, target);
}
