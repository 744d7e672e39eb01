/* Addition that ends at the infinities for integers, as it does for floats. */
#ifndef PT_SATURATING_H
#define PT_SATURATING_H

#include "solver/weights.h"

/* UNREACHED or MINUS_INFINITY if the sum is out of range. */
PT_INLINE weight_t add_saturating(weight_t a, weight_t b) {
    const weight_t sum = add(a, b);
#if !PT_FLOAT
    if (PT_UNLIKELY(((a ^ sum) & (b ^ sum)) < 0)) {
        return a < 0 ? MINUS_INFINITY : UNREACHED;
    }
#endif
    return sum;
}

#endif
