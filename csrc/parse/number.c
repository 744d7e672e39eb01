#include "parse/number.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A tie between two doubles has at most 768 significant digits, so later ones only matter for
 * being zero or not. */
#define KEPT_DIGITS 780
/* Far beyond both the range of a double and the length of a line. */
#define EXPONENT_CAP INT64_C(1000000000000)

/* The value digits * 10^exponent, without leading zeros. */
typedef struct {
    char digits[KEPT_DIGITS + 24];
    int count;
    int64_t exponent;
    uint64_t value; /* of the digits, while there are at most 19 */
    bool dropped_nonzero;
} decimal_digits;

static bool take(pt_span *text, const char *prefix) {
    size_t size = strlen(prefix);
    if (pt_span_size(*text) < size || memcmp(text->begin, prefix, size) != 0) {
        return false;
    }
    text->begin += size;
    return true;
}

/* Returns whether the sign is a minus: a hyphen, U+2212 or an en dash. */
static bool take_sign(pt_span *text) {
    return !take(text, "+") &&
           (take(text, "-") || take(text, "\xE2\x88\x92") || take(text, "\xE2\x80\x93"));
}

static bool take_last(pt_span *text, const char *suffix) {
    size_t size = strlen(suffix);
    if (pt_span_size(*text) < size || memcmp(text->end - size, suffix, size) != 0) {
        return false;
    }
    text->end -= size;
    return true;
}

/* Takes one of the marks from either end, and returns its place in the list from 1, or 0. */
static int take_either_end(pt_span *text, const char *const *marks) {
    for (int i = 0; marks[i] != NULL; i++) {
        if (take(text, marks[i]) || take_last(text, marks[i])) {
            return i + 1;
        }
    }
    return 0;
}

/* Takes what stands around the digits: one sign, as in -5, 5- or (5), and one currency, with any
 * spaces between them. Returns false if there are more. */
static bool take_surroundings(pt_span *text, bool *negative, pt_number *number) {
    static const char *const minuses[] = {"-", "\xE2\x88\x92", "\xE2\x80\x93", NULL};
    static const char *const currencies[] = {"$", "\xE2\x82\xAC", "\xC2\xA3", "\xC2\xA5", NULL};
    static const char *const spaces[] = {" ", "\xC2\xA0", "\xE2\x80\xAF", NULL};
    int signs = 0;
    while (text->begin < text->end && !(pt_is_digit(*text->begin) && pt_is_digit(text->end[-1]))) {
        int currency;
        if (take(text, "+")) {
            signs++;
        } else if (take_either_end(text, minuses) > 0 ||
                   (*text->begin == '(' && take_last(text, ")") && take(text, "("))) {
            signs++;
            *negative = true;
        } else if (number->currency == 0 && (currency = take_either_end(text, currencies)) > 0) {
            number->currency = currency;
        } else if (signs + number->currency == 0 || take_either_end(text, spaces) == 0) {
            break;
        }
        if (signs > 1) {
            return false;
        }
    }
    return true;
}

static bool is_infinity(pt_span text) {
    size_t size = pt_span_size(text);
    if (size != 3 && size != 8) {
        return false;
    }
    for (size_t i = 0; i < size; i++) {
        if ((text.begin[i] | 0x20) != "infinity"[i]) {
            return size == 3 && take(&text, "\xE2\x88\x9E");
        }
    }
    return true;
}

static int64_t take_digits(pt_span *text, decimal_digits *d) {
    const char *p = text->begin;
    int count = d->count;
    uint64_t value = d->value;
    for (; p < text->end && pt_is_digit(*p); p++) {
        if (count == KEPT_DIGITS) {
            d->exponent++;
            d->dropped_nonzero |= *p != '0';
        } else if (count > 0 || *p != '0') {
            d->digits[count++] = *p;
            value = value * 10 + (uint64_t)(*p - '0');
        }
    }
    int64_t taken = p - text->begin;
    text->begin = p;
    d->count = count;
    d->value = value;
    return taken;
}

/* The mark that groups thousands, or 0 when a lone point or comma has to be the decimal mark. */
static char group_mark(pt_span text, char decimal) {
    if (decimal != 0) {
        return decimal == '.' ? ',' : '.';
    }
    char first = 0;
    for (const char *p = text.begin; p < text.end; p++) {
        if (*p == '.' || *p == ',') {
            if (first != 0) {
                return first;
            }
            first = *p;
        }
    }
    return 0;
}

/* Marks that can only group: spaces (plain, no-break, narrow, thin) and apostrophes. */
static bool take_group_space(pt_span *text) {
    return take(text, " ") || take(text, "'") || take(text, "\xC2\xA0") ||
           take(text, "\xE2\x80\xAF") || take(text, "\xE2\x80\x89") || take(text, "\xE2\x80\x99");
}

/* Reads the digits up to the exponent. Returns false if they are malformed. */
static bool take_mantissa(pt_span *text, char decimal, decimal_digits *d, pt_number *number) {
    int64_t whole = take_digits(text, d);
    bool may_group = whole >= 1 && whole <= 3 && d->count == whole;
    char group = may_group ? group_mark(*text, decimal) : (char)0;
    bool grouped = false;
    while (may_group && text->begin < text->end) {
        if (group != 0 && *text->begin == group) {
            text->begin++;
            decimal = group == ',' ? '.' : ',';
            number->clue = group == ',' ? PT_CLUE_POINT : PT_CLUE_COMMA;
        } else if (!take_group_space(text)) {
            break;
        }
        if (take_digits(text, d) != 3) {
            return false;
        }
        grouped = true;
    }

    char mark = text->begin < text->end ? *text->begin : (char)0;
    if ((mark != '.' && mark != ',') || (decimal != 0 && mark != decimal)) {
        return whole > 0;
    }
    text->begin++;
    int64_t fraction = take_digits(text, d);
    d->exponent -= fraction;
    number->is_real = true;
    if (may_group && !grouped && fraction == 3 && text->begin == text->end) {
        number->clue = mark == '.' ? PT_CLUE_DOUBTFUL_POINT : PT_CLUE_DOUBTFUL_COMMA;
    } else {
        number->clue = mark == '.' ? PT_CLUE_POINT : PT_CLUE_COMMA;
    }
    return whole + fraction > 0;
}

/* Needs text that is not empty. */
static bool take_exponent(pt_span *text, bool has_mark, decimal_digits *d) {
    int letter = *text->begin++ | 0x20;
    const char *sign = text->begin;
    bool negative = take_sign(text);
    const char *first = text->begin;
    /* Fortran's letters need a point or a sign, so that "1d12" is not taken for a number. */
    bool is_fortran = (letter == 'd' || letter == 'q') && (has_mark || first > sign);
    if (letter != 'e' && !is_fortran) {
        return false;
    }
    int64_t exponent = 0;
    for (; text->begin < text->end && pt_is_digit(*text->begin); text->begin++) {
        if (exponent < EXPONENT_CAP) {
            exponent = exponent * 10 + (*text->begin - '0');
        }
    }
    d->exponent += negative ? -exponent : exponent;
    return text->begin > first;
}

static pt_parse_status to_integer(const decimal_digits *d, bool negative, pt_number *number) {
    if (d->count > 19 || d->value > (uint64_t)INT64_MAX + (negative ? 1u : 0u)) {
        return PT_PARSE_INTEGER_RANGE;
    }
    number->value.integer =
        negative && d->value > 0 ? -(int64_t)(d->value - 1) - 1 : (int64_t)d->value;
    if ((uint64_t)(double)d->value != d->value) {
        number->clue = PT_CLUE_WIDE_INTEGER;
    }
    return PT_PARSE_OK;
}

/* Returns value * 10^exponent correctly rounded, or -1 if that takes more than one operation. */
static double scale_exactly(uint64_t value, int64_t exponent) {
    static const double powers[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                    1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    if (FLT_EVAL_METHOD != 0 || exponent < -22 || exponent > 22) {
        return -1;
    }
    if (value <= UINT64_C(1) << 53) { /* both operands are exact */
        return exponent < 0 ? (double)value / powers[-exponent] : (double)value * powers[exponent];
    }
#if defined(__SIZEOF_INT128__) && !defined(_MSC_VER)
    if (exponent <= 0) {
        /* 10^k is 5^k * 2^k, and the twos divide exactly. The shift leaves the quotient by 5^k
         * with 61 or 62 bits, so that its last bit can stand for any remainder. */
        double twos = (double)(UINT64_C(1) << -exponent);
        uint64_t fives = (uint64_t)(powers[-exponent] / twos);
        int shift = 61 + __builtin_clzll(value) - __builtin_clzll(fives);
        if (shift >= 0) {
            __extension__ unsigned __int128 dividend = (unsigned __int128)value << shift;
            uint64_t quotient = (uint64_t)(dividend / fives);
            quotient |= quotient * fives != (uint64_t)dividend;
            return (double)(int64_t)quotient / (twos * (double)(UINT64_C(1) << shift));
        }
    }
#endif
    return -1;
}

bool pt_parse_plain_real(pt_span text, double *value) {
    bool negative = text.begin < text.end && *text.begin == '-';
    const char *p = text.begin + negative, *point = NULL;
    if (text.end - p < 3 || text.end - p > 20) {
        return false;
    }
    uint64_t digits = 0;
    for (; p < text.end; p++) {
        if (pt_is_digit(*p)) {
            digits = digits * 10 + (uint64_t)(*p - '0');
        } else if (*p == '.' && point == NULL) {
            point = p;
        } else {
            return false;
        }
    }
    double magnitude = point == NULL ? -1 : scale_exactly(digits, point + 1 - text.end);
    *value = copysign(magnitude, 0.5 - negative);
    return magnitude >= 0;
}

/* Returns the magnitude, which is 0 or infinite when out of range. */
static double to_double(decimal_digits *d) {
    if (d->count == 0 || d->exponent < -9000 || d->exponent > 9000) {
        return 0;
    }
    double quick = d->count <= 19 ? scale_exactly(d->value, d->exponent) : -1;
    if (quick >= 0) {
        return quick;
    }
    /* Without a decimal mark, strtod reads the same in every locale. */
    char *p = d->digits + d->count;
    int exponent = (int)d->exponent;
    if (d->dropped_nonzero) {
        *p++ = '1';
        exponent--;
    }
    *p++ = 'e';
    *p++ = exponent < 0 ? '-' : '+';
    for (int place = 1000; place > 0; place /= 10) {
        *p++ = (char)('0' + abs(exponent) / place % 10);
    }
    *p = '\0';
    return strtod(d->digits, NULL);
}

pt_parse_status pt_parse_number(pt_span text, char decimal, pt_number *number) {
    if (text.begin == text.end) {
        return PT_PARSE_EMPTY_WEIGHT;
    }
    number->is_real = false;
    number->clue = PT_CLUE_NONE;
    number->currency = 0;
    bool negative = false;
    if (!take_surroundings(&text, &negative, number)) {
        return PT_PARSE_BAD_NUMBER;
    }
    if (is_infinity(text)) {
        number->is_real = true;
        number->value.real = (double)INFINITY;
        return negative ? PT_PARSE_MINUS_INFINITY : PT_PARSE_OK;
    }

    decimal_digits d; /* not zeroed whole: the digits are most of a kilobyte */
    d.count = 0;
    d.exponent = 0;
    d.value = 0;
    d.dropped_nonzero = false;
    if (!take_mantissa(&text, decimal, &d, number)) {
        return PT_PARSE_BAD_NUMBER;
    }
    if (text.begin < text.end) {
        if (!take_exponent(&text, number->is_real, &d) || text.begin < text.end) {
            return PT_PARSE_BAD_NUMBER;
        }
        number->is_real = true;
    }
    if (!number->is_real) {
        return to_integer(&d, negative, number);
    }
    double magnitude = to_double(&d);
    number->value.real = negative ? -magnitude : magnitude;
    return d.count > 0 && (magnitude == 0 || magnitude > DBL_MAX) ? PT_PARSE_FLOAT_RANGE
                                                                  : PT_PARSE_OK;
}
