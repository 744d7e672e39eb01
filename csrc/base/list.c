#include "base/list.h"

#include "base/allocate.h"

#include <string.h>

void *pt_moved(void *items, size_t count, size_t capacity, size_t item_size) {
    void *moved = pt_allocate(capacity, item_size);
    if (moved != NULL) {
        if (count > 0) {
            memcpy(moved, items, count * item_size);
        }
        pt_free(items);
    }
    return moved;
}

void *pt_grown(void *items, uint32_t count, uint32_t *capacity, size_t needed, size_t item_size) {
    /* The spare quarter saves a graph that was just copied from moving at its first new edge. */
    uint64_t room = (uint64_t)needed + needed / 4 + 2;
    room = room < 2 * (uint64_t)*capacity ? 2 * (uint64_t)*capacity : room;
    room = room < UINT32_MAX ? room : UINT32_MAX - 1;
    void *moved = needed <= room ? pt_moved(items, count, (size_t)room, item_size) : NULL;
    if (moved == NULL) {
        return items;
    }
    *capacity = (uint32_t)room;
    return moved;
}
