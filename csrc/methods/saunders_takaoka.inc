/* Saunders and Takaoka's tree decomposition, for non-negative weights. A node with one incoming arc
 * is final as soon as that arc's tail is, so it hangs in a tree and is scanned at once. Only the r
 * roots, the triggers, enter the heap: O(E + r log r) with the Fibonacci heap.
 *
 * SEEN: has an incoming arc. MARKED: is a trigger, being a source or having a second one. */
#ifndef PT_SAUNDERS_TAKAOKA_INC
#define PT_SAUNDERS_TAKAOKA_INC

#include "solver/heap_steps.inc"
#include "solver/preconditions.inc"

static pt_status mark_triggers(solver *s) {
    const view g = s->view;
    for (pt_arc a = 0; a < s->graph->topology->num_arcs; a++) {
        PT_TRY(pt_watch_at(s->watch, a));
        set_flags(&g, g.head[a], g.flags[g.head[a]] & SEEN ? MARKED : SEEN);
    }
    return flag_pending(s, MARKED);
}

static pt_status run_saunders_takaoka(solver *s) {
    const view g = s->view;
    PT_TRY(require_non_negative(s));
    PT_TRY(mark_triggers(s));
    PT_TRY(heap_of_pending(s));
    pt_heap heap = s->heap;
    pt_node *tree = s->pending;
    while (heap.size > 0) {
        tree[0] = pop_for_scan(&g, &heap);
        clear_flags(&g, tree[0], QUEUED);
        for (uint32_t unscanned = 1; unscanned > 0;) {
            const pt_node u = tree[--unscanned];
            PT_TRY(begin_scan(&g, u));
            const weight_t from = g.distance[u];
            for (pt_arc a = g.first[u], end = g.first[u + 1]; a < end; a++) {
                PT_TRY(poll_in_row(&g, a));
                const pt_node v = g.head[a];
                if (!relax(&g, u, from, a, v)) {
                    continue;
                }
                if (g.flags[v] & MARKED) {
                    offer_to_heap(&g, &heap, v);
                } else {
                    tree[unscanned++] = v;
                }
            }
        }
    }
    return PT_OK;
}

#endif
