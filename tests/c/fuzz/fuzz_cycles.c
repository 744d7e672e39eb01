/* Fuzzes the searches for the best cycles: the list against plain enumeration, and the mean against
 * its proof. Six bytes of settings come first, then each edge's tail, head and weight. */
#include "check.h"
#include "cycles/best_cycles.h"
#include "fuzz.h"

/* Parallel edges multiply the cycles that there are to enumerate. */
#define MOST_EDGES 20

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < 6 || size > 6 + 3 * MOST_EDGES) {
        return 0;
    }
    const int32_t num_nodes = 1 + data[0] % 12, num_edges = (int32_t)((size - 6) / 3);
    problem p = problem_new(num_nodes, num_edges, data[1] % NUM_WEIGHT_KINDS, data[2] & UNDIRECTED);
    for (int32_t e = 0; e < num_edges; e++) {
        const uint8_t *edge = data + 6 + 3 * e;
        problem_set_edge(&p, e, edge[0], edge[1], edge[2]);
    }
    const double tolerances[] = {0, 1e-12, 1e-3, 0.9};
    const pt_cycle_options options = {.max_edges = 1 + data[3] % 8,
                                      .count = data[3] / 8 - 1,
                                      .through = data[4] % (num_nodes + 1) - 1,
                                      .tolerance = tolerances[data[2] / 4 % COUNT(tolerances)]};
    pt_graph *graph = problem_graph(&p);
    CHECK(check_lightest(&p, graph, options, true) == PT_OK);
    CHECK(check_best_mean(&p, graph, data[2] & 2, data[5], options.stop) == PT_OK);
    pt_graph_free(graph);
    problem_free(&p);
    return 0;
}
