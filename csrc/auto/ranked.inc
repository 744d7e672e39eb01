/* The stage for graphs of mostly negative arcs, such as schedules with a few deadlines. Without a
 * negative cycle those arcs are acyclic. The stage ranks the nodes in their topological order and
 * always scans the labelled node of lowest rank. QUEUED: is in the heap. */
#ifndef PT_RANKED_INC
#define PT_RANKED_INC

#include "solver/heap_steps.inc"

PT_INLINE bool orders_its_ends(const view *g, pt_arc a, bool in_component) {
    return g->weight[a] < 0 && !(in_component && g->flags[g->head[a]] & HELD);
}

/* Kahn's peeling. Each count of unranked predecessors gives way to a rank; what lies behind a
 * negative cycle keeps its count, which will do. */
static pt_status rank_by_negative_arcs(solver *s, uint32_t *rank, pt_node *order) {
    const view g = s->view;
    const bool in_component = s->members != NULL;
    uint32_t *waiting = rank, count = 0;
    for (uint32_t i = 0; i < s->size; i++) {
        PT_TRY(pt_watch_at(s->watch, i));
        waiting[member(s, i)] = 0;
    }
    for (uint32_t i = 0; i < s->size; i++) {
        const pt_arc begin = g.first[member(s, i)], end = g.first[member(s, i) + 1];
        PT_TRY(pt_watch_step(s->watch, 1 + (int64_t)(end - begin)));
        for (pt_arc a = begin; a < end; a++) {
            PT_TRY(poll_in_row(&g, a));
            if (orders_its_ends(&g, a, in_component)) {
                waiting[g.head[a]]++;
            }
        }
    }
    for (uint32_t i = 0; i < s->size; i++) {
        PT_TRY(pt_watch_at(s->watch, i));
        order[count] = member(s, i);
        count += waiting[member(s, i)] == 0;
    }
    for (uint32_t i = 0; i < count; i++) {
        const pt_arc begin = g.first[order[i]], end = g.first[order[i] + 1];
        PT_TRY(pt_watch_step(s->watch, 1 + (int64_t)(end - begin)));
        rank[order[i]] = i;
        for (pt_arc a = begin; a < end; a++) {
            PT_TRY(poll_in_row(&g, a));
            if (orders_its_ends(&g, a, in_component) && --waiting[g.head[a]] == 0) {
                prefetch_arcs(&g, g.head[a]);
                order[count++] = g.head[a];
            }
        }
    }
    return PT_OK;
}

static pt_status run_ranked(solver *s) {
    const view g = s->view;
    uint32_t *rank = workspace_of(s, LIST_A);
    pt_node *order = workspace_of(s, LIST_B);
    if (rank == NULL || order == NULL) {
        return PT_NO_MEMORY;
    }
    PT_TRY(rank_by_negative_arcs(s, rank, order));
    PT_TRY(prepare_heap(s));
    PT_TRY(flag_pending(s, QUEUED));
    pt_heap heap = s->heap;
    for (uint32_t i = 0; i < s->num_pending; i++) {
        PT_TRY(pt_watch_at(s->watch, i));
        pt_heap_push(&heap, s->pending[i], rank[s->pending[i]]);
    }
    s->passes++;
    while (heap.size > 0) {
        const pt_node u = pop_for_scan(&g, &heap);
        PT_TRY(begin_scan(&g, u));
        clear_flags(&g, u, QUEUED);
        const weight_t from = g.label[u];
        for (pt_arc a = g.first[u], end = g.first[u + 1]; a < end; a++) {
            PT_TRY(poll_in_row(&g, a));
            const pt_node v = g.head[a];
            if (lower(&g, u, from, a, v) && label_and_claim(&g, v)) {
                pt_heap_push(&heap, v, rank[v]);
            }
        }
    }
    return PT_OK;
}

#endif
