/* Random flow problems of every kind, by each method, against their proofs. */
#include "check.h"
#include "flows/flow_checks.h"

int main(void) {
    uint64_t random = 0;
    long outcomes[PT_INFEASIBLE + 1] = {0};
    for (unsigned turn = 0; turn < 4000; turn++) {
        const int32_t n = 1 + (int32_t)random_below(&random, turn % 20 ? 12 : 200);
        const int32_t m = (int32_t)random_below(&random, 8 * (uint32_t)n);
        problem p = problem_random(&random, n, m, turn % NUM_WEIGHT_KINDS, 0, 3);
        pt_graph *graph = problem_graph(&p);
        outcomes[check_flows(&p, graph, turn, random_below(&random, 128), (pt_stop){0})]++;
        pt_graph_free(graph);
        problem_free(&p);
    }
    CHECK(outcomes[PT_OK] > 1000 && outcomes[PT_INFEASIBLE] > 100);
    CHECK(outcomes[PT_NEGATIVE_CYCLE] > 100 && outcomes[PT_OVERFLOW] > 10);
    return 0;
}
