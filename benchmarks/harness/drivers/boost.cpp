// Boost.Graph on its fastest graph type, compressed_sparse_row_graph with 32-bit indices.
#include <boost/graph/bellman_ford_shortest_paths.hpp>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/dag_shortest_paths.hpp>
#include <boost/graph/dijkstra_shortest_paths_no_color_map.hpp>
#include <boost/version.hpp>

#include "driver.hpp"

template <typename Weight> class Boost : public Solver {
    using Graph = boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, Weight,
                                                     boost::no_property, uint32_t, uint32_t>;
    static constexpr Weight infinity = std::numeric_limits<Weight>::max();

    Graph graph;
    std::vector<Weight> distance;
    std::vector<uint32_t> parent;

  public:
    Boost(int nodes, const Ends &ends, const Weight *weights)
        : graph(boost::edges_are_sorted, ends.begin(), ends.end(), weights, nodes), distance(nodes),
          parent(nodes) {
    }

    bool solve(const std::string &method, int source) override {
        const uint32_t root = source;
        const auto weight = boost::get(boost::edge_bundle, graph);
        const auto maps = boost::weight_map(weight);
        if (method == "dijkstra") {
            boost::dijkstra_shortest_paths_no_color_map(
                graph, root, maps.distance_map(distance.data()).predecessor_map(parent.data()));
            return true;
        }
        if (method == "dag") {
            boost::dag_shortest_paths(
                graph, root, maps.distance_map(distance.data()).predecessor_map(parent.data()));
            return true;
        }
        distance.assign(distance.size(), infinity);
        distance[root] = 0;
        return boost::bellman_ford_shortest_paths(
            graph, distance.size(), weight, parent.data(), distance.data(),
            boost::closed_plus<Weight>(), std::less<Weight>(), boost::default_bellman_visitor());
    }

    void copy_distances(double *out) const override {
        for (const Weight d : distance) {
            *out++ = d == infinity ? unreached : d;
        }
    }
};

template <typename Weight> Solver *make_solver(int nodes, const Ends &ends, const Weight *weights) {
    return new Boost<Weight>(nodes, ends, weights);
}

extern "C" const char *version() {
    return BOOST_LIB_VERSION;
}
