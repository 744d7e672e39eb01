/* Small squares of numbers turned over, in the 128-bit registers that each family always has. */
#ifndef PT_TRANSPOSE_H
#define PT_TRANSPOSE_H

#include "base/platform.h"
#include "base/vector/instruction_set.h"

#include <stddef.h>

#if defined(PT_X86_64)

#include <emmintrin.h>

typedef __m128i pt_quad;
#define PT_QUAD_LOAD(from) _mm_loadu_si128((const void *)(from))
#define PT_QUAD_STORE(to, value) _mm_storeu_si128((void *)(to), value)
#define PT_ZIP_LOW_32 _mm_unpacklo_epi32
#define PT_ZIP_HIGH_32 _mm_unpackhi_epi32
#define PT_ZIP_LOW_64 _mm_unpacklo_epi64
#define PT_ZIP_HIGH_64 _mm_unpackhi_epi64

#elif defined(PT_AARCH64)

#include <arm_neon.h>

typedef uint32x4_t pt_quad;
#define PT_QUAD_LOAD(from) vreinterpretq_u32_u8(vld1q_u8((const uint8_t *)(from)))
#define PT_QUAD_STORE(to, value) vst1q_u8((uint8_t *)(to), vreinterpretq_u8_u32(value))
#define PT_ZIP_LOW_32 vzip1q_u32
#define PT_ZIP_HIGH_32 vzip2q_u32
#define PT_ZIP_LOW_64(a, b) vcombine_u32(vget_low_u32(a), vget_low_u32(b))
#define PT_ZIP_HIGH_64(a, b) vcombine_u32(vget_high_u32(a), vget_high_u32(b))

#endif

#if defined(PT_QUAD_LOAD)

PT_INLINE void pt_transpose_2x2(const void *a, const void *b, void *firsts, void *seconds) {
    const pt_quad upper = PT_QUAD_LOAD(a), lower = PT_QUAD_LOAD(b);
    PT_QUAD_STORE(firsts, PT_ZIP_LOW_64(upper, lower));
    PT_QUAD_STORE(seconds, PT_ZIP_HIGH_64(upper, lower));
}

PT_INLINE void pt_transpose_4x4(const int32_t *a, const int32_t *b, const int32_t *c,
                                const int32_t *d, int32_t *to, size_t stride) {
    const pt_quad row[] = {PT_QUAD_LOAD(a), PT_QUAD_LOAD(b), PT_QUAD_LOAD(c), PT_QUAD_LOAD(d)};
    const pt_quad ab_low = PT_ZIP_LOW_32(row[0], row[1]), ab_high = PT_ZIP_HIGH_32(row[0], row[1]);
    const pt_quad cd_low = PT_ZIP_LOW_32(row[2], row[3]), cd_high = PT_ZIP_HIGH_32(row[2], row[3]);
    PT_QUAD_STORE(to, PT_ZIP_LOW_64(ab_low, cd_low));
    PT_QUAD_STORE(to + stride, PT_ZIP_HIGH_64(ab_low, cd_low));
    PT_QUAD_STORE(to + 2 * stride, PT_ZIP_LOW_64(ab_high, cd_high));
    PT_QUAD_STORE(to + 3 * stride, PT_ZIP_HIGH_64(ab_high, cd_high));
}

#endif

#endif
