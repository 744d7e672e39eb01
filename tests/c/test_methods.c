/* Every method, heap and query on seeded random problems of every kind, judged by the certificate.
 */
#include "certificate.h"
#include "check.h"
#include "queries.h"

static pt_status check_problem(problem p, uint64_t *random) {
    p.options.heap = (pt_heap_kind)random_below(random, 3);
    p.tuning.whole_graph = random_below(random, 2);
    p.tuning.budget = random_below(random, 2) ? 0 : 1 + random_below(random, 64);
    pt_graph *graph = problem_graph(&p);
    const pt_status status = compare_all_methods(&p, graph);
    CHECK(check_any_cycle(&p, graph) == PT_OK);
    CHECK(check_new_finder(&p, graph) == PT_OK);
    CHECK(check_walks(&p, graph, p.num_edges % 9) == PT_OK);
    pt_graph_free(graph);
    problem_free(&p);
    return status;
}

static void test_every_combination_of_options(weight_kind kind) {
    uint64_t random = kind;
    int seen[PT_OVERFLOW + 1] = {0};
    for (unsigned turn = 0; turn < 512; turn++) {
        const uint32_t num_nodes = 1 + random_below(&random, turn < 256 ? 6 : 40);
        const uint32_t num_edges = random_below(&random, 4 * num_nodes);
        const problem p = problem_random(&random, (int32_t)num_nodes, (int32_t)num_edges, kind,
                                         turn % 256, random_below(&random, 3));
        seen[check_problem(p, &random)]++;
    }
    CHECK(seen[PT_OK] > 50);
    CHECK(seen[PT_NEGATIVE_CYCLE] > 10 || kind == PLAIN_INTEGERS);
    CHECK(seen[PT_OVERFLOW] > 10 || kind != HUGE_INTEGERS);
}

static void test_larger_graphs(weight_kind kind) {
    const unsigned flags[] = {0, ACYCLIC, MARK_CYCLES | THREE_SOURCES, FROM_EVERY_NODE};
    uint64_t random = kind;
    for (size_t i = 0; i < COUNT(flags); i++) {
        const uint32_t num_dips = flags[i] & MARK_CYCLES ? 40 : 0;
        check_problem(problem_random(&random, 4100, 14000, kind, flags[i], num_dips), &random);
    }
}

/* One long cycle, which would overflow the stack of a recursive search. */
static void test_deep_graph(void) {
    const int32_t size = 100000;
    uint64_t random = 0;
    problem p = problem_new(size, size, SHIFTED_INTEGERS, 0);
    for (int32_t e = 0; e < size; e++) {
        problem_set_edge(&p, e, (uint32_t)e, (uint32_t)e + 1, 2);
    }
    CHECK(check_problem(p, &random) == PT_OK);
}

/* Beyond the cache, the search for a topological order takes another path. */
static void test_large_acyclic_graph(void) {
    uint64_t random = 0;
    problem p = problem_random(&random, 50000, 550000, SHIFTED_INTEGERS, ACYCLIC, 0);
    pt_graph *graph = problem_graph(&p);
    p.options.method = PT_DAG;
    CHECK(solve_and_certify(&p, graph) == PT_OK);
    pt_graph_free(graph);
    problem_free(&p);
}

int main(void) {
    for (int kind = 0; kind < NUM_WEIGHT_KINDS; kind++) {
        test_every_combination_of_options((weight_kind)kind);
    }
    test_larger_graphs(SHIFTED_INTEGERS);
    test_larger_graphs(PLAIN_INTEGERS);
    test_larger_graphs(TENTHS);
    test_deep_graph();
    test_large_acyclic_graph();
    return 0;
}
