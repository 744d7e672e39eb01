/* Scanning in the order of a heap. QUEUED: is in the heap. */
#ifndef PT_HEAP_STEPS_INC
#define PT_HEAP_STEPS_INC

#include "solver/rows.inc"

/* Makes `s->heap` an empty heap. */
static pt_status prepare_heap(solver *s) {
    if (s->heap.memory == NULL) {
        return pt_heap_init(&s->heap, s->options->heap, s->graph->topology->num_nodes);
    }
    pt_heap_clear(&s->heap);
    return PT_OK;
}

/* Pops the next node to scan. Its arcs load while the heap is mended. */
PT_INLINE pt_node pop_for_scan(const view *g, pt_heap *heap) {
    prefetch_arcs(g, pt_heap_top(heap));
    const pt_node u = pt_heap_pop(heap);
    if (heap->size > 0) {
        const pt_node likely_next = pt_heap_top(heap);
        PT_PREFETCH(&g->first[likely_next]);
        PT_PREFETCH(&g->distance[likely_next]);
    }
    g->solver->work += HEAP_WORK;
    return u;
}

/* Flags a lowered node and gives it its place in the heap. */
PT_INLINE void offer_to_heap(const view *g, pt_heap *heap, pt_node v) {
    if (label_and_claim(g, v)) {
        PT_PREFETCH(&g->first[v]);
        pt_heap_push(heap, v, key_of(g->distance[v]));
    } else if (g->flags[v] & QUEUED) {
        pt_heap_decrease(heap, v, key_of(g->distance[v]));
    }
}

static pt_status heap_of_pending(solver *s) {
    PT_TRY(prepare_heap(s));
    for (uint32_t i = 0; i < s->num_pending; i++) {
        PT_TRY(pt_watch_at(s->watch, i));
        offer_to_heap(&s->view, &s->heap, s->pending[i]);
    }
    s->passes++;
    return PT_OK;
}

static pt_status scan_by_distance(solver *s) {
    const view g = s->view;
    PT_TRY(heap_of_pending(s));
    pt_heap heap = s->heap;
    while (heap.size > 0) {
        const pt_node u = pop_for_scan(&g, &heap);
        PT_TRY(begin_scan(&g, u));
        clear_flags(&g, u, QUEUED);
        const weight_t from = g.distance[u];
        for (pt_arc a = g.first[u], end = g.first[u + 1]; a < end; a++) {
            PT_TRY(poll_in_row(&g, a));
            if (relax(&g, u, from, a, g.head[a])) {
                offer_to_heap(&g, &heap, g.head[a]);
            }
        }
    }
    return PT_OK;
}

#endif
