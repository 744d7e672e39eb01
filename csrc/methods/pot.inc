/* The Potential algorithm of Cantone, Maugeri and Scafiti (their Algorithm 2). A node's potential
 * is its distance less its distance when last scanned, or less zero before that. A pass scans the
 * labelled node of lowest potential until none is left, letting each node in once; what is lowered
 * again waits for the next pass. With no negative weight the first pass is Dijkstra's algorithm and
 * the only one. At most V passes: O(VE + V^2 log V) with the Fibonacci heap. */
#ifndef PT_POT_INC
#define PT_POT_INC

#include "solver/heap_steps.inc"
#include "solver/potential_pass.inc"

static pt_status run_pot(solver *s) {
    const view g = s->view;
    potential_pass pass;
    PT_TRY(prepare_potentials(s, &pass));
    PT_TRY(prepare_heap(s));
    pt_heap heap = s->heap;
    while (s->num_pending > 0) {
        for (uint32_t i = 0; i < s->num_pending; i++) {
            PT_TRY(pt_watch_at(s->watch, i));
            enter_pass(&g, &pass, s->pending[i]);
            pt_heap_push(&heap, s->pending[i], potential_key(&g, &pass, s->pending[i]));
        }
        s->num_pending = 0;
        while (heap.size > 0) {
            const pt_node u = pop_for_scan(&g, &heap);
            PT_TRY(begin_potential_scan(&g, &pass, u));
            const weight_t from = g.distance[u];
            for (pt_arc a = g.first[u], end = g.first[u + 1]; a < end; a++) {
                PT_TRY(poll_in_row(&g, a));
                const pt_node v = g.head[a];
                if (!relax(&g, u, from, a, v)) {
                    continue;
                }
                if (g.flags[v] & QUEUED) {
                    pt_heap_decrease(&heap, v, potential_key(&g, &pass, v));
                } else if (label_or_put_off(&g, v)) {
                    PT_PREFETCH(&g.first[v]);
                    enter_pass(&g, &pass, v);
                    pt_heap_push(&heap, v, potential_key(&g, &pass, v));
                }
            }
        }
        PT_TRY(end_potential_pass(s, &pass));
    }
    return PT_OK;
}

#endif
