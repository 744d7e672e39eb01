/* One interface to three addressable min-heaps of nodes.
 *
 * Keys are 64-bit integers; floats are mapped to them in order, so the heaps serve both weight
 * types. All memory is taken by pt_heap_init and none of it is initialised, so a heap costs only
 * what it touches. The caller knows which nodes are inside. */
#ifndef PT_HEAP_H
#define PT_HEAP_H

#include "heaps/node_queue.h"
#include "heaps/fibonacci.h"
#include "heaps/pairing.h"

typedef struct pt_heap {
    pt_heap_kind kind;
    uint32_t size;
    void *memory;
    pt_dary_heap dary;
    pt_pairing_heap pairing;
    pt_fibonacci_heap fibonacci;
} pt_heap;

/* For nodes below `capacity`. Call pt_heap_free whatever the outcome. */
pt_status pt_heap_init(pt_heap *heap, pt_heap_kind kind, uint32_t capacity);
void pt_heap_free(pt_heap *heap);

/* O(1). */
PT_INLINE void pt_heap_clear(pt_heap *heap) {
    heap->size = 0;
    heap->pairing.root = heap->fibonacci.lowest = PT_NONE;
}

/* `node` is not in the heap. */
PT_INLINE void pt_heap_push(pt_heap *heap, pt_node node, int64_t key) {
    if (heap->kind == PT_HEAP_DARY) {
        pt_dary_sift_up(&heap->dary, heap->size, node, key);
    } else if (heap->kind == PT_HEAP_PAIRING) {
        pt_pairing_push(&heap->pairing, node, key);
    } else {
        pt_fibonacci_push(&heap->fibonacci, node, key);
    }
    heap->size++;
}

/* `node` is in the heap, with a key no lower than `key`. */
PT_INLINE void pt_heap_decrease(pt_heap *heap, pt_node node, int64_t key) {
    if (heap->kind == PT_HEAP_DARY) {
        pt_dary_sift_up(&heap->dary, heap->dary.place[node], node, key);
    } else if (heap->kind == PT_HEAP_PAIRING) {
        pt_pairing_decrease(&heap->pairing, node, key);
    } else {
        pt_fibonacci_decrease(&heap->fibonacci, node, key);
    }
}

/* A node of lowest key. The heap is not empty. */
PT_INLINE pt_node pt_heap_top(const pt_heap *heap) {
    if (heap->kind == PT_HEAP_DARY) {
        return heap->dary.nodes[0];
    }
    return heap->kind == PT_HEAP_PAIRING ? heap->pairing.root : heap->fibonacci.lowest;
}

/* Removes and returns the top. */
PT_INLINE pt_node pt_heap_pop(pt_heap *heap) {
    PT_ASSERT(heap->size > 0);
    pt_node top = pt_heap_top(heap);
    heap->size--;
    if (heap->kind == PT_HEAP_DARY) {
        pt_dary_pop(&heap->dary, heap->size);
    } else if (heap->kind == PT_HEAP_PAIRING) {
        pt_pairing_pop(&heap->pairing);
    } else {
        pt_fibonacci_pop(&heap->fibonacci);
    }
    return top;
}

#endif
