/* Arithmetic on pt_wide, modulo 2^192. A cycle's weight or time has at most 95 bits, so there is
 * room for the product of two, and for a path's sum of products of one with an edge's. */
#ifndef PT_WIDE_H
#define PT_WIDE_H

#include "base/arith/binary.h"
#include "potentia.h"

#include <math.h>

#define PT_WIDE_WORDS 3

PT_INLINE pt_wide pt_wide_of(int64_t value) {
    const uint64_t sign = value < 0 ? UINT64_MAX : 0;
    return (pt_wide){{(uint64_t)value, sign, sign}};
}

PT_INLINE bool pt_wide_is_negative(pt_wide a) {
    return a.words[2] >> 63;
}

PT_INLINE pt_wide pt_wide_add(pt_wide a, pt_wide b) {
    uint64_t carry = 0;
    for (int i = 0; i < PT_WIDE_WORDS; i++) {
        const uint64_t partial = a.words[i] + carry;
        a.words[i] = partial + b.words[i];
        carry = partial < carry || a.words[i] < partial;
    }
    return a;
}

PT_INLINE pt_wide pt_wide_negate(pt_wide a) {
    return pt_wide_add((pt_wide){{~a.words[0], ~a.words[1], ~a.words[2]}}, pt_wide_of(1));
}

PT_INLINE pt_wide pt_wide_subtract(pt_wide a, pt_wide b) {
    return pt_wide_add(a, pt_wide_negate(b));
}

static inline pt_wide pt_wide_multiply(pt_wide a, pt_wide b) {
    const uint64_t *x = a.words, *y = b.words;
    pt_wide lowest = {{0, 0, x[0] * y[2] + x[1] * y[1] + x[2] * y[0]}}, left = {{0}}, right = {{0}};
    lowest.words[0] = pt_multiply_words(x[0], y[0], &lowest.words[1]);
    left.words[1] = pt_multiply_words(x[0], y[1], &left.words[2]);
    right.words[1] = pt_multiply_words(x[1], y[0], &right.words[2]);
    return pt_wide_add(lowest, pt_wide_add(left, right));
}

/* The floor of a / 2^bits. */
static inline pt_wide pt_wide_shift_down(pt_wide a, unsigned bits) {
    const uint64_t sign = pt_wide_is_negative(a) ? UINT64_MAX : 0;
    pt_wide shifted;
    for (unsigned i = 0, from = bits / 64; i < PT_WIDE_WORDS; i++, from++) {
        const uint64_t low = from < PT_WIDE_WORDS ? a.words[from] : sign;
        const uint64_t high = from + 1 < PT_WIDE_WORDS ? a.words[from + 1] : sign;
        shifted.words[i] = low >> bits % 64 | high << 1 << (63 - bits % 64);
    }
    return shifted;
}

/* `a` fits. */
PT_INLINE int64_t pt_wide_to_integer(pt_wide a) {
    return (int64_t)a.words[0];
}

/* Within a relative 2^-51. */
static inline double pt_wide_to_real(pt_wide a) {
    const bool negative = pt_wide_is_negative(a);
    a = negative ? pt_wide_negate(a) : a;
    const double size =
        ((double)a.words[2] * 0x1p64 + (double)a.words[1]) * 0x1p64 + (double)a.words[0];
    return negative ? -size : size;
}

/* The floor of `value`, which is in [0, 2^128). */
static inline pt_wide pt_wide_of_real(double value) {
    const double high = floor(value * 0x1p-64);
    return (pt_wide){{(uint64_t)(value - high * 0x1p64), (uint64_t)high, 0}};
}

#endif
