/* Batches of every kind of weight, and then with failed allocations and interruptions. */
#include "batch/batch_checks.h"
#include "faults.h"

/* Strikes at allocations or polls that grow further apart, or with `turn` zero never. */
static void check_and_free(problem p, int num_scenarios, long turn) {
    countdown = 0;
    pt_graph *graph = problem_graph(&p);
    do {
        route_case c = {.p = &p, .graph = graph, .stop = STOP, .random = (uint64_t)p.num_edges};
        countdown = turn;
        struck = false;
        check_batch(&c, num_scenarios);
        num_strikes += c.num_repeats;
        turn += 1 + turn / (fault == PT_NO_MEMORY ? 64 : 2);
    } while (struck);
    pt_graph_free(graph);
    problem_free(&p);
    CHECK(live_blocks == 0);
}

static void test_bad_arguments(void) {
    problem p = problem_new(2, 1, EIGHTHS, 0);
    problem_set_edge(&p, 0, 0, 1, 1);
    pt_graph *graph = problem_graph(&p);
    double weights[20] = {[18] = NAN}, distances[40];
    pt_scenarios scenarios = {weights, 20, 8, 8, PT_FLOAT64, .distances = distances};
    pt_batch *batch;
    CHECK(pt_batch_new(graph, &(pt_batch_options){.source = 2}, &scenarios, &batch) == PT_BAD_NODE);
    CHECK(pt_batch_new(graph, &(pt_batch_options){.as_integers = true}, &scenarios, &batch) ==
              PT_BAD_ARGUMENT &&
          !batch);
    CHECK(pt_batch_new(graph, &(pt_batch_options){0}, &scenarios, &batch) == PT_OK);
    CHECK(pt_batch_solve(batch, &scenarios, NULL) == PT_BAD_WEIGHT);
    CHECK(scenarios.bad_scenario == 18 && scenarios.bad_edge == 0);
    pt_batch_free(batch);
    pt_graph_free(graph);
    problem_free(&p);
}

int main(void) {
    const unsigned flags[] = {0, 0, ACYCLIC, UNDIRECTED, ZERO_TOLERANCE};
    uint64_t random = 0;
    fault = PT_NO_MEMORY;
    test_bad_arguments();
    for (unsigned turn = 0; turn < 1500; turn++) {
        const uint32_t size = 1 + random_below(&random, turn % 7 == 0 ? 120 : 14);
        const uint32_t num_edges = random_below(&random, 4 * size);
        check_and_free(problem_random(&random, (int32_t)size, (int32_t)num_edges,
                                      turn % NUM_WEIGHT_KINDS, flags[turn % COUNT(flags)],
                                      turn % 3 / 2),
                       (int)random_below(&random, 50), 0);
    }
    for (unsigned kind = 0; kind < NUM_WEIGHT_KINDS; kind++) {
        check_and_free(problem_grid(&random, 20, kind), 21, 0);
        check_and_free(problem_grid(&random, 4, kind), 17, 1);
    }
    printf("%ld scenarios in lanes, %ld allocations failed\n", (long)num_answered_by_lanes,
           num_strikes);
    CHECK(num_answered_by_lanes > 10000 && num_strikes > 300);
#if defined(WRAPS_CLOCK)
    fault = PT_INTERRUPTED;
    num_strikes = 0;
    check_and_free(problem_grid(&random, 40, EIGHTHS), 17, 1);
    CHECK(num_strikes > 3);
#endif
    return 0;
}
