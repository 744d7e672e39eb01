// LEMON on its fastest graph type, StaticDigraph.
#include <lemon/bellman_ford.h>
#include <lemon/dijkstra.h>
#include <lemon/static_graph.h>

#include "driver.hpp"

// The one symbol that these headers take from liblemon; defining it saves linking to that.
const lemon::Invalid lemon::INVALID = lemon::Invalid();

template <typename Weight> class Lemon : public Solver {
    using Graph = lemon::StaticDigraph;
    using Weights = Graph::ArcMap<Weight>;
    using BellmanFord = lemon::BellmanFord<Graph, Weights>;

    Graph graph;
    Weights weight{graph};
    Graph::NodeMap<Weight> distance{graph};
    Graph::NodeMap<Graph::Arc> parent{graph};
    Graph::Node root;

    // checkedStart() needs V rounds to report a cycle; looking at the parents finds it sooner.
    bool run_watching_for_cycles(BellmanFord &search) const {
        for (int round = 1, next_look = 1; !search.processNextWeakRound(); round++) {
            if (round == next_look) {
                if (!search.negativeCycle().empty()) {
                    return false;
                }
                next_look += 1 + round / 2;
            }
        }
        return true;
    }

  public:
    Lemon(int nodes, const Ends &ends, const Weight *weights) {
        graph.build(nodes, ends.begin(), ends.end());
        for (int e = 0; e < graph.arcNum(); e++) {
            weight[graph.arc(e)] = weights[e];
        }
    }

    bool solve(const std::string &method, int source) override {
        root = graph.node(source);
        if (method == "Dijkstra") {
            lemon::Dijkstra<Graph, Weights>(graph, weight)
                .distMap(distance)
                .predMap(parent)
                .run(root);
            return true;
        }
        BellmanFord search(graph, weight);
        search.distMap(distance).predMap(parent).init();
        search.addSource(root);
        return method == "negativeCycle" ? run_watching_for_cycles(search) : search.checkedStart();
    }

    void copy_distances(double *out) const override {
        for (Graph::NodeIt v(graph); v != lemon::INVALID; ++v) {
            out[graph.index(v)] =
                v == root || parent[v] != lemon::INVALID ? distance[v] : unreached;
        }
    }
};

template <typename Weight> Solver *make_solver(int nodes, const Ends &ends, const Weight *weights) {
    return new Lemon<Weight>(nodes, ends, weights);
}

extern "C" const char *version() {
    return LEMON_VERSION;
}
