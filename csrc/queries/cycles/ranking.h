/* A max-heap, for the cycles that are kept and for the arcs still to try. */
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

#define PT_HEAP pt_ranking
#define PT_HEAP_ITEM pt_ranked
#define PT_HEAP_BEFORE(a, b) pt_ranks_below(b, a)
#include "heaps/binary_heap.h"

#endif
