/* What a few nodes and arcs, evenly spaced, tell of the graph's shape. */
#ifndef PT_SAMPLES_INC
#define PT_SAMPLES_INC

#include "auto/thresholds.inc"

PT_INLINE pt_arc degree_of(const view *g, pt_node u) {
    return g->first[u + 1] - g->first[u];
}

/* Whether most nodes, by a sample, have an arc to an id within `reach` of their own. */
static bool most_have_arcs_within(const solver *s, uint32_t reach) {
    const view g = s->view;
    unsigned num_near = 0;
    for (uint64_t i = 0; i < SAMPLED_NODES; i++) {
        const pt_node u = member(s, (uint32_t)(i * s->size / SAMPLED_NODES));
        bool found = false;
        for (pt_arc a = g.first[u]; a < g.first[u + 1] && a - g.first[u] < SAMPLED_ARCS; a++) {
            found |= (g.head[a] > u ? g.head[a] - u : u - g.head[a]) <= reach;
        }
        num_near += found;
    }
    return num_near > SAMPLED_NODES / 2;
}

/* As in a grid or a time line. */
static bool ids_follow_arcs(const solver *s) {
    return most_have_arcs_within(s, NEARBY_IDS);
}

/* Whether negative arcs lead `far` from several of a few nodes. */
static bool has_negative_chains(const solver *s, int64_t far) {
    const view g = s->view;
    unsigned num_long = 0;
    for (uint64_t i = 0; i < SAMPLED_CHAINS && s->graph->summary.num_negative > s->size / 4; i++) {
        pt_node u = member(s, (uint32_t)(i * s->size / SAMPLED_CHAINS));
        int64_t length = 0;
        for (pt_arc a = g.first[u];
             length < far && a < g.first[u + 1] && a - g.first[u] < LONG_ROW;) {
            if (g.weight[a] < 0 && degree_of(&g, g.head[a]) <= LONG_ROW) {
                u = g.head[a], a = g.first[u], length++;
            } else {
                a++;
            }
        }
        num_long += length == far;
    }
    return num_long > 1;
}

/* Whether several arcs lead to nodes of a high degree, beyond the few that a guide leaves out. */
static bool has_many_hubs(const solver *s) {
    const uint64_t num_arcs = s->graph->topology->num_arcs;
    unsigned num_hubs = 0;
    for (uint64_t i = 0; i < SAMPLED_NODES && num_arcs > 0; i++) {
        const pt_arc degree = degree_of(&s->view, s->view.head[i * num_arcs / SAMPLED_NODES]);
        num_hubs += degree > LONG_ROW + 4 * num_arcs / s->size && degree <= num_arcs / HUB_SHARE;
    }
    return num_hubs > 1;
}

#endif
