/* Fails each allocation of the searches for the best cycles, and interrupts them. */
#include "cycles/best_cycles.h"
#include "faults.h"

/* Says whether the searches came as far as the fault that is due at that turn. */
static bool strike(const problem *p, unsigned variant, long turn) {
    pt_graph *graph = problem_graph(p);
    const pt_cycle_options options = {4,   variant & 1 ? -1 : 5, variant & 2 ? 0 : -1, 1e-12, 0,
                                      STOP};
    countdown = turn;
    if (!failed(check_lightest(p, graph, options, false), NULL)) {
        failed(check_best_mean(p, graph, variant & 1, variant, STOP), NULL);
    }
    const bool reached = struck;
    num_strikes += struck;
    countdown = 0;
    struck = false;
    pt_graph_free(graph);
    CHECK(live_blocks == 0);
    return reached;
}

static void strike_everywhere(pt_status kind, int32_t num_nodes, unsigned num_problems) {
    const weight_kind kinds[] = {SIGNED_INTEGERS, HUGE_INTEGERS, TENTHS};
    uint64_t random = 0;
    fault = kind;
    num_strikes = 0;
    for (unsigned variant = 0; variant < num_problems; variant++) {
        problem p = problem_random(&random, num_nodes, 4 * num_nodes, kinds[variant % 3], 0, 4);
        /* Polls are many and repeat themselves, so the later ones are sampled. */
        for (long turn = 1; strike(&p, variant, turn);) {
            turn += kind == PT_NO_MEMORY ? 1 : 1 + turn / 2;
        }
        problem_free(&p);
    }
    CHECK(num_strikes > 5 * (long)num_problems);
}

int main(void) {
    strike_everywhere(PT_NO_MEMORY, 20, 12);
#if defined(WRAPS_CLOCK)
    strike_everywhere(PT_INTERRUPTED, 9000, 3);
#endif
    return 0;
}
