/* A double as the integer and the power of two that it is. */
#ifndef PT_BINARY_H
#define PT_BINARY_H

#include "base/platform.h"

#include <string.h>

/* The magnitude is mantissa * 2^exponent. */
typedef struct pt_binary {
    uint64_t mantissa;
    int exponent;
} pt_binary;

/* `value` is finite. */
PT_INLINE pt_binary pt_binary_of(double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    const uint64_t implicit_one = (uint64_t)1 << 52, fraction = bits & (implicit_one - 1);
    const int biased = (int)(bits >> 52) & 0x7ff;
    return biased > 0 ? (pt_binary){fraction | implicit_one, biased - 1075}
                      : (pt_binary){fraction, -1074};
}

/* Returns the product's low word. */
PT_INLINE uint64_t pt_multiply_words(uint64_t a, uint64_t b, uint64_t *high) {
    const uint64_t a_low = (uint32_t)a, b_low = (uint32_t)b;
    const uint64_t first = (a >> 32) * b_low + (a_low * b_low >> 32);
    const uint64_t second = (b >> 32) * a_low + (uint32_t)first;
    *high = (a >> 32) * (b >> 32) + (first >> 32) + (second >> 32);
    return a * b;
}

#endif
