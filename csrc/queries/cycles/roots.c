/* Hubs go first, since every later search is the smaller for it. Now and then a solve looks at
 * what is left. If that has no negative cycle the work is done; otherwise a node of its cycle goes
 * next, because a negative cycle that stays in the graph spoils the bounds of all other roots. */
#include "queries/cycles/roots.h"

#include "base/allocate.h"
#include "queries/solve/solve.h"
#include "graph/subgraph.h"

/* The search does this many times a solve's work before the next solve. */
#define SEARCH_PER_SOLVE 8

/* Higher for more paths through a node; zero if there are none. At most 64. */
static unsigned traffic_of(const pt_scaled_weights *scaled, pt_node v) {
    const pt_arc *first = scaled->graph->topology->first, *first_in = scaled->first_in;
    const uint64_t paths = (uint64_t)(first[v + 1] - first[v]) * (first_in[v + 1] - first_in[v]);
    return paths > 0 ? pt_highest_bit(paths) + 1 : 0;
}

static int64_t size_of(const pt_bounds *bounds) {
    const pt_topology *rows = bounds->scaled->graph->topology;
    return (int64_t)rows->num_nodes + rows->num_arcs;
}

pt_status pt_roots_init(pt_roots *roots, const pt_bounds *bounds, double tolerance) {
    const uint32_t num_nodes = bounds->scaled->graph->topology->num_nodes;
    *roots = (pt_roots){bounds, tolerance, pt_allocate(num_nodes, sizeof(pt_node)), 0, 0, 0};
    if (roots->order == NULL) {
        return PT_NO_MEMORY;
    }
    /* A root with so few edges to go costs little more than a solve, however poor its bounds. */
    if (bounds->scaled->max_edges <= 3) {
        roots->next_solve = SEARCH_PER_SOLVE * size_of(bounds);
    }
    uint32_t place[65] = {0};
    for (pt_node v = 0; v < num_nodes; v++) {
        PT_TRY(pt_watch_at(bounds->watch, v));
        place[traffic_of(bounds->scaled, v)]++;
    }
    for (unsigned traffic = 64; traffic > 0; traffic--) {
        const uint32_t count = place[traffic];
        place[traffic] = roots->size;
        roots->size += count;
    }
    place[0] = roots->size;
    for (pt_node v = 0; v < num_nodes; v++) {
        PT_TRY(pt_watch_at(bounds->watch, v));
        roots->order[place[traffic_of(bounds->scaled, v)]++] = v;
    }
    return PT_OK;
}

void pt_roots_free(pt_roots *roots) {
    pt_free(roots->order);
}

/* A useful arc between nodes that are not blocked. */
static bool is_left(const void *context, pt_node u, pt_arc a) {
    const pt_bounds *bounds = context;
    return !bounds->blocked[u] && !bounds->blocked[bounds->scaled->graph->topology->head[a]] &&
           bounds->scaled->weight[a] != PT_USELESS;
}

static pt_node busiest_on(const pt_scaled_weights *scaled, const pt_cycle *cycle) {
    pt_node busiest = (pt_node)cycle->nodes[0];
    for (int32_t i = 1; i < cycle->length; i++) {
        const pt_node v = (pt_node)cycle->nodes[i];
        busiest = traffic_of(scaled, v) > traffic_of(scaled, busiest) ? v : busiest;
    }
    return busiest;
}

/* Leaves `*root` alone if the solve overflows, which says nothing about short cycles. */
static pt_status solve_rest(pt_roots *roots, pt_node *root) {
    const pt_bounds *bounds = roots->bounds;
    pt_graph *rest = NULL;
    pt_result *result = NULL;
    pt_status status =
        pt_subgraph(bounds->scaled->graph, is_left, bounds, false, bounds->watch, &rest);
    if (status == PT_OK) {
        status = pt_find_cycle_watched(rest, roots->tolerance, bounds->watch, &result);
    }
    int64_t cost = size_of(bounds);
    if (status == PT_OK) {
        *root = PT_NONE;
    } else if (status == PT_NEGATIVE_CYCLE) {
        *root = busiest_on(bounds->scaled, pt_result_cycle(result));
        cost += pt_result_stats(result)->edges_scanned;
    }
    roots->next_solve = bounds->work + SEARCH_PER_SOLVE * cost;
    pt_result_free(result);
    pt_graph_free(rest);
    return status == PT_NEGATIVE_CYCLE || status == PT_OVERFLOW ? PT_OK : status;
}

pt_status pt_roots_next(pt_roots *roots, pt_node *root) {
    const pt_bounds *bounds = roots->bounds;
    while (roots->taken < roots->size && bounds->blocked[roots->order[roots->taken]]) {
        roots->taken++;
    }
    *root = roots->taken < roots->size ? roots->order[roots->taken] : PT_NONE;
    if (*root == PT_NONE || bounds->work < roots->next_solve) {
        return PT_OK;
    }
    const pt_node in_turn = *root;
    PT_TRY(solve_rest(roots, root));
    /* A far busier node must not be kept waiting. */
    if (*root != PT_NONE &&
        traffic_of(bounds->scaled, in_turn) > traffic_of(bounds->scaled, *root) + 8) {
        *root = in_turn;
    }
    return PT_OK;
}
