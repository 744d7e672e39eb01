/* Goldberg-Radzik. A pass sorts topologically all that the labelled nodes reach by admissible arcs
 * (reduced cost <= 0), then scans in that order, so a correction runs down a whole chain at once.
 * Each pass does at least what a Bellman-Ford pass does: O(VE). A depth-first visit counts as a
 * scan, as in SPLIB. */
#ifndef PT_GOR_INC
#define PT_GOR_INC

#include "solver/depth_first.inc"

/* Unreached distances count as equal to each other, and as above all others. */
PT_INLINE bool is_admissible(const view *g, weight_t from, pt_arc a) {
    const weight_t to = g->distance[g->head[a]];
    return from == UNREACHED ? to == UNREACHED && g->weight[a] <= 0 : add(from, g->weight[a]) <= to;
}

/* Assumed of a hub, whose row is too long to read without polling. */
PT_INLINE bool can_lower_a_neighbour(const view *g, pt_node u) {
    const weight_t from = g->distance[u];
    for (pt_arc a = g->first[u], end = g->first[u + 1]; a < end; a++) {
        if (add(from, g->weight[a]) < g->distance[g->head[a]] || a - g->first[u] == PT_POLL_STEPS) {
            return true;
        }
    }
    return from < g->solver->distance_floor; /* the sums cannot be trusted: leave it to a scan */
}

static pt_status run_gor(solver *s) {
    const view g = s->view;
    topological_search search;
    PT_TRY(prepare_search(s, &search));
    while (s->num_pending > 0) {
        while (s->num_pending > 0) {
            const pt_node root = take_root(&g);
            if (g.flags[root] & SEEN) {
                continue;
            }
            if (!can_lower_a_neighbour(&g, root)) {
                clear_flags(&g, root, QUEUED | LABELLED);
                count_scan(&g, root);
                PT_TRY(pt_watch_step(s->watch, 1 + (int64_t)(g.first[root + 1] - g.first[root])));
                continue;
            }
            descend(&g, &search, root, g.first[root]);
            while (search.depth > 0) {
                const pt_node u = search.nodes[search.depth - 1];
                const weight_t from = g.distance[u];
                const pt_arc begin = search.next_arc[search.depth - 1], end = g.first[u + 1];
                pt_arc a = begin;
                while (a < end && !(is_admissible(&g, from, a) &&
                                    !(g.flags[g.head[a]] & (SEEN | OUT_OF_SCOPE)))) {
                    PT_TRY(poll_in_row(&g, a++));
                }
                PT_TRY(pt_watch_step(s->watch, 1 + (int64_t)(a - begin)));
                if (a < end) {
                    search.next_arc[search.depth - 1] = a + 1;
                    descend(&g, &search, g.head[a], g.first[g.head[a]]);
                } else {
                    count_scan(&g, u);
                    ascend(&search);
                }
            }
        }
        PT_TRY(scan_in_order(&g, &search, false));
    }
    return PT_OK;
}

#endif
