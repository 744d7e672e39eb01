/* Margins for round-off, and directed rounding without touching the processor's mode. */
#ifndef PT_ROUNDING_H
#define PT_ROUNDING_H

#include "base/platform.h"

#include <float.h>
#include <string.h>

/* Margins, as shares of a magnitude. */
#define PT_ONE_ROUNDING 0x1.01p-53 /* a little over what one operation can lose */
#define PT_FEW_ROUNDINGS 0x1p-51   /* a sum or product of a few terms, or one that is rounded up */
#define PT_ROUND_OFF 0x1p-50       /* four units in the last place: what is put down to round-off */

/* The true sum less the float sum, exactly. */
PT_INLINE double pt_rounding_error(double a, double b) {
    const double sum = a + b, b_part = sum - a;
    return (a - (sum - b_part)) + (b - b_part);
}

/* The least double that is no less than the true sum. */
PT_INLINE double pt_add_rounding_up(double a, double b) {
    double sum = a + b;
    /* An inexact sum is finite and not zero, so the next double up is one step away in its bits. */
    uint64_t bits;
    memcpy(&bits, &sum, sizeof bits);
    const uint64_t step = pt_rounding_error(a, b) > 0;
    bits += step - 2 * (step & bits >> 63); /* a branch here would be a coin toss */
    memcpy(&sum, &bits, sizeof bits);
    return sum;
}

PT_INLINE double pt_add_rounding_down(double a, double b) {
    return -pt_add_rounding_up(-a, -b);
}

#endif
