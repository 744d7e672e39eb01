/* Signed integers of 128 bits. Callers keep them far from overflow. */
#ifndef PT_INT128_H
#define PT_INT128_H

#include "base/platform.h"

#include <math.h>

typedef struct pt_int128 {
    uint64_t low, high; /* two's complement */
} pt_int128;

#define WIDE_ZERO ((pt_int128){0, 0})

PT_INLINE pt_int128 wide_of(int64_t value) {
    return (pt_int128){(uint64_t)value, value < 0 ? UINT64_MAX : 0};
}

/* bits * 2^exponent, rounded down. */
PT_INLINE pt_int128 wide_scaled(uint64_t bits, int exponent) {
    if (exponent <= 0) {
        return (pt_int128){exponent > -64 ? bits >> -exponent : 0, 0};
    }
    return exponent < 64 ? (pt_int128){bits << exponent, bits >> (64 - exponent)}
                         : (pt_int128){0, bits << (exponent - 64)};
}

PT_INLINE pt_int128 wide_power(int exponent) {
    return wide_scaled(1, exponent);
}

PT_INLINE pt_int128 wide_add(pt_int128 a, pt_int128 b) {
    const uint64_t low = a.low + b.low;
    return (pt_int128){low, a.high + b.high + (low < a.low)};
}

PT_INLINE pt_int128 wide_subtract(pt_int128 a, pt_int128 b) {
    return (pt_int128){a.low - b.low, a.high - b.high - (a.low < b.low)};
}

PT_INLINE bool wide_is_negative(pt_int128 a) {
    return a.high >> 63;
}

PT_INLINE bool wide_less(pt_int128 a, pt_int128 b) {
    return wide_is_negative(wide_subtract(a, b));
}

PT_INLINE pt_int128 wide_min(pt_int128 a, pt_int128 b) {
    return wide_less(b, a) ? b : a;
}

PT_INLINE pt_int128 wide_negated(pt_int128 a) {
    return wide_subtract(WIDE_ZERO, a);
}

PT_INLINE pt_int128 wide_magnitude(pt_int128 a) {
    return wide_is_negative(a) ? wide_negated(a) : a;
}

/* a / 2^exponent, rounded down; false if that is no int64_t. 0 <= exponent < 128. */
PT_INLINE bool wide_to_integer(pt_int128 a, int exponent, int64_t *integer) {
    const uint64_t sign = wide_is_negative(a) ? UINT64_MAX : 0;
    if (exponent >= 64) {
        a = (pt_int128){a.high, sign};
        exponent -= 64;
    }
    if (exponent > 0) {
        const int rest = 64 - exponent;
        a = (pt_int128){a.low >> exponent | a.high << rest, a.high >> exponent | sign << rest};
    }
    *integer = (int64_t)a.low;
    return a.high == sign && (a.low ^ sign) >> 63 == 0;
}

/* a / 2^exponent, within a unit in the last place. */
PT_INLINE double wide_to_double(pt_int128 a, int exponent) {
    const pt_int128 size = wide_magnitude(a);
    const double value = ldexp(ldexp((double)size.high, 64) + (double)size.low, -exponent);
    return wide_is_negative(a) ? -value : value;
}

#endif
