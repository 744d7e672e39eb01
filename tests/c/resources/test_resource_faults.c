/* Fails each allocation of the searches under limits, and interrupts them. */
#include "faults.h"
#include "resources/limit_checks.h"

static void strike_everywhere(pt_status kind, int32_t num_nodes, unsigned num_problems) {
    const weight_kind kinds[] = {SIGNED_INTEGERS, PLAIN_INTEGERS, TENTHS};
    uint64_t random = 0;
    fault = kind;
    num_strikes = 0;
    for (unsigned variant = 0; variant < num_problems; variant++) {
        problem p = problem_random(&random, num_nodes, 8 * num_nodes, kinds[variant % 3], 0, 0);
        pt_graph *graph = problem_graph(&p);
        const long blocks = live_blocks;
        bool reached = true;
        for (long turn = 1; reached; turn += kind == PT_NO_MEMORY ? 1 + turn / 60 : 1 + turn / 2) {
            int64_t count;
            countdown = turn;
            failed(check_constrained(&p, graph, random, false, STOP, &count), NULL);
            reached = struck;
            num_strikes += struck;
            countdown = 0;
            struck = false;
            CHECK(live_blocks == blocks);
        }
        pt_graph_free(graph);
        problem_free(&p);
    }
    CHECK(num_strikes > 2 * (long)num_problems);
}

int main(void) {
    strike_everywhere(PT_NO_MEMORY, 30, 18);
#if defined(WRAPS_CLOCK)
    strike_everywhere(PT_INTERRUPTED, 6000, 3);
#endif
    return 0;
}
