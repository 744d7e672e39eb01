/* Potentials for point queries.
 *
 * The usual potentials are shortest distances, so whole trees of edges have reduced weight zero,
 * and a search that enters one runs down all of it: on hilly ground, to the foot of the hill.
 * Take a root r in each strongly connected component instead. Both d(r, v) and -d(v, r) are
 * potentials there, so their mean is one too, and under it an edge is free only if it is tight in
 * both. The components are then set against each other in topological order.
 *
 * The outcome is only the start of one more solve, so nothing here can make an answer wrong. */
#include "base/allocate.h"
#include "graph/components.h"
#include "queries/finder/finder.h"
#include "queries/solve/solve.h"
#include "graph/subgraph.h"

/* The largest potential, in multiples of the most negative weight. More would round away more of a
 * float key than the balance is worth. */
static const double WIDEST_RANGE = 65536;

/* Dijkstra's algorithm takes as long as a solve that scans every node this often. */
static const int64_t MOST_SWEEPS = 8;

typedef struct balance {
    pt_finder *finder;
    pt_watch *watch;
    const pt_node *order;
    int32_t *roots;
    int32_t num_roots;
    uint32_t *component;
    double *start;
    pt_graph *inner; /* the arcs inside components */
} balance;

static double as_double(const pt_graph *graph, pt_value value) {
    return graph->exact ? (double)value.integer : value.real;
}

static bool is_inner(const void *context, pt_node tail, pt_arc arc) {
    const balance *b = context;
    return b->component[b->finder->graph->topology->head[arc]] == b->component[tail];
}

static pt_status split_by_component(balance *b) {
    const pt_graph *graph = b->finder->graph;
    const pt_topology rows = *graph->topology;
    for (uint32_t i = 0; i < rows.num_nodes; i++) {
        PT_TRY(pt_watch_at(b->watch, i));
        const pt_node v = b->order[i] & ~PT_CONTINUES;
        b->component[v] = (uint32_t)b->num_roots;
        if (!(b->order[i] & PT_CONTINUES)) {
            b->roots[b->num_roots++] = (int32_t)v;
        }
    }
    PT_TRY(pt_watch_fill(b->watch, b->start, 0, rows.num_nodes * sizeof *b->start));
    return pt_subgraph(graph, is_inner, b, false, b->watch, &b->inner);
}

static pt_options options_of(const balance *b) {
    pt_options options = pt_default_options();
    options.tolerance = b->finder->tolerance;
    return options;
}

/* Adds half of each node's distance from its root, or takes off half of its distance to it. */
static pt_status add_half_distances(balance *b, bool to_root) {
    pt_graph *reversed = NULL;
    pt_result *result = NULL;
    pt_status status =
        to_root ? pt_subgraph(b->inner, NULL, NULL, true, b->watch, &reversed) : PT_OK;
    if (status == PT_OK) {
        pt_options options = options_of(b);
        options.sources = b->roots;
        options.num_sources = b->num_roots;
        status = pt_solve_watched(to_root ? reversed : b->inner, options, b->watch, &result);
    }
    if (status == PT_OK && !to_root) {
        const pt_topology *rows = b->finder->graph->topology;
        b->finder->solves_rescan =
            pt_work_of(result) > MOST_SWEEPS * (rows->num_arcs + 4 * (int64_t)rows->num_nodes);
    }
    for (int32_t v = 0; status == PT_OK && v < pt_graph_num_nodes(b->inner); v++) {
        b->start[v] += (to_root ? -0.5 : 0.5) * pt_result_distance(result, v);
        status = pt_watch_at(b->watch, (size_t)v);
    }
    pt_result_free(result);
    pt_graph_free(reversed);
    return status;
}

/* Shifts each component as high as zero and the edges into it allow. `shift` has room for all. */
static pt_status shift_components(balance *b, double *shift) {
    const pt_graph *graph = b->finder->graph;
    const pt_topology rows = *graph->topology;
    /* A node behind a prohibitive edge must not drag the others out of range. */
    const double bound = fmin(-WIDEST_RANGE * as_double(graph, graph->summary.lowest),
                              graph->exact ? 0x1p51 : 0x1p1000);
    for (int32_t c = 0; c < b->num_roots; c++) {
        PT_TRY(pt_watch_at(b->watch, (size_t)c));
        shift[c] = 0;
    }
    for (pt_node v = 0; v < rows.num_nodes; v++) {
        PT_TRY(pt_watch_at(b->watch, v));
        const double start = fmax(-bound, fmin(b->start[v], bound));
        b->start[v] = graph->exact ? floor(start) : start;
        shift[b->component[v]] = fmin(shift[b->component[v]], -b->start[v]);
    }
    for (uint32_t i = 0; i < rows.num_nodes; i++) {
        const pt_node u = b->order[i] & ~PT_CONTINUES;
        PT_TRY(pt_watch_step(b->watch, 4 + (int64_t)(rows.first[u + 1] - rows.first[u])));
        b->start[u] = fmax(b->start[u] + shift[b->component[u]], -2 * bound);
        for (pt_arc a = rows.first[u]; b->num_roots > 1 && a < rows.first[u + 1]; a++) {
            PT_TRY(pt_watch_at(b->watch, a));
            const pt_node v = rows.head[a];
            const uint32_t c = b->component[v];
            if (c != b->component[u]) {
                shift[c] =
                    fmin(shift[c], b->start[u] + as_double(graph, graph->weight[a]) - b->start[v]);
            }
        }
    }
    return PT_OK;
}

static pt_status solve_balanced(balance *b, double *shift, pt_result **result) {
    PT_TRY(split_by_component(b));
    if (b->inner->topology->num_arcs == 0) {
        return PT_IN_DOUBT;
    }
    PT_TRY(add_half_distances(b, false));
    PT_TRY(add_half_distances(b, true));
    PT_TRY(shift_components(b, shift));
    pt_options options = options_of(b);
    options.starts = b->start;
    options.start_type = PT_FLOAT64;
    return pt_solve_watched(b->finder->graph, options, b->watch, result);
}

pt_status pt_find_balanced_potentials(pt_finder *finder, pt_watch *watch) {
    pt_topology *topology = finder->graph->topology;
    const pt_components *components;
    PT_TRY(pt_components_of(topology, watch, &components));
    const size_t num_nodes = topology->num_nodes;
    balance b = {.finder = finder,
                 .watch = watch,
                 .order = components->order,
                 .roots = pt_allocate(num_nodes, sizeof *b.roots),
                 .component = pt_allocate(num_nodes, sizeof *b.component),
                 .start = pt_allocate(num_nodes, 2 * sizeof *b.start)};
    pt_result *balanced = NULL;
    pt_status status = PT_NO_MEMORY;
    if (b.roots && b.component && b.start) {
        status = solve_balanced(&b, b.start + num_nodes, &balanced);
    }
    pt_free(b.roots);
    pt_free(b.component);
    pt_free(b.start);
    pt_graph_free(b.inner);
    if (status == PT_OK) {
        finder->potentials = balanced;
        return PT_OK;
    }
    pt_result_free(balanced);
    /* A plain solve will name a negative cycle in the caller's edge ids, or may not overflow. */
    const bool stopped = status == PT_TIMEOUT || status == PT_INTERRUPTED;
    return stopped || status == PT_NO_MEMORY ? status : PT_OK;
}
