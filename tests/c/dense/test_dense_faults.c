/* Fails each allocation, and interrupts at each poll, of pt_floyd_warshall. */
#include "dense/matrices.h"
#include "faults.h"

static void strike_every_turn(pt_status kind, weight_kind weights, int32_t n, int32_t workers) {
    uint64_t random = 0;
    problem p = problem_random(&random, n, 6 * n, weights, 0, 0);
    p.options.stop = STOP;
    pt_graph *graph = problem_graph(&p);
    pt_matrix expected = matrix_new(&p, true), matrix = matrix_new(&p, true);
    CHECK(pt_floyd_warshall(graph, &p.options, &expected, NULL) == PT_OK && expected.filled);
    matrix.workers = workers;
    fault = kind;
    num_strikes = 0;
    do {
        struck = false;
        countdown = ++num_strikes;
        pt_result *failure;
        const pt_status status = pt_floyd_warshall(graph, &p.options, &matrix, &failure);
        CHECK(failed(status, failure) ? !matrix.filled
                                      : matrices_are_equal(&p, &matrix, &expected));
    } while (struck);
    countdown = 0;
    CHECK(num_strikes > 4);
    matrix_free(&expected);
    matrix_free(&matrix);
    pt_graph_free(graph);
    problem_free(&p);
    CHECK(live_blocks == 0);
}

int main(void) {
    strike_every_turn(PT_NO_MEMORY, SHIFTED_INTEGERS, 256, 2);
    strike_every_turn(PT_NO_MEMORY, EIGHTHS, 70, 1);
#if defined(WRAPS_CLOCK)
    strike_every_turn(PT_INTERRUPTED, SHIFTED_INTEGERS, 256, 2);
    strike_every_turn(PT_INTERRUPTED, EIGHTHS, 200, 1);
#endif
    return 0;
}
