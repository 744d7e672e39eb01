#include "base/exact_sum.h"

#include "base/binary.h"

#include <math.h>
#include <stdbool.h>

enum {
    NUM_DIGITS = sizeof(pt_exact_sum) / sizeof(int64_t),
    LOWEST_EXPONENT = -2148
};

static const int64_t BASE = (int64_t)1 << 32;

/* Adds sign * bits * 2^exponent. */
static void add_bits(pt_exact_sum *sum, int64_t sign, uint64_t bits, int exponent) {
    const unsigned position = (unsigned)(exponent - LOWEST_EXPONENT), shift = position % 32;
    const uint64_t above = bits >> (32 - shift);
    int64_t *digit = &sum->digits[position / 32];
    digit[0] += sign * (int64_t)(uint32_t)(bits << shift);
    digit[1] += sign * (int64_t)(uint32_t)above;
    digit[2] += sign * (int64_t)(above >> 32);
    /* Passing a carry on keeps each digit far from overflow, whatever the number of terms. */
    for (int i = 0; i < 3; i++) {
        const int64_t carry = digit[i] / (BASE << 16);
        digit[i] -= carry * (BASE << 16);
        digit[i + 1] += carry * 65536;
    }
}

void pt_exact_sum_add(pt_exact_sum *sum, double term) {
    const pt_binary parts = pt_binary_of(term);
    add_bits(sum, term < 0 ? -1 : 1, parts.mantissa, parts.exponent);
}

void pt_exact_sum_add_product(pt_exact_sum *sum, double share, double term) {
    const pt_binary a = pt_binary_of(share), b = pt_binary_of(term);
    uint64_t high;
    const uint64_t low = pt_multiply_mantissas(a.mantissa, b.mantissa, &high);
    add_bits(sum, term < 0 ? -1 : 1, low, a.exponent + b.exponent);
    add_bits(sum, term < 0 ? -1 : 1, high, a.exponent + b.exponent + 64);
}

/* Writes the digits of sign * sum, each in [0, BASE); false if that number is negative. */
static bool carry_through(const pt_exact_sum *sum, int64_t sign, int64_t *digits) {
    int64_t carry = 0;
    for (int i = 0; i < NUM_DIGITS; i++) {
        int64_t value = sign * sum->digits[i] + carry;
        digits[i] = (int64_t)(uint32_t)value;
        carry = (value - digits[i]) / BASE;
    }
    return carry == 0;
}

double pt_exact_sum_value(const pt_exact_sum *sum, int *exponent) {
    int64_t digits[NUM_DIGITS];
    double sign = 1;
    if (!carry_through(sum, 1, digits)) {
        sign = -1;
        carry_through(sum, -1, digits);
    }
    int top = NUM_DIGITS - 1;
    while (top > 2 && digits[top] == 0) {
        top--;
    }
    *exponent = 32 * top + LOWEST_EXPONENT;
    double lower = ldexp((double)digits[top - 1], -32) + ldexp((double)digits[top - 2], -64);
    return sign * ((double)digits[top] + lower);
}
