/* D'Esopo-Pape: a node joins the back of a deque the first time and the front after that, so a
 * correction spreads before new ground is broken. Exponential at worst. */
#ifndef PT_PAPE_INC
#define PT_PAPE_INC

#include "solver/deque.inc"
#include "solver/scan.inc"

static pt_status run_pape(solver *s) {
    const view g = s->view;
    deque queue = pending_deque(s);
    PT_TRY(flag_pending(s, QUEUED));
    s->passes++;
    while (!is_empty(&queue)) {
        const pt_node u = pop_front(&queue);
        PT_TRY(begin_scan(&g, u));
        clear_flags(&g, u, QUEUED);
        set_flags(&g, u, SEEN);
        const weight_t from = g.distance[u];
        for (pt_arc a = g.first[u], end = g.first[u + 1]; a < end; a++) {
            PT_TRY(poll_in_row(&g, a));
            const pt_node v = g.head[a];
            if (relax(&g, u, from, a, v) && label_and_claim(&g, v)) {
                if (g.flags[v] & SEEN) {
                    push_front(&queue, v);
                } else {
                    push_back(&queue, v);
                }
            }
        }
    }
    return PT_OK;
}

#endif
