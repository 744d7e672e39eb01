/* Hubs go first, since every later search is the smaller for it. Now and then a solve looks at
 * what is left. If that has no negative cycle the work is done; otherwise a node of its cycle goes
 * next, because a negative cycle that stays in the graph spoils the bounds of all other roots. */
#include "queries/cycles/roots.h"

#include "base/allocate.h"
#include "queries/relay.h"

/* The search does this many times a solve's work before the next solve. */
#define SEARCH_PER_SOLVE 8

/* Higher for more paths through a node; zero if there are none. At most 64. */
static unsigned traffic_of(const pt_guides *guides, pt_node v) {
    const pt_arc *first = guides->graph->topology->first, *first_in = guides->first_in;
    const uint64_t paths = (uint64_t)(first[v + 1] - first[v]) * (first_in[v + 1] - first_in[v]);
    return paths > 0 ? pt_highest_bit(paths) + 1 : 0;
}

static int64_t size_of(const pt_bounds *bounds) {
    const pt_topology *rows = bounds->guides->graph->topology;
    return (int64_t)rows->num_nodes + rows->num_arcs;
}

pt_status pt_roots_init(pt_roots *roots, const pt_bounds *bounds, double tolerance) {
    const uint32_t num_nodes = bounds->guides->graph->topology->num_nodes;
    *roots = (pt_roots){bounds, tolerance, pt_allocate(num_nodes, sizeof(pt_node)), 0, 0, 0};
    if (roots->order == NULL) {
        return PT_NO_MEMORY;
    }
    /* A root with so few edges to go costs little more than a solve, however poor its bounds. */
    if (bounds->guides->max_edges <= 3) {
        roots->next_solve = SEARCH_PER_SOLVE * size_of(bounds);
    }
    uint32_t place[65] = {0};
    for (pt_node v = 0; v < num_nodes; v++) {
        PT_TRY(pt_watch_at(bounds->watch, v));
        place[traffic_of(bounds->guides, v)]++;
    }
    for (unsigned traffic = 64; traffic > 0; traffic--) {
        const uint32_t count = place[traffic];
        place[traffic] = roots->size;
        roots->size += count;
    }
    place[0] = roots->size;
    for (pt_node v = 0; v < num_nodes; v++) {
        PT_TRY(pt_watch_at(bounds->watch, v));
        roots->order[place[traffic_of(bounds->guides, v)]++] = v;
    }
    return PT_OK;
}

void pt_roots_free(pt_roots *roots) {
    pt_free(roots->order);
}

/* The useful arcs between nodes that are not blocked. */
static pt_status list_rest(const pt_bounds *bounds, int32_t *tails, int32_t *heads,
                           pt_value *weights, int64_t *count) {
    const pt_graph *graph = bounds->guides->graph;
    const pt_topology *rows = graph->topology;
    for (pt_node u = 0; u < rows->num_nodes; u++) {
        PT_TRY(pt_watch_at(bounds->watch, u));
        for (pt_arc a = rows->first[u]; a < rows->first[u + 1] && !bounds->blocked[u]; a++) {
            PT_TRY(pt_watch_at(bounds->watch, a));
            if (!bounds->blocked[rows->head[a]] && bounds->guides->guide[a] != PT_USELESS) {
                tails[*count] = (int32_t)u;
                heads[*count] = (int32_t)rows->head[a];
                weights[(*count)++] = graph->weight[a];
            }
        }
    }
    return PT_OK;
}

static pt_status build_rest(const pt_bounds *bounds, pt_graph **rest) {
    const pt_graph *graph = bounds->guides->graph;
    const size_t most = graph->topology->num_arcs;
    int32_t *ends = pt_allocate(most, 2 * sizeof *ends);
    pt_value *weights = pt_allocate(most, sizeof *weights);
    pt_status status = PT_NO_MEMORY;
    if (ends && weights) {
        pt_edge_list edges = {.num_nodes = graph->topology->num_nodes,
                              .node_type = PT_INT32,
                              .tails = ends,
                              .heads = ends + most,
                              .weight_type = graph->exact ? PT_INT64 : PT_FLOAT64,
                              .weights = weights};
        status = list_rest(bounds, ends, ends + most, weights, &edges.num_edges);
        if (status == PT_OK) {
            pt_relay relay = {bounds->watch, PT_OK};
            const pt_stop stop = pt_relay_stop(&relay);
            status = pt_relay_outcome(&relay, pt_graph_new(&edges, &stop, rest, NULL));
        }
    }
    pt_free(ends);
    pt_free(weights);
    return status;
}

static pt_node busiest_on(const pt_guides *guides, const pt_cycle *cycle) {
    pt_node busiest = (pt_node)cycle->nodes[0];
    for (int32_t i = 1; i < cycle->length; i++) {
        const pt_node v = (pt_node)cycle->nodes[i];
        busiest = traffic_of(guides, v) > traffic_of(guides, busiest) ? v : busiest;
    }
    return busiest;
}

/* Leaves `*root` alone if the solve overflows, which says nothing about short cycles. */
static pt_status solve_rest(pt_roots *roots, pt_node *root) {
    const pt_bounds *bounds = roots->bounds;
    pt_graph *rest = NULL;
    pt_result *result = NULL;
    pt_status status = build_rest(bounds, &rest);
    if (status == PT_OK) {
        pt_options options = pt_default_options();
        options.tolerance = roots->tolerance;
        pt_relay relay = {bounds->watch, PT_OK};
        options.stop = pt_relay_stop(&relay);
        status = pt_relay_outcome(&relay, pt_find_negative_cycle(rest, &options, &result));
    }
    int64_t cost = size_of(bounds);
    if (status == PT_OK) {
        *root = PT_NONE;
    } else if (status == PT_NEGATIVE_CYCLE) {
        *root = busiest_on(bounds->guides, pt_result_cycle(result));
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
    const bool fits = bounds->guides->graph->topology->num_arcs <= PT_MAX_SIZE;
    if (*root == PT_NONE || bounds->work < roots->next_solve || !fits) {
        return PT_OK;
    }
    const pt_node in_turn = *root;
    PT_TRY(solve_rest(roots, root));
    /* A far busier node must not be kept waiting. */
    if (*root != PT_NONE &&
        traffic_of(bounds->guides, in_turn) > traffic_of(bounds->guides, *root) + 8) {
        *root = in_turn;
    }
    return PT_OK;
}
