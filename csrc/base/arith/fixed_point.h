/* Two's complement numbers of many words, the lowest first, that hold sums of doubles exactly. */
#ifndef PT_FIXED_POINT_H
#define PT_FIXED_POINT_H

#include "base/arith/binary.h"

/* Enough for any double times any share below one, 2^32 times over. */
#define PT_MOST_WORDS 52

/* Start from pt_no_digits(), and widen it to every term. */
typedef struct pt_fixed_format {
    int lowest, highest; /* exponents of two */
} pt_fixed_format;

PT_INLINE pt_fixed_format pt_no_digits(void) {
    return (pt_fixed_format){0, 0};
}

/* Makes room for `value`, and for its product with `share`. */
PT_INLINE void pt_fixed_widen(pt_fixed_format *format, double value, double share) {
    if (value != 0) {
        const int exponent = pt_binary_of(value).exponent;
        const int lowest = exponent + (share > 0 ? pt_binary_of(share).exponent : 0);
        format->lowest = lowest < format->lowest ? lowest : format->lowest;
        format->highest = exponent + 53 > format->highest ? exponent + 53 : format->highest;
    }
}

/* For sums of up to 2^33 terms. */
PT_INLINE size_t pt_fixed_words(pt_fixed_format format) {
    return (size_t)(format.highest - format.lowest + 34) / 64 + 1;
}

/* Adds or subtracts bits * 2^exponent. */
PT_INLINE void pt_fixed_add_bits(pt_fixed_format format, uint64_t *number, bool subtract,
                                 uint64_t bits, int exponent) {
    if (bits == 0) {
        return;
    }
    const size_t position = (size_t)(exponent - format.lowest), words = pt_fixed_words(format);
    uint64_t term = bits << position % 64, next = bits >> 1 >> (63 - position % 64);
    for (size_t i = position / 64; i < words && (term | next) != 0; i++) {
        const uint64_t old = number[i];
        number[i] = subtract ? old - term : old + term;
        term = next + (subtract ? old < term : number[i] < term);
        next = 0;
    }
}

/* Adds value + share * |value|. */
PT_INLINE void pt_fixed_add(pt_fixed_format format, uint64_t *number, double value, double share) {
    const pt_binary a = pt_binary_of(value), b = pt_binary_of(share);
    uint64_t high;
    const uint64_t low = pt_multiply_words(a.mantissa, b.mantissa, &high);
    pt_fixed_add_bits(format, number, value < 0, a.mantissa, a.exponent);
    pt_fixed_add_bits(format, number, false, low, a.exponent + b.exponent);
    pt_fixed_add_bits(format, number, false, high, a.exponent + b.exponent + 64);
}

PT_INLINE bool pt_fixed_is_negative(pt_fixed_format format, const uint64_t *number) {
    return number[pt_fixed_words(format) - 1] >> 63;
}

/* The number times 2^-exponent, correctly rounded. */
static inline double pt_fixed_value(pt_fixed_format format, const uint64_t *number, int *exponent) {
    const bool negative = pt_fixed_is_negative(format, number);
    uint64_t size[PT_MOST_WORDS], carry = negative;
    size_t top = 0, bottom = PT_MOST_WORDS;
    for (size_t i = 0; i < pt_fixed_words(format); i++) {
        size[i] = (negative ? ~number[i] : number[i]) + carry;
        carry &= size[i] == 0;
        top = size[i] != 0 ? i : top;
        bottom = size[i] != 0 && i < bottom ? i : bottom;
    }
    *exponent = 0;
    if (bottom > top) {
        return 0;
    }
    /* The leading 64 bits round as the whole does, if the last says whether any others are set. */
    const unsigned spare = 63 - pt_highest_bit(size[top]);
    const uint64_t next = top > 0 ? size[top - 1] : 0;
    const uint64_t bits =
        size[top] << spare | next >> 1 >> (63 - spare) | (next << spare != 0) | (bottom + 1 < top);
    *exponent = format.lowest + 64 * (int)top - (int)spare;
    return negative ? -(double)bits : (double)bits;
}

PT_INLINE bool pt_fixed_less(const uint64_t *a, const uint64_t *b, size_t words) {
    uint64_t sign = (uint64_t)1 << 63;
    for (size_t i = words; i-- > 0; sign = 0) {
        if (a[i] != b[i]) {
            return (a[i] ^ sign) < (b[i] ^ sign);
        }
    }
    return false;
}

#endif
