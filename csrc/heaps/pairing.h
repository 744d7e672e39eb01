/* A two-pass pairing heap: push in O(1), decrease and pop in amortised O(log n). */
#ifndef PT_PAIRING_H
#define PT_PAIRING_H

#include "graph/graph.h"

typedef struct pt_pairing_item {
    int64_t key;
    pt_node child, next;
    pt_node previous; /* the sibling before, or the parent of a first child */
} pt_pairing_item;

typedef struct pt_pairing_heap {
    pt_pairing_item *items; /* by node */
    pt_node root;
} pt_pairing_heap;

void pt_pairing_push(pt_pairing_heap *heap, pt_node node, int64_t key);
void pt_pairing_decrease(pt_pairing_heap *heap, pt_node node, int64_t key);
void pt_pairing_pop(pt_pairing_heap *heap);

#endif
