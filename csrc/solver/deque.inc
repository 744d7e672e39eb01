/* A ring buffer that can hold every node of the scope once. */
#ifndef PT_DEQUE_INC
#define PT_DEQUE_INC

#include "solver/state.inc"

typedef struct deque {
    pt_node *items;
    uint32_t capacity, front, back; /* empty when front == back */
} deque;

PT_INLINE deque empty_deque(const solver *s, pt_node *items) {
    return (deque){items, s->size + 1, 0, 0};
}

/* Takes over the pending list, in its order. */
PT_INLINE deque pending_deque(const solver *s) {
    return (deque){s->pending, s->size + 1, 0, s->num_pending};
}

PT_INLINE bool is_empty(const deque *queue) {
    return queue->front == queue->back;
}

PT_INLINE uint32_t length_of(const deque *queue) {
    return queue->back - queue->front + (queue->back < queue->front ? queue->capacity : 0);
}

PT_INLINE void push_back(deque *queue, pt_node node) {
    queue->items[queue->back] = node;
    queue->back = queue->back + 1 == queue->capacity ? 0 : queue->back + 1;
    PT_ASSERT(!is_empty(queue));
}

PT_INLINE void push_front(deque *queue, pt_node node) {
    queue->front = (queue->front == 0 ? queue->capacity : queue->front) - 1;
    queue->items[queue->front] = node;
}

PT_INLINE pt_node pop_front(deque *queue) {
    PT_ASSERT(!is_empty(queue));
    const pt_node node = queue->items[queue->front];
    queue->front = queue->front + 1 == queue->capacity ? 0 : queue->front + 1;
    return node;
}

#endif
