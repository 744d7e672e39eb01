/* Any number of threads gives the matrix that one does. */
#include "check.h"
#include "dense/matrices.h"

int main(void) {
    const weight_kind kinds[] = {SHIFTED_INTEGERS, EIGHTHS};
    uint64_t random = 0;
    for (unsigned turn = 0; turn < 2 * COUNT(kinds); turn++) {
        problem p = problem_random(&random, turn == 0 ? 387 : 259, 3000, kinds[turn / 2], 0, 0);
        pt_graph *graph = problem_graph(&p);
        pt_matrix alone = matrix_new(&p, turn % 2), together = matrix_new(&p, turn % 2);
        together.workers = 3;
        CHECK(pt_floyd_warshall(graph, &p.options, &alone, NULL) == PT_OK && alone.filled);
        CHECK(pt_floyd_warshall(graph, &p.options, &together, NULL) == PT_OK);
        CHECK(matrices_are_equal(&p, &alone, &together) && together.progress == p.num_nodes);
        matrix_free(&alone);
        matrix_free(&together);
        pt_graph_free(graph);
        problem_free(&p);
    }
    return 0;
}
