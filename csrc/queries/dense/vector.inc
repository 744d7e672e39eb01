/* The kernels of tiles.h for one type of lane and one of vector. The includer defines NAME(stem),
 * TARGET, lane_t, vector_t and the operations that are undefined at the end. */
#include "queries/dense/tiles.h"

#define LANES (sizeof(vector_t) / sizeof(lane_t))
#define WIDTH (PT_TILE_BYTES / sizeof(lane_t))
#define VECTORS (WIDTH / LANES)

TARGET static void NAME(relax)(lane_t *tile, size_t stride, const lane_t *into,
                               const lane_t *onward, size_t depth) {
    const vector_t one = SPLAT((lane_t)ONE);
    vector_t best[PT_TILE_ROWS][VECTORS];
    (void)one;
    UNROLLED for (size_t r = 0; r < PT_TILE_ROWS; r++) {
        UNROLLED for (size_t v = 0; v < VECTORS; v++) {
            best[r][v] = LOAD(tile + r * stride + v * LANES);
        }
    }
    UNROLLED for (size_t k = 0; k < depth * WIDTH; k += WIDTH) {
        UNROLLED for (size_t r = 0; r < PT_TILE_ROWS; r++) {
            const vector_t first_leg = SPLAT(into[k + r]);
            UNROLLED for (size_t v = 0; v < VECTORS; v++) {
                best[r][v] = MIN(ADD(first_leg, LOAD(onward + k + v * LANES)), best[r][v]);
            }
        }
    }
    UNROLLED for (size_t r = 0; r < PT_TILE_ROWS; r++) {
        UNROLLED for (size_t v = 0; v < VECTORS; v++) {
            STORE(tile + r * stride + v * LANES, best[r][v]);
        }
    }
}

TARGET static void NAME(trace)(lane_t *row, lane_t *mark, const lane_t *into, const lane_t *onward,
                               const lane_t *marks, size_t depth) {
    const vector_t one = SPLAT((lane_t)ONE);
    vector_t best[VECTORS], chosen[VECTORS];
    (void)one;
    UNROLLED for (size_t v = 0; v < VECTORS; v++) {
        best[v] = LOAD(row + v * LANES);
        chosen[v] = LOAD(mark + v * LANES);
    }
    for (size_t k = 0; k < depth * WIDTH; k += WIDTH) {
        UNROLLED for (size_t v = 0; v < VECTORS; v++) {
            const vector_t offer = ADD(SPLAT(into[k]), LOAD(onward + k + v * LANES));
            chosen[v] = IF_LESS(offer, best[v], LOAD(marks + k + v * LANES), chosen[v]);
            best[v] = MIN(offer, best[v]);
        }
    }
    UNROLLED for (size_t v = 0; v < VECTORS; v++) {
        STORE(row + v * LANES, best[v]);
        STORE(mark + v * LANES, chosen[v]);
    }
}

#undef LANES
#undef WIDTH
#undef VECTORS
#undef NAME
#undef lane_t
#undef vector_t
#undef LOAD
#undef STORE
#undef SPLAT
#undef ADD
#undef MIN
#undef IF_LESS
