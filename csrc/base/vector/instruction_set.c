#define _CRT_SECURE_NO_WARNINGS /* getenv */

#include "base/vector/instruction_set.h"

#include "base/platform.h"

#include <stdlib.h>
#include <string.h>

#if defined(PT_X86_64)

/* The processor is asked directly: with Zig's runtime, __builtin_cpu_supports finds nothing. */
#if defined(_MSC_VER) && !defined(__clang__)

#include <immintrin.h>
#include <intrin.h>

static void identify(int leaf, int registers[4]) {
    __cpuidex(registers, leaf, 0);
}

static unsigned saved_registers(void) {
    return (unsigned)_xgetbv(0);
}

#else

static void identify(int leaf, int registers[4]) {
    __asm__("cpuid"
            : "=a"(registers[0]), "=b"(registers[1]), "=c"(registers[2]), "=d"(registers[3])
            : "a"(leaf), "c"(0));
}

static unsigned saved_registers(void) {
    unsigned low, high;
    __asm__ __volatile__("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
    return low;
}

#endif

static pt_instruction_set supported(void) {
    int highest[4], basic[4], extended[4];
    identify(0, highest);
    identify(1, basic);
    const bool has_fma = basic[2] >> 12 & 1, has_xgetbv = basic[2] >> 27 & 1;
    if (highest[0] < 7 || !has_fma || !has_xgetbv) {
        return PT_PORTABLE;
    }
    identify(7, extended);
    /* The system must also save the wide registers when it switches threads. */
    const unsigned saved = saved_registers();
    const bool has_avx2 = extended[1] >> 5 & 1, has_avx512 = extended[1] >> 16 & 1;
    if (!has_avx2 || (saved & 0x06) != 0x06) {
        return PT_PORTABLE;
    }
    return has_avx512 && (saved & 0xe0) == 0xe0 ? PT_AVX512 : PT_AVX2;
}

#else

static pt_instruction_set supported(void) {
    return (pt_instruction_set)(PT_NUM_INSTRUCTION_SETS - 1);
}

#endif

const char *pt_instruction_set_name(pt_instruction_set set) {
#if defined(PT_X86_64)
    static const char *const names[] = {"portable", "avx2", "avx512"};
#else
    static const char *const names[] = {"portable", "neon"};
#endif
    return names[set];
}

static pt_instruction_set allowed(void) {
    const char *name = getenv("POTENTIA_INSTRUCTIONS");
    const pt_instruction_set best = supported();
    for (int set = PT_PORTABLE; name != NULL && set < (int)best; set++) {
        if (strcmp(name, pt_instruction_set_name((pt_instruction_set)set)) == 0) {
            return (pt_instruction_set)set;
        }
    }
    return best;
}

pt_instruction_set pt_best_instruction_set(void) {
    /* A constant of the process, kept since getenv is not safe beside another thread's setenv. */
    static char sets[PT_NUM_INSTRUCTION_SETS];
    static void *chosen;
    if (pt_atomic_load(&chosen) == NULL) {
        pt_atomic_publish(&chosen, &sets[allowed()]);
    }
    return (pt_instruction_set)((char *)pt_atomic_load(&chosen) - sets);
}
