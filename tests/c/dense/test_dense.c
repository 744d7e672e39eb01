/* All pairs of a dense graph, at sizes on both sides of a tile, a strip and a block. */
#include "check.h"
#include "dense/matrices.h"

static void test_random_graphs(void) {
    const int32_t sizes[] = {1, 2, 3, 4, 5, 8, 9, 15, 16, 17, 63, 64, 65, 70, 131};
    const unsigned flags[] = {0, ACYCLIC, UNDIRECTED, ZERO_TOLERANCE};
    uint64_t random = 0;
    for (unsigned turn = 0; turn < COUNT(sizes) * COUNT(flags) * NUM_WEIGHT_KINDS; turn++) {
        const weight_kind kind = (weight_kind)(turn % NUM_WEIGHT_KINDS);
        const int32_t n = sizes[turn / NUM_WEIGHT_KINDS % COUNT(sizes)];
        const int32_t degree = 1 + (int32_t)random_below(&random, turn % 3 == 0 ? 2 : 12);
        problem p = problem_random(&random, n, n * degree, kind,
                                   flags[turn / NUM_WEIGHT_KINDS / COUNT(sizes)], 0);
        const bool is_plain = kind == SHIFTED_INTEGERS || kind == PLAIN_INTEGERS ||
                              kind == WHOLE_FLOATS || kind == EIGHTHS;
        CHECK(check_matrices(&p, false) || !is_plain);
        CHECK(check_matrices(&p, true) || !is_plain);
        problem_free(&p);
    }
}

/* A path of `n` nodes, whose edges all weigh the same. */
static bool fills_a_path(int32_t n, int64_t weight) {
    problem p = problem_new(n, n - 1, PLAIN_INTEGERS, 0);
    for (int32_t e = 0; e < n - 1; e++) {
        problem_set_edge(&p, e, (uint32_t)e, (uint32_t)e + 1, 0);
        p.weights[e].integer = weight;
    }
    const bool filled = check_matrices(&p, true);
    problem_free(&p);
    return filled;
}

static void test_the_limits_of_each_lane(void) {
    for (int64_t near = -2; near <= 2; near++) {
        for (int32_t edges = 1; edges <= 9; edges++) {
            CHECK(fills_a_path(1 + edges, PT_NARROW_NONE / edges + near));
            CHECK(fills_a_path(2 + edges, PT_NARROW_NONE / edges + near));
        }
        CHECK(fills_a_path(5, ((int64_t)1 << 51) + near) == (near < 0));
    }
    CHECK(fills_a_path(5, -((int64_t)1 << 59) - 1));
    CHECK(!fills_a_path(5, INT64_MIN / 2));
}

/* Every cycle is zero but for round-off, which the textbook loop would multiply at each pivot. */
static void test_cycles_of_round_off(void) {
    const int32_t n = 90;
    problem p = problem_new(n, n * n, TENTHS, 0);
    for (int32_t e = 0; e < n * n; e++) {
        problem_set_edge(&p, e, (uint32_t)(e / n), (uint32_t)(e % n), 1);
    }
    CHECK(check_matrices(&p, false));
    p.options.tolerance = 0.01;
    p.weights[1].real -= 0.001;
    CHECK(!check_matrices(&p, false));
    problem_free(&p);
}

static void test_bad_arguments_and_no_nodes(void) {
    const pt_edge_list none = {.node_type = PT_INT32, .weight_type = PT_INT64};
    pt_graph *graph;
    CHECK(pt_graph_new(&none, NULL, &graph, NULL) == PT_OK);
    pt_options options = pt_default_options();
    pt_matrix matrix = {0};
    CHECK(pt_floyd_warshall(graph, &options, &matrix, NULL) == PT_OK && matrix.filled);
    matrix.workers = -1;
    CHECK(pt_floyd_warshall(graph, &options, &matrix, NULL) == PT_BAD_ARGUMENT && !matrix.filled);
    matrix.workers = 0;
    options.tolerance = 1;
    CHECK(pt_floyd_warshall(graph, &options, &matrix, NULL) == PT_BAD_ARGUMENT);
    pt_graph_free(graph);
}

int main(void) {
    printf("instruction sets up to number %d\n", (int)pt_best_instruction_set());
    test_random_graphs();
    test_the_limits_of_each_lane();
    test_cycles_of_round_off();
    test_bad_arguments_and_no_nodes();
    return 0;
}
