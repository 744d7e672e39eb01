/* Arrays that grow. Start from all zeros, and end with pt_free(list.items). */
#ifndef PT_LIST_H
#define PT_LIST_H

#include "potentia.h"

/* A growing array, whose items' type is named where it is declared. */
#define PT_LIST(type)                                                                              \
    struct {                                                                                       \
        type *items;                                                                               \
        uint32_t count, capacity;                                                                  \
    }

/* A copy of the `count` items with room for `capacity`, freeing the old block; or NULL. */
void *pt_moved(void *items, size_t count, size_t capacity, size_t item_size);

/* The block to use from now on, whose `*capacity` is below `needed` only on failure. */
void *pt_grown(void *items, uint32_t count, uint32_t *capacity, size_t needed, size_t item_size);

/* Makes room for `needed` items in all. */
#define PT_RESERVE(list, needed)                                                                   \
    ((size_t)(needed) <= (list).capacity                                                           \
         ? PT_OK                                                                                   \
         : ((list).items = pt_grown((list).items, (list).count, &(list).capacity, (needed),        \
                                    sizeof *(list).items),                                         \
            (size_t)(needed) <= (list).capacity ? PT_OK : PT_NO_MEMORY))

#define PT_RESERVE_ONE_MORE(list) PT_RESERVE(list, (size_t)(list).count + 1)

#endif
