/* The best cycles of random graphs, bad arguments, and the wide arithmetic. */
#include "check.h"
#include "cycles/best_cycles.h"
#include "base/arith/wide.h"

#include <string.h>

static void test_random_graphs(void) {
    const unsigned flags[] = {0, 0, 0, UNDIRECTED, ACYCLIC};
    const double tolerances[] = {0, 1e-12, 0.3};
    uint64_t random = 0;
    for (unsigned turn = 0; turn < 4000; turn++) {
        const bool is_small = turn % 9 > 0;
        const uint32_t size = 1 + random_below(&random, is_small ? 9 : 300);
        problem p = problem_random(&random, (int32_t)size, (int32_t)random_below(&random, 4 * size),
                                   turn % NUM_WEIGHT_KINDS, flags[turn % COUNT(flags)], 3);
        pt_graph *graph = problem_graph(&p);
        pt_cycle_options options = {.tolerance = tolerances[random_below(&random, 3)]};
        options.max_edges = 1 + random_below(&random, 6);
        options.count = (int64_t)random_below(&random, 9) - 2;
        options.through = random_below(&random, 2) ? (int32_t)random_below(&random, size) : -1;
        CHECK(check_lightest(&p, graph, options, is_small) == PT_OK);
        const bool greatest = random_below(&random, 2);
        CHECK(check_best_mean(&p, graph, greatest, random_below(&random, 99), options.stop) ==
              PT_OK);
        pt_graph_free(graph);
        problem_free(&p);
    }
}

static void test_bad_arguments(void) {
    const int32_t ends[] = {0, 0};
    const int64_t weights[] = {-1, -2}, times[] = {1, -1};
    const pt_edge_list edges = {1, 2, PT_INT32, ends, ends, PT_INT64, weights, false};
    pt_graph *graph;
    CHECK(pt_graph_new(&edges, NULL, &graph, NULL) == PT_OK);
    const struct {
        pt_cycle_options options;
        pt_status status;
    } lists[] = {{{.max_edges = 0}, PT_BAD_ARGUMENT},
                 {{.max_edges = 1, .tolerance = NAN}, PT_BAD_ARGUMENT},
                 {{.max_edges = 1, .through = 1}, PT_BAD_NODE},
                 {{.max_edges = 1, .count = -1, .capacity = 1}, PT_NO_MEMORY}};
    for (size_t i = 0; i < COUNT(lists); i++) {
        pt_cycle_list *list;
        CHECK(pt_negative_cycles(graph, &lists[i].options, &list) == lists[i].status && !list);
    }
    const struct {
        pt_mean_options options;
        pt_status status;
    } means[] = {{{.times = times, .time_type = PT_INT32}, PT_BAD_ARGUMENT},
                 {{.tolerance = 1}, PT_BAD_ARGUMENT},
                 {{.times = times, .time_type = PT_INT64}, PT_BAD_WEIGHT}};
    for (size_t i = 0; i < COUNT(means); i++) {
        pt_mean_cycle *best;
        CHECK(pt_find_mean_cycle(graph, &means[i].options, &best) == means[i].status && !best);
    }
    pt_graph_free(graph);
}

static pt_wide random_wide(uint64_t *random) {
    const uint64_t words[] = {0, 1, UINT32_MAX, (uint64_t)1 << 63, UINT64_MAX, *random};
    pt_wide number;
    for (int i = 0; i < PT_WIDE_WORDS; i++) {
        number.words[i] = words[random_below(random, COUNT(words))];
    }
    return number;
}

/* Multiplication and shifts against doubling and adding, bit by bit. */
static void test_wide_arithmetic(void) {
    uint64_t random = 1;
    for (int turn = 0; turn < 2000; turn++) {
        const pt_wide a = random_wide(&random), b = random_wide(&random);
        pt_wide sum = pt_wide_of(0);
        for (unsigned bit = 64 * PT_WIDE_WORDS; bit-- > 0;) {
            const uint64_t is_set = b.words[bit / 64] >> bit % 64 & 1;
            CHECK((pt_wide_shift_down(b, bit).words[0] & 1) == is_set);
            sum = pt_wide_add(pt_wide_add(sum, sum), is_set ? a : pt_wide_of(0));
        }
        const pt_wide product = pt_wide_multiply(a, b),
                      back = pt_wide_subtract(pt_wide_add(a, b), b);
        CHECK(memcmp(&product, &sum, sizeof sum) == 0 && memcmp(&back, &a, sizeof a) == 0);
    }
}

int main(void) {
    test_wide_arithmetic();
    test_bad_arguments();
    test_random_graphs();
    return 0;
}
