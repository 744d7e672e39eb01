// The least cycle mean by LEMON's HowardMmc and by Boost's minimum_cycle_ratio, each on its
// library's fastest graph type.
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/howard_cycle_ratio.hpp>
#include <lemon/howard_mmc.h>
#include <lemon/static_graph.h>

#include <cstdint>
#include <utility>
#include <vector>

// The one symbol that these headers take from liblemon; defining it saves linking to that.
const lemon::Invalid lemon::INVALID = lemon::Invalid();

using Ends = std::vector<std::pair<int, int>>;

struct Costs {
    double weight, time;
};

struct Graphs {
    using Lemon = lemon::StaticDigraph;
    using Boost = boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, Costs,
                                                     boost::no_property, uint32_t, uint32_t>;
    Lemon for_lemon;
    Lemon::ArcMap<long long> weight{for_lemon};
    Boost for_boost;

    Graphs(int nodes, const Ends &ends, const std::vector<Costs> &costs)
        : for_boost(boost::edges_are_sorted, ends.begin(), ends.end(), costs.begin(), nodes) {
        for_lemon.build(nodes, ends.begin(), ends.end());
        for (int e = 0; e < for_lemon.arcNum(); e++) {
            weight[for_lemon.arc(e)] = static_cast<long long>(costs[e].weight);
        }
    }
};

// The edges are sorted by tail.
extern "C" Graphs *build(int nodes, int edges, const int32_t *tails, const int32_t *heads,
                         const int64_t *weights, const int64_t *times) {
    Ends ends(edges);
    std::vector<Costs> costs(edges);
    for (int e = 0; e < edges; e++) {
        ends[e] = {tails[e], heads[e]};
        costs[e] = {static_cast<double>(weights[e]), static_cast<double>(times[e])};
    }
    return new Graphs(nodes, ends, costs);
}

extern "C" double lemon_mean(const Graphs *graphs) {
    lemon::HowardMmc<Graphs::Lemon, Graphs::Lemon::ArcMap<long long>> howard(graphs->for_lemon,
                                                                             graphs->weight);
    howard.run();
    return howard.cycleMean();
}

extern "C" double boost_ratio(const Graphs *graphs) {
    const Graphs::Boost &graph = graphs->for_boost;
    std::vector<Graphs::Boost::edge_descriptor> cycle;
    return boost::minimum_cycle_ratio(graph, get(boost::vertex_index, graph),
                                      get(&Costs::weight, graph), get(&Costs::time, graph), &cycle);
}
