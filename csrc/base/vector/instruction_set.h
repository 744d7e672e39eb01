/* Vector kernels are compiled once for each instruction set, and chosen at run time.
 *
 * A kernel is an .inc file that includes lanes.h and names its functions by PT_FORM(stem). A .c
 * file defines PT_KERNEL as its path and some of PT_WITH_INT32, PT_WITH_INT64 and PT_WITH_FLOAT64,
 * includes forms.h, and then indexes PT_FORMS(stem, type) by the instruction set. */
#ifndef PT_INSTRUCTION_SET_H
#define PT_INSTRUCTION_SET_H

#include <stdint.h>

#if defined(__x86_64__) || (defined(_M_X64) && !defined(_M_ARM64EC))
#define PT_X86_64 1
#elif defined(__aarch64__) || defined(_M_ARM64)
#define PT_AARCH64 1
#endif

/* Kernels work on a cache line at a time whatever the set, so all forms give the same bits. */
#define PT_LINE_BYTES 64

/* The first whole line in a block that has one line to spare. */
static inline void *pt_align_to_line(void *block) {
    return (char *)block + (PT_LINE_BYTES - (uintptr_t)block % PT_LINE_BYTES) % PT_LINE_BYTES;
}

typedef enum pt_instruction_set {
    PT_PORTABLE,
#if defined(PT_X86_64)
    PT_AVX2,
    PT_AVX512,
#elif defined(PT_AARCH64)
    PT_NEON,
#endif
    PT_NUM_INSTRUCTION_SETS
} pt_instruction_set;

/* An initialiser for an array by instruction set. `type` is int32, int64 or float64. */
#if defined(PT_X86_64)
#define PT_FORMS(stem, type) {stem##_portable_##type, stem##_avx2_##type, stem##_avx512_##type}
#elif defined(PT_AARCH64)
#define PT_FORMS(stem, type) {stem##_portable_##type, stem##_neon_##type}
#else
#define PT_FORMS(stem, type) {stem##_portable_##type}
#endif

/* The processor runs this one, and all before it. The environment variable POTENTIA_INSTRUCTIONS,
 * which is read once, may name a lower one. */
pt_instruction_set pt_best_instruction_set(void);

const char *pt_instruction_set_name(pt_instruction_set set);

#endif
