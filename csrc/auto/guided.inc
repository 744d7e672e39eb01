/* The stage for paths that start everywhere at once on a graph of long paths: many sources, or one
 * with an arc to every node. The fronts would overrun each other again and again.
 *
 * A wavefront from a single node, on distances of its own, has no such trouble. Its distances are
 * potentials, under which the buckets then need about one scan per node. They only guide the order,
 * so they may leave nodes out, and they do leave out hubs, which would make the front wide. */
#ifndef PT_GUIDED_INC
#define PT_GUIDED_INC

#include "auto/radix_heap.inc"
#include "auto/two_queue.inc"

/* Unreaches every node, and holds those at which one arc in HUB_SHARE starts or, by a sample, ends.
 */
static pt_status clear_but_hold_hubs(solver *s) {
    const view g = s->view;
    const uint32_t num_arcs = s->graph->topology->num_arcs;
    for (pt_node v = 0; v < s->size; v++) {
        PT_TRY(pt_watch_at(s->watch, v));
        g.distance[v] = UNREACHED;
        g.flags[v] = g.first[v + 1] - g.first[v] > num_arcs / HUB_SHARE ? OUT_OF_SCOPE : 0;
    }
    /* The hits are counted in the method's own flags. */
    for (uint64_t i = 0; i < HUB_SAMPLES; i++) {
        const pt_node v = g.head[i * num_arcs / HUB_SAMPLES];
        g.flags[v] =
            (uint8_t)(g.flags[v] < QUEUED * (HUB_SAMPLES / HUB_SHARE) ? g.flags[v] + QUEUED
                                                                      : g.flags[v] | OUT_OF_SCOPE);
    }
    for (uint64_t i = 0; i < HUB_SAMPLES; i++) {
        g.flags[g.head[i * num_arcs / HUB_SAMPLES]] &= OUT_OF_SCOPE;
    }
    return PT_OK;
}

/* Labels at least half of the nodes from one of the `roots`, or stalls. */
static pt_status label_from_one_root(solver *s, const pt_node *roots) {
    const view g = s->view;
    for (int i = 0; i < ROOTS_TRIED; i++) {
        PT_TRY(clear_but_hold_hubs(s));
        const pt_node root = s->pending[0] = roots[i];
        g.distance[root] = 0;
        g.parent_arc[root] = (pt_parent_arc){PT_NONE, PT_NONE};
        g.flags[root] = LABELLED;
        s->num_pending = 1;
        PT_TRY(run_two_queue_stage(s));
        uint32_t reached = 0;
        for (pt_node v = 0; v < s->size; v++) {
            PT_TRY(pt_watch_at(s->watch, v));
            const bool guides = g.distance[v] != UNREACHED && !(g.flags[v] & OUT_OF_SCOPE);
            reached += guides;
            g.distance[v] = guides ? g.distance[v] : -s->path_bound; /* so it goes first */
        }
        if (reached >= s->size / 2) {
            return PT_OK;
        }
    }
    return PT_STALLED;
}

/* The roots are pending nodes, so a cycle that they reach is one that the sources reach. */
static pt_status find_guide(solver *s, weight_t *guide) {
    pt_node roots[ROOTS_TRIED];
    for (uint64_t i = 0; i < ROOTS_TRIED; i++) {
        roots[i] = s->pending[(2 * i + 1) * s->num_pending / (2 * ROOTS_TRIED)];
    }
    const view own = s->view;
    s->view.distance = guide;
    s->view.parent_arc = pt_allocate(s->size, sizeof(pt_parent_arc));
    s->view.flags = pt_allocate(s->size, 1);
    const pt_status status =
        s->view.parent_arc && s->view.flags ? label_from_one_root(s, roots) : PT_NO_MEMORY;
    pt_free(s->view.parent_arc);
    pt_free(s->view.flags);
    s->view = own;
    return status;
}

/* Leaves pending only the nodes that can lower another and that none can lower. The buckets then
 * sort the few hilltops, and meet the other nodes on the way down. SEEN: can be lowered. */
static pt_status keep_peaks(solver *s) {
    const view g = s->view;
    for (uint32_t i = 0; i < s->num_pending; i++) {
        const pt_node u = s->pending[i];
        const weight_t from = g.distance[u];
        bool lowers = false;
        PT_TRY(pt_watch_step(s->watch, 1 + (int64_t)(g.first[u + 1] - g.first[u])));
        for (pt_arc a = g.first[u], end = g.first[u + 1]; a < end; a++) {
            PT_TRY(poll_in_row(&g, a));
            const bool is_lower = add(from, g.weight[a]) < g.distance[g.head[a]];
            set_flags(&g, g.head[a], is_lower * SEEN);
            lowers |= is_lower;
        }
        clear_flags(&g, u, !lowers * LABELLED);
    }
    uint32_t num_peaks = 0;
    for (uint32_t i = 0; i < s->num_pending; i++) {
        PT_TRY(pt_watch_at(s->watch, i));
        const pt_node u = s->pending[num_peaks] = s->pending[i];
        num_peaks += (g.flags[u] & (LABELLED | SEEN)) == LABELLED;
    }
    s->num_pending = num_peaks;
    return PT_OK;
}

/* For the whole graph, when no sum can overflow. */
static pt_status run_guided(solver *s) {
    weight_t *guide = workspace_of(s, GUIDE);
    if (!s->has_guide) {
        PT_TRY(guide != NULL ? find_guide(s, guide) : PT_NO_MEMORY);
        PT_TRY(collect_pending(s));
        s->has_guide = true;
    }
    if (s->options->sources == NULL) {
        PT_TRY(keep_peaks(s));
    }
    PT_TRY(scan_by_radix_heap(s, guide));
    return PT_PAUSED; /* no peak leads to a cycle of nodes that can lower each other */
}

#endif
