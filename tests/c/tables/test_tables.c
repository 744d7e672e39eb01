/* Tables on random graphs of every kind of weight, and their bad arguments. */
#include "check.h"
#include "tables/table_checks.h"

static void check_and_free(problem p, uint64_t seed, int32_t num_sources) {
    pt_graph *graph = problem_graph(&p);
    route_case c = {.p = &p, .graph = graph, .random = seed};
    check_tables(&c, num_sources);
    pt_graph_free(graph);
    problem_free(&p);
}

static void test_random_graphs(void) {
    const unsigned flags[] = {0, 0, ACYCLIC, UNDIRECTED, ZERO_TOLERANCE};
    uint64_t random = 0;
    for (unsigned turn = 0; turn < 1200; turn++) {
        const uint32_t size = 1 + random_below(&random, turn % 7 == 0 ? 150 : 24);
        const uint32_t num_edges = random_below(&random, (turn % 11 == 0 ? 12 : 4) * size);
        check_and_free(problem_random(&random, (int32_t)size, (int32_t)num_edges,
                                      turn % NUM_WEIGHT_KINDS, flags[turn % COUNT(flags)],
                                      turn % 3 / 2),
                       turn, (int32_t)random_below(&random, 36));
    }
    for (unsigned kind = 0; kind < NUM_WEIGHT_KINDS; kind++) {
        check_and_free(problem_grid(&random, 24, kind), kind, 40);
        check_and_free(problem_random(&random, 900, 3600, kind, 0, 0), kind, 20);
    }
}

/* Around the widest path that 32-bit lanes hold, and beyond all lanes. */
static void test_every_width(void) {
    for (int bits = 20; bits < 57; bits += bits < 32 ? 1 : 6) {
        uint64_t random = (uint64_t)bits;
        problem p = problem_grid(&random, 9, PLAIN_INTEGERS);
        for (int32_t e = 0; e < p.num_edges; e++) {
            p.weights[e].integer += (int64_t)1 << bits;
        }
        check_and_free(p, random, 33);
    }
}

static void test_bad_arguments(void) {
    problem p = problem_new(3, 1, SIGNED_INTEGERS, 0);
    problem_set_edge(&p, 0, 0, 1, 0);
    pt_graph *graph = problem_graph(&p), *other = problem_graph(&p);
    const pt_options options = pt_default_options();
    const int32_t stranger = 3;
    pt_finder *finder, *refused;
    pt_index *index;
    pt_table *table;
    CHECK(pt_finder_new(graph, &options, &finder, NULL) == PT_OK);
    CHECK(pt_finder_with_weights(finder, other, &options, &refused, NULL) == PT_BAD_ARGUMENT &&
          !refused);
    CHECK(pt_index_new(finder, NULL, NULL, &index) == PT_OK);
    CHECK(pt_table_new(other, index, &(pt_table_options){0}, &table) == PT_BAD_ARGUMENT && !table);
    CHECK(pt_table_new(graph, index, &(pt_table_options){.targets = &stranger, .num_targets = 1},
                       &table) == PT_BAD_NODE &&
          !table);
    CHECK(pt_table_new(graph, index, &(pt_table_options){0}, &table) == PT_OK);
    pt_table_rows rows = {.sources = &stranger, .num_sources = 1};
    CHECK(pt_table_fill(table, &rows, NULL, NULL) == PT_BAD_NODE);
    CHECK(pt_table_nearest(table, &rows, -1, NULL, NULL, NULL) == PT_BAD_ARGUMENT);
    pt_table_free(table);
    pt_index_free(index);
    pt_finder_free(finder);
    pt_graph_free(graph);
    pt_graph_free(other);
    problem_free(&p);
}

int main(void) {
    test_random_graphs();
    test_every_width();
    test_bad_arguments();
    return 0;
}
