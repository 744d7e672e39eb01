/* The one rule by which a cycle of floats is negative. It looks at that cycle alone. */
#ifndef PT_VERDICT_H
#define PT_VERDICT_H

#include "base/platform.h"

#include <math.h>
#include <stddef.h>

/* Whether `value` converts to an integer and back, as all integers nearer to zero do. */
PT_INLINE bool pt_is_whole(double value) {
    return fabs(value) <= 9007199254740992.0 && (double)(int64_t)value == value;
}

/* Whether sum(w) < -tolerance * sum(|w|) in exact arithmetic. If every weight is whole there is no
 * round-off to forgive, and the tolerance counts as zero. */
bool pt_cycle_is_negative(const double *weights, size_t length, double tolerance);

#endif
