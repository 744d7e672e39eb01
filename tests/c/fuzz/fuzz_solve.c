/* Fuzzes the solvers: every method must pass the certificate, and all must agree. Four bytes of
 * settings come first, then each edge's tail, head and weight. */
#include "certificate.h"
#include "check.h"
#include "fuzz.h"
#include "queries.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < 4) {
        return 0;
    }
    const int32_t num_edges = (int32_t)((size - 4) / 3);
    problem p = problem_new(1 + data[0] % 80, num_edges, data[1] % NUM_WEIGHT_KINDS, data[2]);
    p.options.heap = (pt_heap_kind)(data[1] / NUM_WEIGHT_KINDS % 3);
    p.tuning.whole_graph = data[3] & 1;
    p.tuning.budget = data[3] / 2;
    for (int32_t e = 0; e < num_edges; e++) {
        const uint8_t *edge = data + 4 + 3 * e;
        problem_set_edge(&p, e, edge[0], edge[1], edge[2]);
    }
    pt_graph *graph = problem_graph(&p);
    compare_all_methods(&p, graph);
    CHECK(check_any_cycle(&p, graph) == PT_OK);
    CHECK(check_new_finder(&p, graph) == PT_OK);
    CHECK(check_walks(&p, graph, num_edges % 9) == PT_OK);
    pt_graph_free(graph);
    problem_free(&p);
    return 0;
}
