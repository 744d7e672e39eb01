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
    /* Graph searches miss the TLB on almost every step, and a huge page is faulted in seven times
     * as fast as as many small ones. A last page is taken whole if the block fills half of it. */
    const size_t huge_page = (size_t)2 << 20;
    const size_t huge_size = (size + huge_page / 2) / huge_page * huge_page;
    if (huge_size > 0) {
        void *block;
        if (posix_memalign(&block, huge_page, size > huge_size ? size : huge_size) != 0) {
            return NULL;
        }
        (void)madvise(block, huge_size, MADV_HUGEPAGE);
        return block;
    }
#endif
    return malloc(size > 0 ? size : 1);
}

void pt_free(void *block) {
    free(block);
}
