/* Eight bytes of text at a time, in one integer. A loop over a field's bytes ends where the
 * processor cannot predict, and that costs more than all the arithmetic here. */
#ifndef POTENTIA_PARSE_WORDS_H
#define POTENTIA_PARSE_WORDS_H

#include "parse/text.h"
#include "base/platform.h"

#define PT_WORD_SIZE 8
#define PT_EACH_BYTE(byte) (UINT64_C(0x0101010101010101) * (uint8_t)(byte))

/* The first byte is the lowest on any machine. Compilers make one load of this. */
static inline uint64_t pt_load_word(const char *text) {
    const unsigned char *p = (const unsigned char *)text;
    return (uint64_t)p[0] | (uint64_t)p[1] << 8 | (uint64_t)p[2] << 16 | (uint64_t)p[3] << 24 |
           (uint64_t)p[4] << 32 | (uint64_t)p[5] << 40 | (uint64_t)p[6] << 48 |
           (uint64_t)p[7] << 56;
}

/* Sets the top bit of the first byte below an ASCII limit, and perhaps of later bytes. */
static inline uint64_t pt_flag_below(uint64_t word, char limit) {
    return (word - PT_EACH_BYTE(limit)) & ~word & PT_EACH_BYTE(0x80);
}

/* Needs a flag. */
static inline size_t pt_first_flagged(uint64_t flags) {
    return pt_lowest_bit(flags) / 8;
}

/* Skips to the first byte that is the delimiter or a control character, or to within a word of
 * the end. */
static inline const char *pt_skip_words(const char *p, const char *end, char delimiter) {
    for (; end - p > PT_WORD_SIZE; p += PT_WORD_SIZE) {
        uint64_t word = pt_load_word(p);
        uint64_t stops =
            pt_flag_below(word, ' ') | pt_flag_below(word ^ PT_EACH_BYTE(delimiter), 1);
        if (stops != 0) {
            return p + pt_first_flagged(stops);
        }
    }
    return p;
}

/* The value of one to eight digits, or -1. Also -1 if a whole word cannot be read before end. */
static inline int64_t pt_short_number(pt_span digits, const char *end) {
    size_t size = pt_span_size(digits);
    if (size - 1 >= PT_WORD_SIZE || end - digits.begin < PT_WORD_SIZE) {
        return -1;
    }
    uint64_t word = (pt_load_word(digits.begin) ^ PT_EACH_BYTE('0')) << 8 * (PT_WORD_SIZE - size);
    if ((word | (word + PT_EACH_BYTE(0x80 - 10))) & PT_EACH_BYTE(0x80)) {
        return -1;
    }
    /* Neighbours merge into numbers of two digits, then four, then eight. */
    word = (word * 10 + (word >> 8)) & UINT64_C(0x00FF00FF00FF00FF);
    word = (word * 100 + (word >> 16)) & UINT64_C(0x0000FFFF0000FFFF);
    return (int64_t)((word * 10000 + (word >> 32)) & UINT32_MAX);
}

#endif
