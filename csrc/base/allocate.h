/* Every allocation of the core goes through here. */
#ifndef PT_ALLOCATE_H
#define PT_ALLOCATE_H

#include <stddef.h>

/* Uninitialised room for `count` items; NULL only on failure, even when `count` is zero. */
void *pt_allocate(size_t count, size_t item_size);

/* Accepts NULL. */
void pt_free(void *block);

#endif
