/* What gor and gor1 share: a depth-first search, and a pass in its order.
 *
 * QUEUED: waits for the next pass. SEEN: is in this pass and not yet scanned. */
#ifndef PT_DEPTH_FIRST_INC
#define PT_DEPTH_FIRST_INC

#include "solver/rows.inc"

/* The stack of a depth-first search grows from the front of `nodes` and the finished nodes from the
 * back, which leaves them in topological order. */
typedef struct topological_search {
    pt_node *nodes;
    pt_arc *next_arc; /* by depth */
    uint32_t depth, first_finished;
} topological_search;

static pt_status prepare_search(solver *s, topological_search *search) {
    *search = (topological_search){workspace_of(s, LIST_A), workspace_of(s, LIST_B), 0, s->size};
    return search->nodes && search->next_arc ? flag_pending(s, QUEUED) : PT_NO_MEMORY;
}

/* The last pending node. The rows of those before it start to load. */
PT_INLINE pt_node take_root(const view *g) {
    const pt_node *pending = g->solver->pending;
    const uint32_t left = --g->solver->num_pending;
    if (left >= 16) {
        PT_PREFETCH(&g->first[pending[left - 16]]);
        PT_PREFETCH(&g->distance[pending[left - 16]]);
        prefetch_arcs(g, pending[left - 8]);
    }
    return pending[left];
}

/* A search cannot look ahead, so it fetches the rows of all the nodes that it may turn to. */
PT_INLINE void descend(const view *g, topological_search *search, pt_node v, pt_arc next_arc) {
    const pt_node *heads = &g->head[g->first[v]];
    for (size_t k = 0; k < PT_SPARE_HEADS; k++) {
        PT_PREFETCH(&g->distance[heads[k]]);
        PT_PREFETCH(&g->flags[heads[k]]);
        prefetch_arcs(g, heads[k]);
    }
    set_flags(g, v, SEEN);
    search->nodes[search->depth] = v;
    search->next_arc[search->depth++] = next_arc;
}

PT_INLINE void ascend(topological_search *search) {
    search->nodes[--search->first_finished] = search->nodes[--search->depth];
}

/* Scans the search's nodes in order, or only the LABELLED ones, and queues for the next pass what
 * is lowered too late for this one. */
PT_INLINE pt_status scan_in_order(const view *g, topological_search *search, bool only_labelled) {
    solver *s = g->solver;
    uint32_t num_next = 0;
    s->passes++;
    for (; search->first_finished < s->size; search->first_finished++) {
        look_ahead(g, search->nodes, search->first_finished, s->size);
        const pt_node u = search->nodes[search->first_finished];
        const weight_t from = g->distance[u];
        clear_flags(g, u, SEEN | QUEUED);
        if (only_labelled ? !(g->flags[u] & LABELLED) : from == UNREACHED) {
            PT_TRY(pt_watch_step(s->watch, 1));
            continue;
        }
        PT_TRY(begin_scan(g, u));
        for (pt_arc a = g->first[u], end = g->first[u + 1]; a < end; a++) {
            PT_TRY(poll_in_row(g, a));
            const pt_node v = g->head[a];
            if (relax(g, u, from, a, v)) {
                if (g->flags[v] & SEEN) {
                    set_flags(g, v, LABELLED);
                } else if (label_and_claim(g, v)) {
                    s->pending[num_next++] = v;
                }
            }
        }
    }
    s->num_pending = num_next;
    return PT_OK;
}

#endif
