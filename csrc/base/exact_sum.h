/* Sums of doubles without round-off, for judging whether a cycle is really negative. */
#ifndef PT_EXACT_SUM_H
#define PT_EXACT_SUM_H

#include <stdint.h>

/* A fixed-point number wide enough for 2^31 doubles and as many products. Start from all zeros. */
typedef struct pt_exact_sum {
    int64_t digits[102]; /* base 2^32, the lowest worth 2^-2148; carries are put off */
} pt_exact_sum;

/* `term` is finite. */
void pt_exact_sum_add(pt_exact_sum *sum, double term);

/* Adds share * term, where 0 <= share < 1. */
void pt_exact_sum_add_product(pt_exact_sum *sum, double share, double term);

/* The sum times 2^-exponent, within a relative 2^-51; the sign is always right. The exponent is
 * returned apart because the sum may be too large for a double. */
double pt_exact_sum_value(const pt_exact_sum *sum, int *exponent);

#endif
