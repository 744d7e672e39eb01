#if defined(__linux__)
#define _DEFAULT_SOURCE
#include <sys/mman.h>
#endif

#include "base/allocate.h"

#include <stdint.h>
#include <stdlib.h>

void *pt_allocate(size_t count, size_t item_size) {
    if (count > (size_t)PTRDIFF_MAX / item_size) {
        return NULL;
    }
    size_t size = count * item_size;
#if defined(MADV_HUGEPAGE)
    /* Graph searches miss the TLB on almost every step. Only whole huge pages are asked for, so
     * no memory is wasted. */
    const size_t huge_page = (size_t)2 << 20;
    if (size >= huge_page) {
        void *block;
        if (posix_memalign(&block, huge_page, size) != 0) {
            return NULL;
        }
        (void)madvise(block, size - size % huge_page, MADV_HUGEPAGE);
        return block;
    }
#endif
    return malloc(size > 0 ? size : 1);
}

void pt_free(void *block) {
    free(block);
}
