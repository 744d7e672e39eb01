/* Derived graphs are right, and each failed allocation or interruption leaves nothing behind. */
#include "faults.h"
#include "graphs/derived.h"
#include "potentia.h"

typedef pt_status (*job)(const problem *p, const pt_graph *graph);

/* Strikes at each turn until the job gets through. The graph is new each time, index and all. */
static void strike(job run, problem p, pt_status kind) {
    p.options.stop = STOP;
    fault = kind;
    struck = true;
    for (long turn = 1; struck; turn += kind == PT_NO_MEMORY ? 1 : 1 + turn / 4) {
        countdown = 0;
        pt_graph *graph = problem_graph(&p);
        countdown = turn;
        struck = false;
        const pt_status status = run(&p, graph);
        num_strikes += failed(status, NULL);
        CHECK(status == PT_OK || status == kind);
        pt_graph_free(graph);
        CHECK(live_blocks == 0);
    }
    problem_free(&p);
}

/* The loss of a tolerated cycle falls on an edge that is far too small to excuse it. */
static problem drifting_cycle(void) {
    problem p = problem_new(3, 3, TENTHS, FROM_EVERY_NODE);
    const double weights[] = {-1e6 - 0.5, 1e6 + 0.5 - 1e-7, 1e-9};
    for (int32_t e = 0; e < 3; e++) {
        problem_set_edge(&p, e, (uint32_t)e, (uint32_t)(e + 1) % 3, 1);
        p.weights[e].real = weights[e];
    }
    return p;
}

static pt_status walk_beyond_the_range(const problem *p, const pt_graph *graph) {
    pt_walks walks = {.max_edges = 6};
    pt_result *result;
    const pt_status status = pt_solve_walks(graph, &p->options, &walks, &result);
    pt_result_free(result);
    return status == PT_OVERFLOW ? PT_OK : status;
}

static void test_bad_arguments(void) {
    problem p = drifting_cycle();
    countdown = 0;
    pt_graph *graph = problem_graph(&p), *made;
    const int64_t ids[] = {3, -1, 1};
    const double values[] = {0, NAN, 0};
    int32_t end;
    double weight;
    int64_t bad_edge;
    for (int i = 0; i < 2; i++) {
        CHECK(pt_graph_edges_at(graph, ids + i, 1, NULL, &end, &end, &weight) == PT_BAD_ARGUMENT);
        CHECK(pt_graph_with_some_weights(graph, ids + i, 1, PT_FLOAT64, values, NULL, &made,
                                         NULL) == PT_BAD_ARGUMENT);
    }
    CHECK(pt_graph_with_some_weights(graph, ids + 2, 1, PT_FLOAT64, values + 1, NULL, &made,
                                     &bad_edge) == PT_BAD_WEIGHT);
    CHECK(bad_edge == 1 && made == NULL);
    const pt_potentials potentials = {PT_FLOAT64, values, 0};
    CHECK(pt_graph_reduced(graph, &potentials, NULL, &made, NULL) == PT_BAD_ARGUMENT);
    pt_graph_free(graph);
    problem_free(&p);
    CHECK(live_blocks == 0);
}

int main(void) {
    const unsigned flags[] = {0, UNDIRECTED, FROM_EVERY_NODE, FLOAT_STARTS | THREE_SOURCES};
    uint64_t random = 0;
    for (unsigned turn = 0; turn < 2 * COUNT(flags) * NUM_WEIGHT_KINDS; turn++) {
        const unsigned variant = turn / NUM_WEIGHT_KINDS;
        strike(check_derived_graphs,
               problem_random(&random, 30, 70, turn % NUM_WEIGHT_KINDS,
                              flags[variant % COUNT(flags)], 4 * (variant / COUNT(flags))),
               PT_NO_MEMORY);
        strike(walk_beyond_the_range, problem_random(&random, 9, 14, HUGE_INTEGERS, 0, 0),
               PT_NO_MEMORY);
    }
    strike(check_derived_graphs, drifting_cycle(), PT_NO_MEMORY);
    CHECK(num_strikes > 1000);
#if defined(WRAPS_CLOCK)
    num_strikes = 0;
    strike(check_derived_graphs, problem_random(&random, 9000, 70000, TENTHS, 0, 0),
           PT_INTERRUPTED);
    CHECK(num_strikes > 10);
#endif
    test_bad_arguments();
    return 0;
}
