/* Fuzzes minimum-cost flow against its proofs. Four bytes of settings come first, then each edge's
 * tail, head and weight. */
#include "flows/flow_checks.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < 4) {
        return 0;
    }
    const int32_t num_edges = (int32_t)((size - 4) / 3);
    problem p = problem_new(1 + data[0] % 24, num_edges, data[1] % NUM_WEIGHT_KINDS, 0);
    for (int32_t e = 0; e < num_edges; e++) {
        const uint8_t *edge = data + 4 + 3 * e;
        problem_set_edge(&p, e, edge[0], edge[1], edge[2]);
    }
    pt_graph *graph = problem_graph(&p);
    check_flows(&p, graph, data[2], data[3], (pt_stop){0});
    pt_graph_free(graph);
    problem_free(&p);
    return 0;
}
