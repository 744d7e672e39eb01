/* After Cantone and Faro's method for graphs whose negative arcs have few heads, say h. A shortest
 * path is a chain of at most h + 1 legs, each non-negative but for its last arc, so Bellman-Ford on
 * the small graph of heads and legs solves the problem.
 *
 * That graph is not tabulated, which would take h Dijkstra runs and h^2 memory. One run from all
 * lowered heads at once, then their negative arcs, is one Bellman-Ford pass over it. Hence at most
 * h + 1 runs, O(h (E + V log V)), and usually far fewer. */
#ifndef PT_CANTONE_FARO_INC
#define PT_CANTONE_FARO_INC

#include "solver/heap_steps.inc"

/* Dijkstra on the non-negative arcs. Lists the scanned nodes that have negative ones. */
static pt_status run_non_negative_legs(solver *s, pt_node *tails, uint32_t *num_tails) {
    const view g = s->view;
    PT_TRY(heap_of_pending(s));
    pt_heap heap = s->heap;
    while (heap.size > 0) {
        const pt_node u = pop_for_scan(&g, &heap);
        PT_TRY(begin_scan(&g, u));
        clear_flags(&g, u, QUEUED);
        const weight_t from = g.distance[u];
        bool has_negative_arc = false;
        for (pt_arc a = g.first[u], end = g.first[u + 1]; a < end; a++) {
            PT_TRY(poll_in_row(&g, a));
            if (g.weight[a] < 0) {
                has_negative_arc = true;
            } else if (relax(&g, u, from, a, g.head[a])) {
                offer_to_heap(&g, &heap, g.head[a]);
            }
        }
        tails[*num_tails] = u;
        *num_tails += has_negative_arc;
    }
    return PT_OK;
}

static pt_status run_cantone_faro(solver *s) {
    const view g = s->view;
    pt_node *tails = workspace_of(s, LIST_A);
    if (tails == NULL) {
        return PT_NO_MEMORY;
    }
    while (s->num_pending > 0) {
        uint32_t num_tails = 0;
        PT_TRY(run_non_negative_legs(s, tails, &num_tails));
        s->num_pending = 0;
        for (uint32_t i = 0; i < num_tails; i++) {
            const pt_node u = tails[i];
            const weight_t from = g.distance[u];
            PT_TRY(pt_watch_step(s->watch, g.first[u + 1] - g.first[u]));
            PT_TRY(from < s->distance_floor ? check_low_distance(s, u) : PT_OK);
            for (pt_arc a = g.first[u], end = g.first[u + 1]; a < end; a++) {
                PT_TRY(poll_in_row(&g, a));
                const pt_node v = g.head[a];
                if (g.weight[a] < 0 && relax(&g, u, from, a, v) &&
                    !(g.flags[v] & (LABELLED | OUT_OF_SCOPE))) {
                    set_flags(&g, v, LABELLED);
                    s->pending[s->num_pending++] = v;
                }
            }
        }
    }
    return PT_OK;
}

#endif
