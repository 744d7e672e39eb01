/* Fuzzes all pairs of a dense graph. Three bytes of settings come first, then each edge's tail,
 * head and weight. */
#include "dense/matrices.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < 3) {
        return 0;
    }
    const unsigned flags = data[2] & (UNDIRECTED | ACYCLIC | ZERO_TOLERANCE);
    problem p =
        problem_new(1 + data[0] % 70, (int32_t)(size / 3 - 1), data[1] % NUM_WEIGHT_KINDS, flags);
    for (int32_t e = 0; e < p.num_edges; e++) {
        data += 3;
        problem_set_edge(&p, e, data[0], data[1], data[2]);
    }
    check_matrices(&p, p.num_edges % 2 == 0);
    problem_free(&p);
    return 0;
}
