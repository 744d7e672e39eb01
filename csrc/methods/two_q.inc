/* Pallottino's two queues: nodes scanned before go first, in FIFO order. Between two first scans
 * this is Bellman-Ford on the nodes seen so far: O(V^2 E). */
#ifndef PT_TWO_Q_INC
#define PT_TWO_Q_INC

#include "solver/deque.inc"
#include "solver/scan.inc"

static pt_status run_two_q(solver *s) {
    const view g = s->view;
    deque fresh = pending_deque(s), again = empty_deque(s, workspace_of(s, LIST_A));
    if (again.items == NULL) {
        return PT_NO_MEMORY;
    }
    PT_TRY(flag_pending(s, QUEUED));
    s->passes++;
    while (!is_empty(&again) || !is_empty(&fresh)) {
        const pt_node u = is_empty(&again) ? pop_front(&fresh) : pop_front(&again);
        PT_TRY(begin_scan(&g, u));
        clear_flags(&g, u, QUEUED);
        set_flags(&g, u, SEEN);
        const weight_t from = g.label[u];
        for (pt_arc a = g.first[u], end = g.first[u + 1]; a < end; a++) {
            PT_TRY(poll_in_row(&g, a));
            const pt_node v = g.head[a];
            if (lower(&g, u, from, a, v) && label_and_claim(&g, v)) {
                if (g.flags[v] & SEEN) {
                    push_back(&again, v);
                } else {
                    push_back(&fresh, v);
                }
            }
        }
    }
    return PT_OK;
}

#endif
