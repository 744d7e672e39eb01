/* An implicit 4-ary heap: push and decrease in O(log n), pop in O(log n). */
#ifndef PT_DARY_H
#define PT_DARY_H

#include "graph/graph.h"

#define PT_DARY_ARITY 4

typedef struct pt_dary_heap {
    int64_t *keys;
    pt_node *nodes;
    uint32_t *place; /* by node */
} pt_dary_heap;

PT_INLINE void pt_dary_put(const pt_dary_heap *heap, size_t at, pt_node node, int64_t key) {
    heap->keys[at] = key;
    heap->nodes[at] = node;
    heap->place[node] = (uint32_t)at;
}

/* Puts `node` in the hole at `at`, or above it. */
PT_INLINE void pt_dary_sift_up(const pt_dary_heap *heap, size_t at, pt_node node, int64_t key) {
    while (at > 0) {
        size_t parent = (at - 1) / PT_DARY_ARITY;
        if (heap->keys[parent] <= key) {
            break;
        }
        pt_dary_put(heap, at, heap->nodes[parent], heap->keys[parent]);
        at = parent;
    }
    pt_dary_put(heap, at, node, key);
}

/* Removes the top, leaving `size` nodes. The hole sinks to a leaf without a data-dependent branch,
 * and the last node rises from there, which is seldom far. */
PT_INLINE void pt_dary_pop(const pt_dary_heap *heap, size_t size) {
    int64_t *keys = heap->keys;
    const int64_t last_key = keys[size];
    const pt_node last_node = heap->nodes[size];
    /* Padding loses every tie, so the last family needs no special case. */
    keys[size] = keys[size + 1] = keys[size + 2] = INT64_MAX;
    size_t hole = 0;
    for (size_t child = 1; child < size; child = PT_DARY_ARITY * hole + 1) {
        const int64_t a = keys[child], b = keys[child + 1];
        const int64_t c = keys[child + 2], d = keys[child + 3];
        const int64_t left = b < a ? b : a, right = d < c ? d : c;
        const size_t left_at = b < a, right_at = 2 + (size_t)(d < c);
        const size_t take_right = 0 - (size_t)(right < left);
        const size_t lowest = child + (left_at ^ ((left_at ^ right_at) & take_right));
        pt_dary_put(heap, hole, heap->nodes[lowest], keys[lowest]);
        hole = lowest;
    }
    pt_dary_sift_up(heap, hole, last_node, last_key);
}

#endif
