/* A binary max-heap in an array, for the cycles that are kept and for the arcs still to try. */
#ifndef PT_RANKING_H
#define PT_RANKING_H

#include "base/watch.h"

typedef struct pt_ranked {
    int64_t key;
    uint64_t tie; /* decides between equal keys */
    size_t item;
} pt_ranked;

PT_INLINE bool pt_ranks_below(pt_ranked a, pt_ranked b) {
    return a.key < b.key || (a.key == b.key && a.tie < b.tie);
}

/* Puts `entry` in the hole at `at`, or below it. */
PT_INLINE void pt_ranking_sink(pt_ranked *heap, size_t size, size_t at, pt_ranked entry) {
    for (size_t child = 2 * at + 1; child < size; at = child, child = 2 * at + 1) {
        child += child + 1 < size && pt_ranks_below(heap[child], heap[child + 1]);
        if (!pt_ranks_below(entry, heap[child])) {
            break;
        }
        heap[at] = heap[child];
    }
    heap[at] = entry;
}

/* O(size). */
PT_INLINE pt_status pt_ranking_build(pt_ranked *heap, size_t size, pt_watch *watch) {
    for (size_t at = size / 2; at-- > 0;) {
        PT_TRY(pt_watch_at(watch, at));
        pt_ranking_sink(heap, size, at, heap[at]);
    }
    return PT_OK;
}

/* Removes the top of a heap of `size` entries. */
PT_INLINE pt_ranked pt_ranking_pop(pt_ranked *heap, size_t size) {
    const pt_ranked top = heap[0];
    pt_ranking_sink(heap, size - 1, 0, heap[size - 1]);
    return top;
}

#endif
