/* The forms of the tile kernel, and the choice among them at run time. */
#include "queries/dense/tiles.h"

#include <stdbool.h>

/* Before a loop. GCC vectorises a short one only if it has not unrolled it first. */
#if defined(__GNUC__) && !defined(__clang__)
#define UNROLLED _Pragma("GCC unroll 4")
#define ROLLED _Pragma("GCC unroll 1")
#else
#define UNROLLED
#define ROLLED
#endif

#define KERNELS(set)                                                                               \
    {relax_##set##_int32, trace_##set##_int32, relax_##set##_float64, trace_##set##_float64}

#define NAME(stem) stem##_portable_int32
#define lane_t int32_t
#include "queries/dense/portable.inc"

#define NAME(stem) stem##_portable_float64
#define lane_t double
#include "queries/dense/portable.inc"

#if defined(__x86_64__) || (defined(_M_X64) && !defined(_M_ARM64EC))

#include <immintrin.h>

#if defined(_MSC_VER)
#include <intrin.h>
#endif

#if defined(_MSC_VER) && !defined(__clang__)
#define COMPILED_FOR(features)
#else
#define COMPILED_FOR(features) __attribute__((target(features)))
#endif

#define TARGET COMPILED_FOR("avx2,fma")

/* a * 1 + b is a + b to the last bit. Some processors add and compare in the same units, and take
 * 40% less time with the sums in their multipliers. Volatile, or compilers would drop the 1. */
static const volatile double ONE = 1;

#define NAME(stem) stem##_avx2_int32
#define lane_t int32_t
#define vector_t __m256i
#define LOAD(from) _mm256_loadu_si256((const void *)(from))
#define STORE(to, vector) _mm256_storeu_si256((void *)(to), vector)
#define SPLAT _mm256_set1_epi32
#define ADD _mm256_add_epi32
#define MIN _mm256_min_epi32
#define IF_LESS(a, b, yes, no) _mm256_blendv_epi8(no, yes, _mm256_cmpgt_epi32(b, a))
#include "queries/dense/vector.inc"

#define NAME(stem) stem##_avx2_float64
#define lane_t double
#define vector_t __m256d
#define LOAD _mm256_loadu_pd
#define STORE _mm256_storeu_pd
#define SPLAT _mm256_set1_pd
#define ADD(a, b) _mm256_fmadd_pd(a, one, b)
#define MIN _mm256_min_pd
#define IF_LESS(a, b, yes, no) _mm256_blendv_pd(no, yes, _mm256_cmp_pd(a, b, _CMP_LT_OQ))
#include "queries/dense/vector.inc"

#undef TARGET
#define TARGET COMPILED_FOR("avx512f")

#define NAME(stem) stem##_avx512_int32
#define lane_t int32_t
#define vector_t __m512i
#define LOAD _mm512_loadu_si512
#define STORE _mm512_storeu_si512
#define SPLAT _mm512_set1_epi32
#define ADD _mm512_add_epi32
#define MIN _mm512_min_epi32
#define IF_LESS(a, b, yes, no) _mm512_mask_blend_epi32(_mm512_cmplt_epi32_mask(a, b), no, yes)
#include "queries/dense/vector.inc"

#define NAME(stem) stem##_avx512_float64
#define lane_t double
#define vector_t __m512d
#define LOAD _mm512_loadu_pd
#define STORE _mm512_storeu_pd
#define SPLAT _mm512_set1_pd
#define ADD(a, b) _mm512_fmadd_pd(a, one, b)
#define MIN _mm512_min_pd
#define IF_LESS(a, b, yes, no) _mm512_mask_blend_pd(_mm512_cmp_pd_mask(a, b, _CMP_LT_OQ), no, yes)
#include "queries/dense/vector.inc"

#if defined(_MSC_VER)

COMPILED_FOR("xsave") pt_instruction_set pt_best_instruction_set(void) {
    int highest[4], basic[4], extended[4];
    __cpuid(highest, 0);
    __cpuid(basic, 1);
    const bool has_fma = basic[2] >> 12 & 1, has_xgetbv = basic[2] >> 27 & 1;
    if (highest[0] < 7 || !has_fma || !has_xgetbv) {
        return PT_PORTABLE;
    }
    __cpuidex(extended, 7, 0);
    /* The system must also save the wide registers when it switches threads. */
    const unsigned long long saved = _xgetbv(0);
    const bool has_avx2 = extended[1] >> 5 & 1, has_avx512 = extended[1] >> 16 & 1;
    if (!has_avx2 || (saved & 0x06) != 0x06) {
        return PT_PORTABLE;
    }
    return has_avx512 && (saved & 0xe0) == 0xe0 ? PT_AVX512 : PT_AVX2;
}

#else

pt_instruction_set pt_best_instruction_set(void) {
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) {
        return PT_PORTABLE;
    }
    return __builtin_cpu_supports("avx512f") ? PT_AVX512 : PT_AVX2;
}

#endif

pt_tile_kernels pt_tile_kernels_for(pt_instruction_set set) {
    const pt_tile_kernels forms[] = {[PT_PORTABLE] = KERNELS(portable),
                                     [PT_AVX2] = KERNELS(avx2),
                                     [PT_AVX512] = KERNELS(avx512)};
    return forms[set];
}

#else

pt_instruction_set pt_best_instruction_set(void) {
    return PT_PORTABLE;
}

pt_tile_kernels pt_tile_kernels_for(pt_instruction_set set) {
    (void)set;
    return (pt_tile_kernels)KERNELS(portable);
}

#endif
