// Minimum-cost flow by LEMON's NetworkSimplex and CostScaling, on its fastest graph type.
#include <lemon/cost_scaling.h>
#include <lemon/network_simplex.h>
#include <lemon/static_graph.h>

#include <cstdint>
#include <utility>
#include <vector>

// The one symbol that these headers take from liblemon; defining it saves linking to that.
const lemon::Invalid lemon::INVALID = lemon::Invalid();

using Graph = lemon::StaticDigraph;

struct Problem {
    Graph graph;
    Graph::ArcMap<long long> cost{graph}, capacity{graph};
    Graph::NodeMap<long long> supply{graph};
};

// The edges are sorted by tail.
extern "C" Problem *build(int nodes, int edges, const int32_t *tails, const int32_t *heads,
                          const int64_t *costs, const int64_t *capacities,
                          const int64_t *supplies) {
    std::vector<std::pair<int, int>> ends(edges);
    for (int e = 0; e < edges; e++) {
        ends[e] = {tails[e], heads[e]};
    }
    auto *problem = new Problem;
    problem->graph.build(nodes, ends.begin(), ends.end());
    for (int e = 0; e < edges; e++) {
        problem->cost[Graph::arc(e)] = costs[e];
        problem->capacity[Graph::arc(e)] = capacities[e];
    }
    for (int v = 0; v < nodes; v++) {
        problem->supply[Graph::node(v)] = supplies[v];
    }
    return problem;
}

// The least cost, or INT64_MAX if there is none.
template <typename Method> int64_t solve(const Problem *problem) {
    Method method(problem->graph);
    method.costMap(problem->cost).upperMap(problem->capacity).supplyMap(problem->supply);
    return method.run() == Method::OPTIMAL ? method.totalCost() : INT64_MAX;
}

extern "C" int64_t network_simplex(const Problem *problem) {
    return solve<lemon::NetworkSimplex<Graph, long long>>(problem);
}

extern "C" int64_t cost_scaling(const Problem *problem) {
    return solve<lemon::CostScaling<Graph, long long>>(problem);
}
