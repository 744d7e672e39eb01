/* Pallottino's two queues: nodes that were scanned before go first, in FIFO order.
 * SEEN: has been scanned. */
#ifndef PT_TWO_QUEUES_INC
#define PT_TWO_QUEUES_INC

#include "solver/deque.inc"
#include "solver/rows.inc"

typedef struct two_queues {
    deque fresh; /* a node joins it once, so it never wraps */
    deque again;
} two_queues;

PT_INLINE pt_status prepare_two_queues(solver *s, two_queues *queues) {
    *queues = (two_queues){pending_deque(s), empty_deque(s, workspace_of(s, LIST_A))};
    return queues->again.items != NULL ? PT_OK : PT_NO_MEMORY;
}

PT_INLINE bool both_are_empty(const two_queues *queues) {
    return is_empty(&queues->again) && is_empty(&queues->fresh);
}

/* Without a branch. Both queues always have a free place at the back. */
static inline void join_a_queue(const view *g, void *stage, pt_node v) {
    two_queues *queues = stage;
    deque *fresh = &queues->fresh, *again = &queues->again;
    const unsigned flags = g->flags[v], place = flags & (LABELLED | OUT_OF_SCOPE | SEEN);
    g->flags[v] = (uint8_t)(flags | LABELLED);
    fresh->items[fresh->back] = again->items[again->back] = v;
    fresh->back += place == 0;
    again->back += place == SEEN;
    again->back = again->back == again->capacity ? 0 : again->back;
}

/* Makes up to `count` scans. */
PT_NOINLINE pt_status scan_in_queues(solver *s, two_queues *shared, int64_t count) {
    const view g = s->view;
    two_queues queues = *shared;
    for (; count > 0 && !both_are_empty(&queues); count--) {
        pt_node u;
        if (is_empty(&queues.again)) {
            queues.again.front = queues.again.back = 0; /* so that it stays in the cache */
            look_ahead(&g, queues.fresh.items, queues.fresh.front, queues.fresh.back);
            u = queues.fresh.items[queues.fresh.front++];
        } else {
            /* Mending is in the cache, unless a shortcut rewrites a whole region. */
            if (queues.again.back > queues.again.front + 16) {
                look_ahead(&g, queues.again.items, queues.again.front, queues.again.back);
            }
            u = pop_front(&queues.again);
        }
        PT_TRY(begin_scan(&g, u));
        set_flags(&g, u, SEEN);
        PT_TRY(relax_row(&g, u, g.distance[u], join_a_queue, &queues));
    }
    *shared = queues;
    return PT_OK;
}

#endif
