/* Compiles PT_KERNEL for each instruction set; see instruction_set.h. One kernel to a .c file. */
#include "base/vector/instruction_set.h"

#define PT_SET portable
#include "base/vector/each_type.h"

#if defined(PT_X86_64)

#define PT_SET avx2
#define PT_SET_AVX2
#include "base/vector/each_type.h"
#undef PT_SET_AVX2

#define PT_SET avx512
#define PT_SET_AVX512
#include "base/vector/each_type.h"
#undef PT_SET_AVX512

#elif defined(PT_AARCH64)

#define PT_SET neon
#define PT_SET_NEON
#include "base/vector/each_type.h"
#undef PT_SET_NEON

#endif
