/* Sums of any doubles without round-off: the widest fixed-point format. */
#ifndef PT_EXACT_SUM_H
#define PT_EXACT_SUM_H

#include "base/arith/fixed_point.h"

#define PT_WIDEST_FORMAT ((pt_fixed_format){-2148, 1024})

/* Start from all zeros. */
typedef struct pt_exact_sum {
    uint64_t words[PT_MOST_WORDS];
} pt_exact_sum;

/* `term` is finite. */
static inline void pt_exact_sum_add(pt_exact_sum *sum, double term) {
    pt_fixed_add(PT_WIDEST_FORMAT, sum->words, term, 0);
}

/* The sum times 2^-exponent, correctly rounded. The exponent is returned apart because the sum may
 * be out of a double's range. */
static inline double pt_exact_sum_value(const pt_exact_sum *sum, int *exponent) {
    return pt_fixed_value(PT_WIDEST_FORMAT, sum->words, exponent);
}

#endif
