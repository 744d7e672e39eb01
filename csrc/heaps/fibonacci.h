/* Fredman and Tarjan's heap: push and decrease in amortised O(1), pop in amortised O(log n). */
#ifndef PT_FIBONACCI_H
#define PT_FIBONACCI_H

#include "graph/graph.h"

typedef struct pt_fibonacci_item {
    int64_t key;
    pt_node parent, child;
    pt_node left, right; /* siblings form a ring, and so do the roots */
    uint8_t rank;
    bool lost_child;
} pt_fibonacci_item;

typedef struct pt_fibonacci_heap {
    pt_fibonacci_item *items; /* by node */
    pt_node lowest;
} pt_fibonacci_heap;

void pt_fibonacci_push(pt_fibonacci_heap *heap, pt_node node, int64_t key);
void pt_fibonacci_decrease(pt_fibonacci_heap *heap, pt_node node, int64_t key);
void pt_fibonacci_pop(pt_fibonacci_heap *heap);

#endif
