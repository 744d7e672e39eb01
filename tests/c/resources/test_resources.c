/* Paths within limits on small random graphs, against every simple path. */
#include "check.h"
#include "resources/limit_checks.h"

int main(void) {
    uint64_t random = 0;
    long num_feasible = 0;
    for (unsigned turn = 0; turn < 20000; turn++) {
        const int32_t n = 1 + (int32_t)random_below(&random, 10);
        const bool undirected = random_below(&random, 5) == 0;
        const int32_t m = (int32_t)random_below(&random, (undirected ? 2u : 5u) * (uint32_t)n);
        problem p =
            problem_random(&random, n, m, turn % NUM_WEIGHT_KINDS, undirected ? UNDIRECTED : 0, 3);
        pt_graph *graph = problem_graph(&p);
        int64_t count;
        check_constrained(&p, graph, random, true, (pt_stop){0}, &count);
        num_feasible += count > 0;
        pt_graph_free(graph);
        problem_free(&p);
    }
    CHECK(num_feasible > 5000);
    return 0;
}
