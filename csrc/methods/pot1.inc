/* The relaxed Potential algorithm (the paper's Algorithm 3): pot.inc with a deque for the heap. A
 * node joins the front if its potential is below the front's, else the back. O(VE). */
#ifndef PT_POT1_INC
#define PT_POT1_INC

#include "solver/deque.inc"
#include "solver/heap_steps.inc"
#include "solver/potential_pass.inc"

PT_INLINE void enter_deque(const view *g, potential_pass *pass, deque *queue, pt_node v) {
    enter_pass(g, pass, v);
    if (is_empty(queue) ||
        potential_key(g, pass, v) < potential_key(g, pass, queue->items[queue->front])) {
        push_front(queue, v);
    } else {
        push_back(queue, v);
    }
}

/* The paper fills each pass's deque by a loop over all of V. A heap gives the same order where that
 * loop would cost more than the pass. */
static pt_status sort_pending_by_id(solver *s) {
    const uint32_t count = s->num_pending;
    if (s->members == NULL && count > s->size / 64) {
        for (pt_node v = 0, found = 0; found < count; v++) {
            PT_TRY(pt_watch_at(s->watch, v));
            s->pending[found] = v;
            found += s->view.flags[v] & LABELLED;
        }
        return PT_OK;
    }
    PT_TRY(prepare_heap(s));
    for (uint32_t i = 0; i < count; i++) {
        PT_TRY(pt_watch_at(s->watch, i));
        pt_heap_push(&s->heap, s->pending[i], s->pending[i]);
    }
    for (uint32_t i = 0; i < count; i++) {
        PT_TRY(pt_watch_at(s->watch, i));
        s->pending[i] = pt_heap_pop(&s->heap);
    }
    return PT_OK;
}

static pt_status run_pot1(solver *s) {
    const view g = s->view;
    potential_pass pass;
    PT_TRY(prepare_potentials(s, &pass));
    deque queue = empty_deque(s, workspace_of(s, LIST_B));
    if (queue.items == NULL) {
        return PT_NO_MEMORY;
    }
    while (s->num_pending > 0) {
        PT_TRY(sort_pending_by_id(s));
        for (uint32_t i = 0; i < s->num_pending; i++) {
            PT_TRY(pt_watch_at(s->watch, i));
            enter_deque(&g, &pass, &queue, s->pending[i]);
        }
        s->num_pending = 0;
        while (!is_empty(&queue)) {
            const pt_node u = pop_front(&queue);
            PT_TRY(begin_potential_scan(&g, &pass, u));
            const weight_t from = g.distance[u];
            for (pt_arc a = g.first[u], end = g.first[u + 1]; a < end; a++) {
                PT_TRY(poll_in_row(&g, a));
                const pt_node v = g.head[a];
                if (relax(&g, u, from, a, v) && label_or_put_off(&g, v)) {
                    enter_deque(&g, &pass, &queue, v);
                }
            }
        }
        PT_TRY(end_potential_pass(s, &pass));
    }
    return PT_OK;
}

#endif
