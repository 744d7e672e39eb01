/* Read before each file, so that Clang in its MSVC mode takes the branches meant for MSVC itself.
 * The headers are MinGW's and Clang's own, which need GCC's macros while they are read. */
#define __GNUC__ 12
#define __GNUC_MINOR__ 0
#define __GNUC_STDC_INLINE__ 1
#define __MINGW32__ 1
#define __MINGW64__ 1
#define _UCRT
#pragma push_macro("_MSC_VER")
#undef _MSC_VER
#define WIN32_LEAN_AND_MEAN
#include <intrin.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <windows.h>
#pragma pop_macro("_MSC_VER")

#define __INTRIN_H /* Clang's own, which would clash with MinGW's */
void __cpuidex(int info[4], int leaf, int subleaf);
#undef __declspec
#undef __forceinline
#undef far /* and the other words that windows.h takes, from the few files that include it */
#undef near
#undef min
#undef max
#undef __GNUC__
#undef __MINGW32__
#undef __MINGW64__
#undef __SIZEOF_INT128__
#undef __clang__
#undef __x86_64__

/* What MSVC lacks. */
#pragma GCC poison __attribute__ __int128 __typeof__ __asm__ __builtin_expect __builtin_prefetch
#pragma GCC poison __builtin_ctz __builtin_ctzll __builtin_clz __builtin_clzll __builtin_popcountll
#pragma GCC poison __builtin_add_overflow __builtin_mul_overflow __builtin_sub_overflow
