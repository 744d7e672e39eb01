/* Fuzzes derived graphs and the check of potentials. Three bytes of settings come first, then each
 * edge's tail, head and weight. */
#include "check.h"
#include "fuzz.h"
#include "graphs/derived.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < 3) {
        return 0;
    }
    const int32_t num_edges = (int32_t)(size / 3 - 1);
    problem p = problem_new(1 + data[0] % 40, num_edges, data[1] % NUM_WEIGHT_KINDS, data[2]);
    for (int32_t e = 0; e < num_edges; e++) {
        const uint8_t *edge = data + 3 + 3 * e;
        problem_set_edge(&p, e, edge[0], edge[1], edge[2]);
    }
    pt_graph *graph = problem_graph(&p);
    CHECK(check_derived_graphs(&p, graph) == PT_OK);
    pt_graph_free(graph);
    problem_free(&p);
    return 0;
}
