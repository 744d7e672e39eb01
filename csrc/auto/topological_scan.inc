/* The stage `ranked`, for graphs of mostly negative arcs, such as schedules. Without a negative
 * cycle those arcs are acyclic, and the stage scans in their topological order, by Kahn's peeling.
 * A node that another arc lowers after its turn is mended at once, the earliest first. SEEN: has
 * had its turn. */
#ifndef PT_TOPOLOGICAL_SCAN_INC
#define PT_TOPOLOGICAL_SCAN_INC

#include "solver/heap_steps.inc"

typedef struct ranking {
    uint32_t *waiting; /* for how many negative arcs; once the node is SEEN, its rank */
    pt_node *order;
    uint32_t num_ordered;
    pt_heap heap;
} ranking;

static pt_status count_negative_arcs(solver *s, uint32_t *waiting) {
    const view g = s->view;
    PT_TRY(clear_counters(s, waiting));
    /* The whole graph's rows are read as one. */
    const bool whole = s->members == NULL;
    for (uint32_t i = 0; i < (whole ? 1 : s->size); i++) {
        const size_t end = g.first[whole ? s->size : member(s, i) + 1];
        for (size_t a = g.first[member(s, i)]; a < end; a++) {
            PT_TRY(poll_in_row(&g, a));
            if (whole || !(g.flags[g.head[a]] & OUT_OF_SCOPE)) {
                waiting[g.head[a]] += g.weight[a] < 0;
            }
        }
        PT_TRY(pt_watch_step(s->watch, 4));
    }
    return PT_OK;
}

PT_INLINE pt_status release_heads(const view *g, ranking *r, pt_node u) {
    for (pt_arc a = g->first[u], end = g->first[u + 1]; a < end; a++) {
        PT_TRY(poll_in_row(g, a));
        const pt_node v = g->head[a];
        if (g->weight[a] < 0 && !(g->flags[v] & OUT_OF_SCOPE) && --r->waiting[v] <= 1) {
            prefetch_arcs(g, v);
            r->order[r->num_ordered] = v;
            r->num_ordered += r->waiting[v] == 0;
        }
    }
    return PT_OK;
}

static inline void mend_if_seen(const view *g, void *stage, pt_node v) {
    ranking *r = stage;
    const unsigned flags = g->flags[v];
    set_flags(g, v, LABELLED);
    if ((flags & (SEEN | LABELLED)) == SEEN) {
        pt_heap_push(&r->heap, v, r->waiting[v]);
    }
}

static pt_status run_topological_scan(solver *s) {
    const view g = s->view;
    s->ranked = true;
    PT_TRY(prepare_heap(s));
    ranking r = {workspace_of(s, LIST_A), s->pending, 0, s->heap};
    PT_TRY(r.waiting != NULL ? count_negative_arcs(s, r.waiting) : PT_NO_MEMORY);
    for (uint32_t i = 0; i < s->size; i++) {
        PT_TRY(pt_watch_at(s->watch, i));
        if (r.waiting[member(s, i)] == 0) {
            r.order[r.num_ordered++] = member(s, i);
        }
    }
    s->passes++;
    for (uint32_t rank = 0; rank < r.num_ordered; rank++) {
        PT_TRY(pt_watch_step(s->watch, 8));
        look_ahead(&g, r.order, rank, r.num_ordered);
        pt_node u = r.order[rank];
        PT_TRY(release_heads(&g, &r, u));
        set_flags(&g, u, SEEN);
        r.waiting[u] = rank;
        while (g.flags[u] & LABELLED) {
            PT_TRY(begin_scan(&g, u));
            PT_TRY(relax_row(&g, u, g.distance[u], mend_if_seen, &r));
            if (r.heap.size > 0) {
                u = pop_for_scan(&g, &r.heap);
            }
        }
    }
    /* What is left lies behind a cycle of negative arcs. */
    return r.num_ordered == s->size ? PT_OK : PT_STALLED;
}

#endif
