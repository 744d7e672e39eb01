/* What graphs share and borrow, with every allocation failing in turn. */
#include "faults.h"
#include "graph/subgraph.h"

static const int32_t TAILS[] = {2, 0, 1, 0}, HEADS[] = {0, 1, 2, 2};

static pt_graph *with_weights(const pt_graph *base, const double *weights) {
    pt_graph *graph;
    CHECK(pt_graph_with_weights(base, PT_FLOAT64, weights, NULL, &graph, NULL) == PT_OK);
    return graph;
}

static double distance(const pt_graph *graph, int32_t source, int32_t target) {
    pt_options options = pt_default_options();
    options.sources = &source, options.num_sources = 1;
    pt_result *result;
    CHECK(pt_solve(graph, &options, &result) == PT_OK);
    const double found = pt_result_distance(result, target);
    pt_result_free(result);
    return found;
}

static void closed_edges_keep_the_structure(const pt_graph *base) {
    pt_graph *closed = with_weights(base, (double[]){1, INFINITY, 1, 5});
    pt_graph *again = with_weights(closed, (double[]){1, INFINITY, 1, 6.5});
    pt_graph *open = with_weights(again, (double[]){1, 1, 1, 7});
    CHECK(closed->structure == base->structure && again->topology == closed->topology);
    CHECK(open->topology == base->topology);
    CHECK(distance(closed, 0, 2) == 5 && distance(again, 0, 2) == 6.5 && distance(open, 0, 2) == 2);
    pt_graph_free(closed), pt_graph_free(again), pt_graph_free(open);
}

static void count_release(void *count) {
    ++*(int *)count;
}

static void borrow(const pt_graph *base, const pt_value *weights, bool is_shared, double expected) {
    for (long allocation = 1;; allocation++) {
        int releases = 0;
        const pt_topology *own = base->structure;
        const pt_topology lent = {.num_nodes = 3,
                                  .num_edges = 4,
                                  .num_arcs = 4,
                                  .first = own->first,
                                  .head = own->head,
                                  .edge = own->edge,
                                  .release = count_release,
                                  .lender = &releases};
        pt_watch watch = pt_watch_start(NULL);
        pt_graph *graph;
        fault = PT_NO_MEMORY, countdown = allocation, struck = false;
        const pt_status status = pt_graph_borrow(&lent, PT_FLOAT64, weights, &watch, &graph);
        countdown = 0;
        if (failed(status, graph)) {
            CHECK(releases == 1);
            num_strikes++;
            continue;
        }
        CHECK((graph->weight == weights) == is_shared && distance(graph, 0, 2) == expected);
        pt_graph *derived = with_weights(graph, (double[]){1, 1, 1, 7});
        pt_graph_free(graph);
        CHECK(releases == 0 && distance(derived, 0, 2) == 2);
        pt_graph_free(derived);
        CHECK(releases == 1);
        return;
    }
}

static bool avoids_node_one(const void *context, pt_node tail, pt_arc arc) {
    (void)context, (void)arc;
    return tail != 1;
}

int main(void) {
    const pt_edge_list edges = {3,    4, PT_INT32, TAILS, HEADS, PT_INT64, (int64_t[]){1, 1, -1, 9},
                                false};
    pt_graph *base, *part;
    CHECK(pt_graph_new(&edges, NULL, &base, NULL) == PT_OK);
    closed_edges_keep_the_structure(base);
    /* By arc, the edges are 1, 3, 2 and 0. */
    static const pt_value FRACTIONS[] = {{.real = 0.5}, {.real = 9}, {.real = -1}, {.real = 1}};
    static const pt_value WHOLE[] = {{.real = 2}, {.real = 9}, {.real = -1}, {.real = 1}};
    static const pt_value CLOSED[] = {{.real = INFINITY}, {.real = 9.5}, {.real = -1}, {.real = 1}};
    borrow(base, FRACTIONS, true, -0.5);
    borrow(base, WHOLE, false, 1);
    borrow(base, CLOSED, false, 9.5);
    pt_watch watch = pt_watch_start(NULL);
    CHECK(pt_subgraph(base, avoids_node_one, NULL, true, &watch, &part) == PT_OK);
    CHECK(distance(part, 2, 0) == 9 && distance(part, 1, 2) == 2);
    pt_graph_free(part), pt_graph_free(base);
    CHECK(live_blocks == 0 && num_strikes > 6);
    return 0;
}
