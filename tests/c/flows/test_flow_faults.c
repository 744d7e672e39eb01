/* Fails each allocation of the flow methods, and interrupts them. */
#include "faults.h"
#include "flows/flow_checks.h"

static void strike_everywhere(pt_status kind, int32_t num_nodes, unsigned num_problems) {
    const weight_kind kinds[] = {SIGNED_INTEGERS, TENTHS, WIDE_FLOATS};
    uint64_t random = 0;
    fault = kind;
    num_strikes = 0;
    for (unsigned variant = 0; variant < num_problems; variant++) {
        problem p = problem_random(&random, num_nodes, 7 * num_nodes, kinds[variant % 3], 0, 4);
        pt_graph *graph = problem_graph(&p);
        const long blocks = live_blocks;
        bool reached = true;
        for (long turn = 1; reached; turn += kind == PT_NO_MEMORY ? 1 + turn / 200 : 1 + turn) {
            countdown = turn;
            failed(check_flows(&p, graph, variant, 64 * (variant % 2) + variant % 24, STOP), NULL);
            reached = struck;
            num_strikes += struck;
            countdown = 0;
            struck = false;
            CHECK(live_blocks == blocks);
        }
        pt_graph_free(graph);
        problem_free(&p);
    }
    CHECK(num_strikes > 3 * (long)num_problems);
}

int main(void) {
    strike_everywhere(PT_NO_MEMORY, 10, 24);
#if defined(WRAPS_CLOCK)
    strike_everywhere(PT_INTERRUPTED, 1000, 2);
#endif
    return 0;
}
