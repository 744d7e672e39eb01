/* A cache line of numbers, one in each lane, and the operations on it. Each form of a kernel
 * includes this anew, and gets:
 *
 *   lane_t, LANE_BITS, LANE_IS_FLOAT   the type of a number; integers must not overflow
 *   lanes_t, LANES                     the line, and how many numbers it holds
 *   PT_FORM(stem), TARGET              the name and the attribute for each of its functions
 *
 * Loads and stores need no alignment, but are quickest on whole lines: see pt_align_to_line. */
#include "base/platform.h"
#include "base/vector/transpose.h"

#include <stddef.h>

#ifndef PT_LANES_H
#define PT_LANES_H

#if !defined(PT_SET) /* a kernel that the linter compiles by itself */
#define PT_SET portable
#define PT_LANE alone
#define LANE_BITS 64
#define LANE_IS_FLOAT PT_FLOAT
#endif

#if defined(_MSC_VER) && !defined(__clang__)
#define PT_COMPILED_FOR(features)
#else
#define PT_COMPILED_FOR(features) __attribute__((target(features)))
#endif

/* Before a short loop, so that what it indexes can stay in registers. */
#if (defined(_MSC_VER) && !defined(__clang__)) || defined(PT_CHECK_INVARIANTS)
#define UNROLLED
#else
#define UNROLLED _Pragma("GCC unroll 16")
#endif

#define PT_PASTE_FORM(stem, set, type) stem##_##set##_##type
#define PT_EXPAND_FORM(stem, set, type) PT_PASTE_FORM(stem, set, type)
#define PT_FORM(stem) PT_EXPAND_FORM(stem, PT_SET, PT_LANE)

#define LANES (PT_LINE_BYTES * 8 / LANE_BITS)
#define LANES_PER_PART (sizeof(V_TYPE) / sizeof(lane_t))
#define EACH_PART UNROLLED for (size_t i = 0; i < PT_LINE_BYTES / sizeof(V_TYPE); i++)

#define lane_t PT_FORM(lane_t)
#define lanes_t PT_FORM(lanes_t)
#define lanes_load PT_FORM(lanes_load)
#define lanes_store PT_FORM(lanes_store)
#define lanes_splat PT_FORM(lanes_splat)
#define lanes_add PT_FORM(lanes_add)
#define lanes_subtract PT_FORM(lanes_subtract)
#define lanes_min PT_FORM(lanes_min)
#define lanes_max PT_FORM(lanes_max)
#define lanes_less PT_FORM(lanes_less)
#define lanes_if_less PT_FORM(lanes_if_less)
#define lanes_any_less PT_FORM(lanes_any_less)
#define lanes_columns PT_FORM(lanes_columns)
#define lanes_scale PT_FORM(lanes_scale)
#define lanes_transpose PT_FORM(lanes_transpose)

#endif

#if LANE_IS_FLOAT
typedef double lane_t;
#elif LANE_BITS == 32
typedef int32_t lane_t;
#else
typedef int64_t lane_t;
#endif

#include "base/vector/registers.h"

typedef struct lanes_t {
    V_TYPE part[PT_LINE_BYTES / sizeof(V_TYPE)];
} lanes_t;

TARGET PT_INLINE lanes_t lanes_load(const lane_t *from) {
    lanes_t line;
    EACH_PART {
        line.part[i] = V_LOAD(from + i * LANES_PER_PART);
    }
    return line;
}

TARGET PT_INLINE void lanes_store(lane_t *to, lanes_t line) {
    EACH_PART {
        V_STORE(to + i * LANES_PER_PART, line.part[i]);
    }
}

TARGET PT_INLINE lanes_t lanes_splat(lane_t value) {
    lanes_t line;
    EACH_PART {
        line.part[i] = V_SPLAT(value);
    }
    return line;
}

TARGET PT_INLINE lanes_t lanes_add(lanes_t a, lanes_t b) {
    EACH_PART {
        a.part[i] = V_ADD(a.part[i], b.part[i]);
    }
    return a;
}

TARGET PT_INLINE lanes_t lanes_subtract(lanes_t a, lanes_t b) {
    EACH_PART {
        a.part[i] = V_SUB(a.part[i], b.part[i]);
    }
    return a;
}

/* a < b ? a : b */
TARGET PT_INLINE lanes_t lanes_min(lanes_t a, lanes_t b) {
    EACH_PART {
        a.part[i] = V_MIN(a.part[i], b.part[i]);
    }
    return a;
}

/* a > b ? a : b */
TARGET PT_INLINE lanes_t lanes_max(lanes_t a, lanes_t b) {
    EACH_PART {
        a.part[i] = V_MAX(a.part[i], b.part[i]);
    }
    return a;
}

/* A bit for each lane in which a < b, the first lane's lowest. */
TARGET PT_INLINE uint32_t lanes_less(lanes_t a, lanes_t b) {
    uint32_t bits = 0;
    EACH_PART {
        bits |= (uint32_t)V_BITS(V_LESS(a.part[i], b.part[i])) << (i * LANES_PER_PART);
    }
    return bits;
}

/* a < b ? yes : no */
TARGET PT_INLINE lanes_t lanes_if_less(lanes_t a, lanes_t b, lanes_t yes, lanes_t no) {
    EACH_PART {
        no.part[i] = V_SELECT(V_LESS(a.part[i], b.part[i]), yes.part[i], no.part[i]);
    }
    return no;
}

TARGET PT_INLINE bool lanes_any_less(lanes_t a, lanes_t b) {
#if defined(PT_SET_AVX2) && !LANE_IS_FLOAT
    return _mm256_movemask_epi8(
               _mm256_or_si256(V_LESS(a.part[0], b.part[0]), V_LESS(a.part[1], b.part[1]))) != 0;
#else
    bool any = false;
    EACH_PART {
        any |= V_BITS(V_LESS(a.part[i], b.part[i])) != 0;
    }
    return any;
#endif
}

#if LANE_IS_FLOAT
/* Columns `at` and `at + 1` of a row for each lane. */
TARGET PT_INLINE void lanes_columns(const lane_t *const *rows, size_t at, lanes_t *first,
                                    lanes_t *second) {
    EACH_PART {
        const lane_t *const *own = rows + i * LANES_PER_PART;
#if defined(PT_SET_AVX2) || defined(PT_SET_AVX512)
        const V_TYPE even = V_PAIRS(own, at), odd = V_PAIRS(own + 1, at);
        first->part[i] = V(unpacklo)(even, odd);
        second->part[i] = V(unpackhi)(even, odd);
#elif defined(PT_SET_NEON)
        first->part[i] = V(zip1)(V_LOAD(own[0] + at), V_LOAD(own[1] + at));
        second->part[i] = V(zip2)(V_LOAD(own[0] + at), V_LOAD(own[1] + at));
#else
        first->part[i] = own[0][at];
        second->part[i] = own[0][at + 1];
#endif
    }
}

TARGET PT_INLINE lanes_t lanes_scale(lanes_t a, lane_t factor) {
    EACH_PART {
        a.part[i] = V_MULTIPLY(a.part[i], V_SPLAT(factor));
    }
    return a;
}
#endif

/* to[i * stride + j] = from[j][i], for i and j below LANES. */
TARGET PT_INLINE void lanes_transpose(const lane_t *const *from, lane_t *to, size_t stride) {
    const size_t side = 128 / LANE_BITS;
    UNROLLED for (size_t j = 0; j < LANES; j += side) {
        UNROLLED for (size_t i = 0; i < LANES; i += side) {
#if !defined(V)
            for (size_t k = 0; k < side * side; k++) {
                to[(i + k / side) * stride + j + k % side] = from[j + k % side][i + k / side];
            }
#elif LANE_BITS == 32
            pt_transpose_4x4(from[j] + i, from[j + 1] + i, from[j + 2] + i, from[j + 3] + i,
                             to + i * stride + j, stride);
#else
            pt_transpose_2x2(from[j] + i, from[j + 1] + i, to + i * stride + j,
                             to + (i + 1) * stride + j);
#endif
        }
    }
}
