/* Collet's XXH64, which keeps up with memory in portable C. */
#include "queries/saved/format.h"

#include <string.h>

static const uint64_t PRIME_1 = 0x9E3779B185EBCA87u, PRIME_2 = 0xC2B2AE3D27D4EB4Fu,
                      PRIME_3 = 0x165667B19E3779F9u, PRIME_4 = 0x85EBCA77C2B2AE63u;

enum {
    STRIPE = 32,
    BYTES_BETWEEN_POLLS = 1 << 18
};

PT_INLINE uint64_t rotated(uint64_t word, int bits) {
    return word << bits | word >> (64 - bits);
}

PT_INLINE uint64_t mixed(uint64_t lane, uint64_t word) {
    return rotated(lane + word * PRIME_2, 31) * PRIME_1;
}

pt_checksum pt_checksum_start(void) {
    return (pt_checksum){{PRIME_1 + PRIME_2, PRIME_2, 0, 0 - PRIME_1}, 0};
}

pt_status pt_checksum_add(pt_checksum *sum, const void *blocks, size_t size, pt_watch *watch) {
    uint64_t a = sum->lanes[0], b = sum->lanes[1], c = sum->lanes[2], d = sum->lanes[3];
    for (size_t at = 0; at < size; at += STRIPE) {
        if (PT_UNLIKELY(at % BYTES_BETWEEN_POLLS == BYTES_BETWEEN_POLLS - STRIPE)) {
            PT_TRY(pt_watch_poll(watch));
        }
        uint64_t words[4];
        memcpy(words, (const char *)blocks + at, STRIPE);
        a = mixed(a, words[0]);
        b = mixed(b, words[1]);
        c = mixed(c, words[2]);
        d = mixed(d, words[3]);
    }
    *sum = (pt_checksum){{a, b, c, d}, sum->size + size};
    return PT_OK;
}

uint64_t pt_checksum_value(const pt_checksum *sum) {
    const uint64_t *lanes = sum->lanes;
    uint64_t hash =
        rotated(lanes[0], 1) + rotated(lanes[1], 7) + rotated(lanes[2], 12) + rotated(lanes[3], 18);
    for (int i = 0; i < 4; i++) {
        hash = (hash ^ mixed(0, lanes[i])) * PRIME_1 + PRIME_4;
    }
    hash += sum->size;
    hash = (hash ^ hash >> 33) * PRIME_2;
    hash = (hash ^ hash >> 29) * PRIME_3;
    return hash ^ hash >> 32;
}
