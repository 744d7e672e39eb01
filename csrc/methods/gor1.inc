/* Goldberg-Radzik with updates: the depth-first search itself lowers distances and descends only to
 * nodes it has lowered. The pass then rescans those lowered again since their visit. O(VE).
 *
 * The search takes a node's arcs last to first, which reproduces the original's scan counts. First
 * to last it would follow the Hamiltonian cycle that SPLIB's generators happen to list first. */
#ifndef PT_GOR1_INC
#define PT_GOR1_INC

#include "solver/depth_first.inc"

/* Leaves the nodes on the stack as unscanned as they are. */
static pt_status abandon_search(const view *g, const topological_search *search, pt_status status) {
    for (uint32_t i = 0; i < search->depth; i++) {
        set_flags(g, search->nodes[i], LABELLED);
    }
    return status;
}

PT_INLINE pt_status search_and_relax(const view *g, topological_search *search, pt_node root) {
    PT_TRY(begin_scan(g, root));
    descend(g, search, root, g->first[root + 1]);
    while (search->depth > 0) {
        const pt_node u = search->nodes[search->depth - 1];
        const weight_t from = g->distance[u];
        if (PT_UNLIKELY(from < g->solver->distance_floor)) {
            PT_TRY(check_low_distance(g->solver, u)); /* it may have sunk since its scan began */
        }
        const pt_arc begin = g->first[u];
        pt_arc untried_end = search->next_arc[search->depth - 1];
        pt_node v = PT_NONE;
        for (; untried_end > begin; untried_end--) {
            PT_TRY(poll_in_row(g, untried_end));
            v = g->head[untried_end - 1];
            if (relax(g, u, from, untried_end - 1, v)) {
                set_flags(g, v, LABELLED);
                if (!(g->flags[v] & (SEEN | OUT_OF_SCOPE))) {
                    break;
                }
            }
        }
        if (untried_end == begin) {
            ascend(search);
            PT_TRY(pt_watch_step(g->solver->watch, 4));
            continue;
        }
        search->next_arc[search->depth - 1] = untried_end - 1;
        PT_TRY(begin_scan(g, v));
        descend(g, search, v, g->first[v + 1]);
    }
    return PT_OK;
}

static pt_status run_gor1(solver *s) {
    const view g = s->view;
    topological_search search;
    PT_TRY(prepare_search(s, &search));
    while (s->num_pending > 0) {
        while (s->num_pending > 0) {
            const pt_node root = take_root(&g);
            const pt_status status =
                g.flags[root] & SEEN ? PT_OK : search_and_relax(&g, &search, root);
            if (status != PT_OK) {
                return abandon_search(&g, &search, status);
            }
        }
        PT_TRY(scan_in_order(&g, &search, true));
    }
    return PT_OK;
}

#endif
