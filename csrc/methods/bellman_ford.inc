/* Bellman-Ford with a FIFO queue. After pass k every shortest path of k arcs is known: O(VE).
 *
 * The parent check skips a node whose parent is in the queue, since the parent will lower it
 * again. */
#ifndef PT_BELLMAN_FORD_INC
#define PT_BELLMAN_FORD_INC

#include "solver/deque.inc"
#include "solver/scan.inc"

PT_INLINE bool parent_will_lower(const view *g, pt_node u) {
    const pt_parent_arc parent_arc = g->parent_arc[u];
    if (parent_arc.parent == PT_NONE || !(g->flags[parent_arc.parent] & QUEUED)) {
        return false;
    }
    /* A float parent's gain may vanish in the sum. */
    return !PT_FLOAT || careful_offer(g->solver, g->distance[parent_arc.parent],
                                      g->weight[parent_arc.arc]) < g->distance[u];
}

PT_INLINE pt_status run_fifo(solver *s, bool check_parents) {
    const view g = s->view;
    deque queue = pending_deque(s);
    PT_TRY(flag_pending(s, QUEUED));
    while (!is_empty(&queue)) {
        s->passes++;
        for (const uint32_t pass_end = queue.back; queue.front != pass_end;) {
            const pt_node u = pop_front(&queue);
            clear_flags(&g, u, QUEUED);
            if (check_parents && parent_will_lower(&g, u)) {
                continue;
            }
            PT_TRY(begin_scan(&g, u));
            const weight_t from = g.distance[u];
            for (pt_arc a = g.first[u], end = g.first[u + 1]; a < end; a++) {
                PT_TRY(poll_in_row(&g, a));
                const pt_node v = g.head[a];
                if (relax(&g, u, from, a, v) && label_and_claim(&g, v)) {
                    push_back(&queue, v);
                }
            }
        }
    }
    return PT_OK;
}

static pt_status run_bf(solver *s) {
    return run_fifo(s, false);
}

static pt_status run_bfp(solver *s) {
    return run_fifo(s, true);
}

#endif
