/* All that differs between compilers. */
#ifndef PT_PLATFORM_H
#define PT_PLATFORM_H

#include <stdbool.h>
#include <stdint.h>

#if defined(_MSC_VER) && !defined(__clang__)

#include <intrin.h>

#define PT_INLINE static __forceinline
#define PT_NOINLINE static __declspec(noinline)
#define PT_UNLIKELY(condition) (condition)
#if defined(_M_X64) || defined(_M_IX86)
#define PT_PREFETCH(address) _mm_prefetch((const char *)(address), _MM_HINT_T0)
#define PT_PAUSE() _mm_pause()
#else
#define PT_PREFETCH(address) ((void)(address))
#define PT_PAUSE() __yield()
#endif

PT_INLINE unsigned pt_lowest_bit(uint64_t bits) {
    unsigned long index;
    if (_BitScanForward(&index, (unsigned long)bits)) {
        return index;
    }
    _BitScanForward(&index, (unsigned long)(bits >> 32));
    return index + 32;
}

PT_INLINE unsigned pt_highest_bit(uint64_t bits) {
    unsigned long index;
    if (_BitScanReverse(&index, (unsigned long)(bits >> 32))) {
        return index + 32;
    }
    _BitScanReverse(&index, (unsigned long)bits);
    return index;
}

PT_INLINE long pt_atomic_add(long *counter, long amount) {
    return _InterlockedExchangeAdd(counter, amount) + amount;
}

PT_INLINE uint32_t pt_atomic_count(uint32_t *counter, uint32_t amount) {
    return (uint32_t)_InterlockedExchangeAdd((long *)counter, (long)amount) + amount;
}

PT_INLINE long pt_atomic_read(long *counter) {
    return _InterlockedOr(counter, 0);
}

PT_INLINE void *pt_atomic_load(void **slot) {
    return _InterlockedCompareExchangePointer(slot, 0, 0);
}

PT_INLINE bool pt_atomic_publish(void **slot, void *value) {
    return _InterlockedCompareExchangePointer(slot, value, 0) == 0;
}

#else

#ifdef PT_CHECK_INVARIANTS /* under sanitizers, forced inlining takes minutes to compile */
#define PT_INLINE static inline __attribute__((unused))
#else
#define PT_INLINE static inline __attribute__((always_inline, unused))
#endif
#define PT_NOINLINE static __attribute__((noinline))
#define PT_UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define PT_PREFETCH(address) __builtin_prefetch(address)
#if defined(__x86_64__) || defined(__i386__)
#define PT_PAUSE() __builtin_ia32_pause()
#elif defined(__aarch64__)
/* YIELD does nothing on cores that run one thread; this waits a few dozen cycles, as PAUSE does. */
#define PT_PAUSE() __asm__ __volatile__("isb" ::: "memory")
#else
#define PT_PAUSE() ((void)0)
#endif

/* `bits` is not zero. */
PT_INLINE unsigned pt_lowest_bit(uint64_t bits) {
    return (unsigned)__builtin_ctzll(bits);
}

PT_INLINE unsigned pt_highest_bit(uint64_t bits) {
    return 63 - (unsigned)__builtin_clzll(bits);
}

/* Returns the new value. */
PT_INLINE long pt_atomic_add(long *counter, long amount) {
    return __atomic_add_fetch(counter, amount, __ATOMIC_ACQ_REL);
}

/* The same, but orders no other memory. */
PT_INLINE uint32_t pt_atomic_count(uint32_t *counter, uint32_t amount) {
    return __atomic_add_fetch(counter, amount, __ATOMIC_RELAXED);
}

PT_INLINE long pt_atomic_read(long *counter) {
    return __atomic_load_n(counter, __ATOMIC_ACQUIRE);
}

PT_INLINE void *pt_atomic_load(void **slot) {
    return __atomic_load_n(slot, __ATOMIC_ACQUIRE);
}

/* Fills an empty slot; false if another thread did first. No lock, so fork() is harmless. */
PT_INLINE bool pt_atomic_publish(void **slot, void *value) {
    void *empty = 0;
    return __atomic_compare_exchange_n(slot, &empty, value, false, __ATOMIC_ACQ_REL,
                                       __ATOMIC_ACQUIRE);
}

#endif

/* The address may lie past the array's end. */
#define PT_PREFETCH_AHEAD(address, bytes)                                                          \
    PT_PREFETCH((const void *)((uintptr_t)(address) + (uintptr_t)(bytes)))

/* An invariant. Only the sanitizer and fuzzer builds check it: the library never aborts. */
#if defined(PT_CHECK_INVARIANTS)
#undef NDEBUG
#include <assert.h>
#define PT_ASSERT(condition) assert(condition)
#else
#define PT_ASSERT(condition) ((void)sizeof(condition))
#endif

/* Returns from the calling function unless `call` gives PT_OK. For functions that own nothing. */
#define PT_TRY(call)                                                                               \
    do {                                                                                           \
        pt_status tried_ = (call);                                                                 \
        if (PT_UNLIKELY(tried_ != PT_OK)) {                                                        \
            return tried_;                                                                         \
        }                                                                                          \
    } while (0)

#endif
