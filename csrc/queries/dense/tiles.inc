/* The kernels of tiles.h. */
#include "base/vector/lanes.h"
#include "queries/dense/tiles.h"

/* a * 1 + b is a + b to the last bit. Some processors add and compare in the same units, and take
 * 40% less time with the sums in their multipliers. */
TARGET PT_INLINE lanes_t PT_FORM(sum)(lanes_t a, lanes_t b, lanes_t one) {
#if LANE_IS_FLOAT && (defined(PT_SET_AVX2) || defined(PT_SET_AVX512))
    EACH_PART {
        a.part[i] = V(fmadd)(a.part[i], one.part[0], b.part[i]);
    }
    return a;
#else
    (void)one;
    return lanes_add(a, b);
#endif
}

TARGET static void PT_FORM(relax)(lane_t *tile, size_t stride, const lane_t *into,
                                  const lane_t *onward, size_t depth) {
    const volatile lane_t hidden_one = 1; /* or compilers would drop it */
    const lanes_t one = lanes_splat(hidden_one);
    lanes_t best[PT_TILE_ROWS];
    UNROLLED for (size_t r = 0; r < PT_TILE_ROWS; r++) {
        best[r] = lanes_load(tile + r * stride);
    }
    for (size_t k = 0; k < depth * LANES; k += LANES) {
        const lanes_t second_legs = lanes_load(onward + k);
        UNROLLED for (size_t r = 0; r < PT_TILE_ROWS; r++) {
            best[r] = lanes_min(PT_FORM(sum)(lanes_splat(into[k + r]), second_legs, one), best[r]);
        }
    }
    UNROLLED for (size_t r = 0; r < PT_TILE_ROWS; r++) {
        lanes_store(tile + r * stride, best[r]);
    }
}

TARGET static void PT_FORM(trace)(lane_t *row, lane_t *mark, const lane_t *into,
                                  const lane_t *onward, const lane_t *marks, size_t depth) {
    lanes_t best = lanes_load(row), chosen = lanes_load(mark);
    for (size_t k = 0; k < depth * LANES; k += LANES) {
        const lanes_t offer = lanes_add(lanes_splat(into[k]), lanes_load(onward + k));
        chosen = lanes_if_less(offer, best, lanes_load(marks + k), chosen);
        best = lanes_min(offer, best);
    }
    lanes_store(row, best);
    lanes_store(mark, chosen);
}
