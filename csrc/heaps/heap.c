#include "heaps/heap.h"

#include "base/allocate.h"

pt_status pt_queue_init(pt_node_queue *queue, uint32_t capacity) {
    /* Spare keys: up to seven to align the first, and padding after the last. */
    const size_t room = (size_t)capacity + 8 + PT_DARY_ARITY;
    int64_t *keys = pt_allocate(room, sizeof(int64_t) + 2 * sizeof(uint32_t));
    *queue = (pt_node_queue){.memory = keys};
    if (keys == NULL) {
        return PT_NO_MEMORY;
    }
    queue->heap.nodes = (pt_node *)(void *)(keys + room);
    queue->heap.place = queue->heap.nodes + room;
    /* Siblings start at index 1; aligning that keeps each family in one cache line. */
    queue->heap.keys = keys + (7 - (uintptr_t)keys / sizeof *keys % 8);
    return PT_OK;
}

void pt_queue_free(pt_node_queue *queue) {
    pt_free(queue->memory);
    queue->memory = NULL;
}

pt_status pt_heap_init(pt_heap *heap, pt_heap_kind kind, uint32_t capacity) {
    *heap = (pt_heap){.kind = kind};
    pt_heap_clear(heap);
    if (kind == PT_HEAP_PAIRING) {
        heap->memory = heap->pairing.items = pt_allocate(capacity, sizeof(pt_pairing_item));
    } else if (kind == PT_HEAP_FIBONACCI) {
        heap->memory = heap->fibonacci.items = pt_allocate(capacity, sizeof(pt_fibonacci_item));
    } else {
        pt_node_queue queue;
        PT_TRY(pt_queue_init(&queue, capacity));
        heap->memory = queue.memory, heap->dary = queue.heap;
    }
    return heap->memory != NULL ? PT_OK : PT_NO_MEMORY;
}

void pt_heap_free(pt_heap *heap) {
    pt_free(heap->memory);
    heap->memory = NULL;
}
