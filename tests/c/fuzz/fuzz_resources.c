/* Fuzzes the search under resource limits against every simple path. Five bytes of settings come
 * first, then each edge's tail, head and weight. */
#include "fuzz.h"
#include "resources/limit_checks.h"

/* Parallel edges multiply the paths that there are to list. */
#define MOST_EDGES 26

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < 5 || size > 5 + 3 * MOST_EDGES) {
        return 0;
    }
    const int32_t num_edges = (int32_t)((size - 5) / 3);
    problem p =
        problem_new(1 + data[0] % 10, num_edges, data[1] % NUM_WEIGHT_KINDS, data[2] & UNDIRECTED);
    for (int32_t e = 0; e < num_edges; e++) {
        const uint8_t *edge = data + 5 + 3 * e;
        problem_set_edge(&p, e, edge[0], edge[1], edge[2]);
    }
    pt_graph *graph = problem_graph(&p);
    int64_t count;
    check_constrained(&p, graph, (uint64_t)data[3] << 8 | data[4], true, (pt_stop){0}, &count);
    pt_graph_free(graph);
    problem_free(&p);
    return 0;
}
