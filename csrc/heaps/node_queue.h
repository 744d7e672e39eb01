/* The priority queue of the searches: a 4-ary heap of nodes that knows its size. The caller knows
 * which nodes are inside. It may be copied to a local, so that it stays in registers. */
#ifndef PT_NODE_QUEUE_H
#define PT_NODE_QUEUE_H

#include "heaps/dary.h"

#include <string.h>

typedef struct pt_node_queue {
    pt_dary_heap heap; /* the `place` of a node that is not inside is the caller's to use */
    uint32_t size;
    void *memory;
} pt_node_queue;

/* For nodes below `capacity`; no memory is touched. Call pt_queue_free whatever the outcome. */
pt_status pt_queue_init(pt_node_queue *queue, uint32_t capacity);
void pt_queue_free(pt_node_queue *queue);

/* A key that sorts as `value` does. */
PT_INLINE int64_t pt_heap_key_of_double(double value) {
    int64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits < 0 ? INT64_MIN - bits : bits;
}

PT_INLINE void pt_queue_clear(pt_node_queue *queue) {
    queue->size = 0;
}

PT_INLINE pt_node pt_queue_top(const pt_node_queue *queue) {
    PT_ASSERT(queue->size > 0);
    return queue->heap.nodes[0];
}

PT_INLINE int64_t pt_queue_top_key(const pt_node_queue *queue) {
    PT_ASSERT(queue->size > 0);
    return queue->heap.keys[0];
}

/* Pushes a node that `is_new`, or lowers the key of one that is inside. */
PT_INLINE void pt_queue_offer(pt_node_queue *queue, pt_node node, int64_t key, bool is_new) {
    const uint32_t at = is_new ? queue->size : queue->heap.place[node];
    PT_ASSERT(is_new ||
              (at < queue->size && queue->heap.nodes[at] == node && queue->heap.keys[at] >= key));
    queue->size += is_new;
    pt_dary_sift_up(&queue->heap, at, node, key);
}

PT_INLINE pt_node pt_queue_pop(pt_node_queue *queue) {
    const pt_node top = pt_queue_top(queue);
    pt_dary_pop(&queue->heap, --queue->size);
    return top;
}

#endif
