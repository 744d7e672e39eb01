/* Failed allocations and interruptions leak nothing, and the same call then succeeds. */
#include "faults.h"
#include "tables/table_checks.h"

/* At every allocation, or at polls that grow further apart. */
static void strike_throughout(void (*check)(route_case *, int), problem p, int num_queries) {
    countdown = 0;
    pt_graph *graph = problem_graph(&p);
    for (long turn = 1;; turn += fault == PT_NO_MEMORY ? 1 : 1 + turn / 2) {
        route_case c = {.p = &p, .graph = graph, .stop = STOP};
        countdown = turn;
        struck = false;
        check(&c, num_queries);
        /* A solve can do without some of its memory. */
        CHECK(c.num_repeats == struck || (struck && c.num_repeats == 0 && fault == PT_NO_MEMORY));
        num_strikes += c.num_repeats;
        if (!struck) {
            break;
        }
    }
    pt_graph_free(graph);
    problem_free(&p);
    CHECK(live_blocks == 0);
}

int main(void) {
    uint64_t random = 0;
    fault = PT_NO_MEMORY;
    for (unsigned kind = 0; kind < NUM_WEIGHT_KINDS; kind++) {
        strike_throughout(check_routes, problem_grid(&random, 5, kind), 20);
        strike_throughout(check_routes, problem_random(&random, 30, 70, kind, ACYCLIC, 0), 8);
        if (kind == SHIFTED_INTEGERS || kind == TENTHS) {
            strike_throughout(check_tables, problem_grid(&random, 6, kind), 3);
        }
    }
    printf("%ld allocations failed\n", num_strikes);
    CHECK(num_strikes > 1000);
#if defined(WRAPS_CLOCK)
    fault = PT_INTERRUPTED;
    num_strikes = 0;
    strike_throughout(check_routes, problem_grid(&random, 50, SHIFTED_INTEGERS), 100);
    strike_throughout(check_routes, problem_grid(&random, 70, TENTHS), 4);
    strike_throughout(check_tables, problem_grid(&random, 40, SHIFTED_INTEGERS), 17);
    printf("%ld calls interrupted\n", num_strikes);
    CHECK(num_strikes > 15);
#endif
    return 0;
}
