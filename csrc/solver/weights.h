/* The weight contract: all that a kernel knows of its weight type. PT_FLOAT chooses the type. */
#ifndef PT_WEIGHTS_H
#define PT_WEIGHTS_H

#include "base/arith/rounding.h"
#include "heaps/heap.h"

#include <float.h>

#if PT_FLOAT

typedef double weight_t;

#define UNREACHED ((double)INFINITY)
#define MINUS_INFINITY (-(double)INFINITY)
#define LOWEST_DISTANCE (-DBL_MAX)
/* Sums below this in magnitude cannot overflow. */
#define SAFE_MAGNITUDE (DBL_MAX / 4)

PT_INLINE weight_t weight_of(pt_value value) {
    return value.real;
}

PT_INLINE weight_t add(weight_t a, weight_t b) {
    return a + b;
}

/* A heap key that sorts as a - b does. */
PT_INLINE int64_t key_of_difference(weight_t a, weight_t b) {
    return pt_heap_key_of_double(a - b);
}

PT_INLINE int64_t key_of(weight_t distance) {
    return pt_heap_key_of_double(distance);
}

PT_INLINE bool underflows(weight_t distance, weight_t weight) {
    return distance + weight < LOWEST_DISTANCE;
}

/* No less than distance + weight + slack * |weight|, and monotone in the distance. */
PT_INLINE double add_with_slack(double distance, double weight, double slack) {
    if (slack > 0 && weight != 0) {
        const double margin = slack * fabs(weight);
        weight = pt_add_rounding_up(weight, margin < DBL_MIN ? nextafter(margin, 1) : margin);
    }
    return pt_add_rounding_up(distance, weight);
}

#else

typedef int64_t weight_t;

#define UNREACHED PT_INT_UNREACHED
#define MINUS_INFINITY PT_INT_MINUS_INFINITY
#define LOWEST_DISTANCE (INT64_MIN + 1)
#define SAFE_MAGNITUDE 9.2e18

PT_INLINE weight_t weight_of(pt_value value) {
    return value.integer;
}

/* Wraps. A scan rules out wrapping down before it starts, and a sum that wrapped up is refused
 * before it becomes a distance. */
PT_INLINE weight_t add(weight_t a, weight_t b) {
    return (weight_t)((uint64_t)a + (uint64_t)b);
}

PT_INLINE bool underflows(weight_t distance, weight_t weight) {
    return weight < 0 && distance < LOWEST_DISTANCE - weight;
}

/* A heap key that sorts as a - b does, where a <= b or b is zero. Saturates. */
PT_INLINE int64_t key_of_difference(weight_t a, weight_t b) {
    return b > 0 && a < INT64_MIN + b ? INT64_MIN : a - b;
}

PT_INLINE int64_t key_of(weight_t distance) {
    return distance;
}

#endif

PT_INLINE bool is_finite_distance(weight_t distance) {
    return distance != UNREACHED && distance != MINUS_INFINITY;
}

PT_INLINE weight_t start_of(const pt_options *options, uint32_t index) {
    if (options->starts == NULL) {
        return 0;
    }
    return options->start_type == PT_INT64 ? (weight_t)((const int64_t *)options->starts)[index]
                                           : (weight_t)((const double *)options->starts)[index];
}

#endif
