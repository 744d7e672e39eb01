/* What each instruction set calls its registers and their operations. For lanes.h alone. */
#undef TARGET
#undef V
#undef V_TYPE
#undef V_LOAD
#undef V_STORE
#undef V_SPLAT
#undef V_ADD
#undef V_SUB
#undef V_MULTIPLY
#undef V_MIN
#undef V_MAX
#undef V_LESS
#undef V_SELECT
#undef V_BITS
#undef V_PAIRS

/* V_PAIRS loads two doubles from each of every other row. */
#define PT_TWO_PAIRS(rows, at)                                                                     \
    _mm256_insertf128_pd(_mm256_castpd128_pd256(_mm_loadu_pd((rows)[0] + (at))),                   \
                         _mm_loadu_pd((rows)[2] + (at)), 1)

/* V_LESS gives a condition, which V_SELECT takes and V_BITS turns into a bit for each lane. */
#if defined(PT_SET_AVX2)

#include <immintrin.h>
#define TARGET PT_COMPILED_FOR("avx2,fma")
#if LANE_IS_FLOAT
#define V(operation) _mm256_##operation##_pd
#define V_TYPE __m256d
#define V_LOAD _mm256_loadu_pd
#define V_STORE _mm256_storeu_pd
#define V_SPLAT _mm256_set1_pd
#define V_LESS(a, b) _mm256_cmp_pd(a, b, _CMP_LT_OQ)
#define V_SELECT(condition, yes, no) _mm256_blendv_pd(no, yes, condition)
#define V_BITS _mm256_movemask_pd
#define V_PAIRS PT_TWO_PAIRS
#else
#define V_TYPE __m256i
#define V_LOAD(from) _mm256_loadu_si256((const void *)(from))
#define V_STORE(to, value) _mm256_storeu_si256((void *)(to), value)
#define V_LESS(a, b) V(cmpgt)(b, a)
#define V_SELECT(condition, yes, no) _mm256_blendv_epi8(no, yes, condition)
#if LANE_BITS == 32
#define V(operation) _mm256_##operation##_epi32
#define V_SPLAT _mm256_set1_epi32
#define V_BITS(condition) _mm256_movemask_ps(_mm256_castsi256_ps(condition))
#else
#define V(operation) _mm256_##operation##_epi64
#define V_SPLAT _mm256_set1_epi64x
#define V_BITS(condition) _mm256_movemask_pd(_mm256_castsi256_pd(condition))
#endif
#endif

#elif defined(PT_SET_AVX512)

#include <immintrin.h>
#define TARGET PT_COMPILED_FOR("avx512f,avx2,fma")
#define V_SPLAT V(set1)
#define V_SELECT(condition, yes, no) V(mask_blend)(condition, no, yes)
#define V_BITS(condition) (condition)
#if LANE_IS_FLOAT
#define V(operation) _mm512_##operation##_pd
#define V_TYPE __m512d
#define V_PAIRS(rows, at)                                                                          \
    _mm512_insertf64x4(_mm512_castpd256_pd512(PT_TWO_PAIRS(rows, at)),                             \
                       PT_TWO_PAIRS((rows) + 4, at), 1)
#define V_LOAD _mm512_loadu_pd
#define V_STORE _mm512_storeu_pd
#define V_LESS(a, b) _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ)
#else
#define V_TYPE __m512i
#define V_LOAD _mm512_loadu_si512
#define V_STORE _mm512_storeu_si512
#if LANE_BITS == 32
#define V(operation) _mm512_##operation##_epi32
#define V_LESS _mm512_cmplt_epi32_mask
#else
#define V(operation) _mm512_##operation##_epi64
#define V_LESS _mm512_cmplt_epi64_mask
#endif
#endif

#elif defined(PT_SET_NEON)

#include <arm_neon.h>
#define TARGET
#define V_LOAD V(ld1)
#define V_STORE V(st1)
#define V_LESS V(clt)
#define V_SELECT V(bsl)
#if LANE_IS_FLOAT
#define V(operation) v##operation##q_f64
#define V_TYPE float64x2_t
#define V_SPLAT vdupq_n_f64
#elif LANE_BITS == 32
#define V(operation) v##operation##q_s32
#define V_TYPE int32x4_t
#define V_SPLAT vdupq_n_s32
#else
#define V(operation) v##operation##q_s64
#define V_TYPE int64x2_t
#define V_SPLAT vdupq_n_s64
#endif
#if LANE_BITS == 32
#define V_BITS(condition)                                                                          \
    vaddvq_u32(vandq_u32(condition, vld1q_u32(((const uint32_t[]){1, 2, 4, 8}))))
#else
#define V_BITS(condition) vaddvq_u64(vandq_u64(condition, vld1q_u64(((const uint64_t[]){1, 2}))))
#endif

#else

#define TARGET
#define V_TYPE lane_t
#define V_LOAD(from) (*(from))
#define V_STORE(to, value) (*(to) = (value))
#define V_SPLAT(value) (value)
#define V_ADD(a, b) ((a) + (b))
#define V_SUB(a, b) ((a) - (b))
#define V_MULTIPLY(a, b) ((a) * (b))
#define V_LESS(a, b) ((a) < (b))
#define V_SELECT(condition, yes, no) ((condition) ? (yes) : (no))
#define V_BITS(condition) (condition)

#endif

#if defined(V)
#define V_ADD V(add)
#define V_SUB V(sub)
#define V_MULTIPLY V(mul)
#endif

/* Of two zeros that differ in sign, or with a NaN, x86 gives the second, and so must the others. */
#if defined(PT_SET_AVX512) || (defined(PT_SET_AVX2) && LANE_IS_FLOAT) ||                           \
    (defined(V) && LANE_BITS == 32)
#define V_MIN V(min)
#define V_MAX V(max)
#else
#define V_MIN(a, b) V_SELECT(V_LESS(a, b), a, b)
#define V_MAX(a, b) V_SELECT(V_LESS(b, a), a, b)
#endif
