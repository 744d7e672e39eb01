/* Fuzzes the k shortest paths, the range queries, batches, tables and the index, stored and damaged
 * ones too. Four bytes of settings come first, then each edge's tail, head and weight. */
#include "batch/batch_checks.h"
#include "fuzz.h"
#include "tables/table_checks.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < 4) {
        return 0;
    }
    problem p = problem_new(1 + data[0] % 40, (int32_t)((size - 4) / 3), data[1] % NUM_WEIGHT_KINDS,
                            data[2] & (UNDIRECTED | ACYCLIC | ZERO_TOLERANCE));
    for (int32_t e = 0; e < p.num_edges; e++) {
        problem_set_edge(&p, e, data[4 + 3 * e], data[5 + 3 * e], data[6 + 3 * e]);
    }
    pt_graph *graph = problem_graph(&p);
    route_case c = {.p = &p, .graph = graph, .random = data[3]};
    check_routes(&c, 12);
    check_tables(&c, data[3] % 20);
    check_batch(&c, 12 + data[3] % 12);
    pt_graph_free(graph);
    problem_free(&p);
    return 0;
}
