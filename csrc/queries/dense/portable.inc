/* The kernels of tiles.h as plain loops, which compilers turn into the vectors that every processor
 * of a family has. The includer defines NAME(stem) and lane_t. */
#include "queries/dense/tiles.h"

#include <string.h>

#define WIDTH (PT_TILE_BYTES / sizeof(lane_t))

static void NAME(relax)(lane_t *tile, size_t stride, const lane_t *into, const lane_t *onward,
                        size_t depth) {
    for (size_t r = 0; r < PT_TILE_ROWS; r++) {
        lane_t best[WIDTH];
        memcpy(best, tile + r * stride, sizeof best);
        for (size_t k = 0; k < depth * WIDTH; k += WIDTH) {
            ROLLED for (size_t c = 0; c < WIDTH; c++) {
                const lane_t offer = into[k + r] + onward[k + c];
                best[c] = offer < best[c] ? offer : best[c];
            }
        }
        memcpy(tile + r * stride, best, sizeof best);
    }
}

static void NAME(trace)(lane_t *row, lane_t *mark, const lane_t *into, const lane_t *onward,
                        const lane_t *marks, size_t depth) {
    for (size_t k = 0; k < depth * WIDTH; k += WIDTH) {
        for (size_t c = 0; c < WIDTH; c++) {
            const lane_t offer = into[k] + onward[k + c];
            if (offer < row[c]) {
                row[c] = offer;
                mark[c] = marks[k + c];
            }
        }
    }
}

#undef WIDTH
#undef NAME
#undef lane_t
