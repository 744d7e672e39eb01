/* The route queries on random graphs of every kind of weight, and their bad arguments. */
#include "check.h"
#include "routes/route_checks.h"

static void check_and_free(problem p, uint64_t seed, int num_queries) {
    pt_graph *graph = problem_graph(&p);
    route_case c = {.p = &p, .graph = graph, .random = seed};
    check_routes(&c, num_queries);
    CHECK(c.num_repeats == 0);
    pt_graph_free(graph);
    problem_free(&p);
}

/* A ring, one-way in a few places, with a few chords. */
static problem long_roads(uint64_t *random, weight_kind kind) {
    const uint32_t size = 400;
    problem p = problem_new((int32_t)size, 2 * (int32_t)size, kind, 0);
    for (uint32_t e = 0; e < 2 * size; e++) {
        const bool is_chord = e % 2 == 1 && random_below(random, 40) == 0;
        const uint32_t v = e / 2, next = is_chord ? random_below(random, size) : v + 1;
        const uint8_t byte = (uint8_t)(1 + random_below(random, 4));
        problem_set_edge(&p, (int32_t)e, e % 2 ? next : v, e % 2 ? v : next, byte);
    }
    return p;
}

static void test_random_graphs(void) {
    const unsigned flags[] = {0, 0, ACYCLIC, UNDIRECTED, ZERO_TOLERANCE};
    uint64_t random = 0;
    for (unsigned turn = 0; turn < 2000; turn++) {
        const uint32_t size = 1 + random_below(&random, turn % 7 == 0 ? 300 : 14);
        const uint32_t num_edges = random_below(&random, 4 * size);
        check_and_free(problem_random(&random, (int32_t)size, (int32_t)num_edges,
                                      turn % NUM_WEIGHT_KINDS, flags[turn % COUNT(flags)],
                                      turn % 3 / 2),
                       turn, 30);
    }
    for (unsigned kind = 0; kind < NUM_WEIGHT_KINDS; kind++) {
        check_and_free(problem_grid(&random, 30, kind), kind, 200);
        check_and_free(long_roads(&random, kind), kind, 30);
        check_and_free(problem_random(&random, 2000, 8000, kind, 0, 0), kind, 100);
    }
}

static void test_bad_arguments(void) {
    problem p = problem_new(3, 1, SIGNED_INTEGERS, 0);
    problem_set_edge(&p, 0, 0, 1, 0);
    pt_graph *graph = problem_graph(&p);
    pt_simple_paths *paths;
    CHECK(pt_simple_paths_new(graph, 0, 3, &p.options, &paths, NULL) == PT_BAD_NODE && !paths);
    CHECK(pt_simple_paths_new(graph, -1, 0, &p.options, &paths, NULL) == PT_BAD_NODE);

    pt_finder *from_zero;
    pt_range *range;
    pt_index *index;
    CHECK(pt_finder_new(graph, &p.options, &from_zero, NULL) == PT_OK);
    CHECK(pt_index_new(from_zero, NULL, NULL, &index) == PT_BAD_ARGUMENT && !index);
    CHECK(pt_range_new(from_zero, NULL, &range) == PT_OK);
    const double one = 1, bad_charges[] = {-1, 2, NAN, INFINITY};
    pt_battery battery = {PT_FLOAT64, &one, &one};
    pt_reached reached;
    pt_route route;
    CHECK(pt_range_charges(range, 0, &battery, NULL, &reached) == PT_OK && reached.count == 2);
    CHECK(pt_range_charges(range, 2, &battery, NULL, &reached) == PT_BAD_ARGUMENT);
    CHECK(pt_range_charges(range, 3, &battery, NULL, &reached) == PT_BAD_NODE);
    CHECK(pt_range_route(range, 0, -1, &battery, NULL, &route, &reached) == PT_BAD_NODE);
    CHECK(pt_range_within(range, 0, PT_INT32, &one, NULL, &reached) == PT_BAD_ARGUMENT);
    for (size_t i = 0; i < COUNT(bad_charges); i++) {
        battery.charge = &bad_charges[i];
        CHECK(pt_range_charges(range, 0, &battery, NULL, &reached) == PT_BAD_ARGUMENT);
    }
    pt_range_free(range);
    pt_finder_free(from_zero);
    pt_graph_free(graph);
    problem_free(&p);
}

int main(void) {
    test_random_graphs();
    test_bad_arguments();
    return 0;
}
