/* A solve that tolerates a cycle may leave a node's potential too high by the tolerance times the
 * absolute weights on its path, and that path may climb far and come down again. This is the node's
 * drift. The path is not known here, but its edges are tight, so the drift is bounded by the
 * longest way there over tight edges: one pass over their components in topological order. */
#include "queries/reduce/round_off.h"

#include "base/allocate.h"
#include "graph/components.h"
#include "queries/solve/solve.h"
#include "graph/subgraph.h"

/* Marks the nodes of the component in hand. */
#define INSIDE (-1.0)

/* What the edge's reduced weight is, and what it may be off by of its own accord. */
typedef struct slack {
    double reduced, allowed;
} slack;

static slack slack_of(const pt_graph *graph, const pt_potentials *p, pt_node u, pt_arc a) {
    const double tail = pt_real_potential(p, u), weight = pt_real_weight(graph, a);
    const double head = pt_real_potential(p, graph->topology->head[a]);
    if (tail == INFINITY) {
        return (slack){INFINITY, 0};
    }
    return (slack){tail + weight - head,
                   pt_share_of(p->tolerance + PT_ROUND_OFF, tail, weight, head)};
}

typedef struct potentials_on {
    const pt_graph *graph;
    const pt_potentials *p;
} potentials_on;

static bool is_tight(const void *context, pt_node u, pt_arc a) {
    const potentials_on *on = context;
    const slack edge = slack_of(on->graph, on->p, u, a);
    return fabs(edge.reduced) <= edge.allowed;
}

static double drift_along(const pt_graph *tight, const pt_potentials *p, pt_node u, pt_arc a) {
    const double weight = pt_real_weight(tight, a);
    const double head = pt_real_potential(p, tight->topology->head[a]);
    return p->tolerance * fabs(weight) +
           pt_share_of(PT_ROUND_OFF, pt_real_potential(p, u), weight, head);
}

/* A path enters the component once, and leaves each of its nodes once at most. */
static pt_status drift_through(const pt_graph *tight, const pt_potentials *p, const pt_node *nodes,
                               uint32_t count, pt_watch *watch, double *drift) {
    const pt_topology *rows = tight->topology;
    double most = 0;
    for (uint32_t i = 0; i < count; i++) {
        PT_TRY(pt_watch_step(watch, 1));
        most = fmax(most, drift[nodes[i] & ~PT_CONTINUES]);
        drift[nodes[i] & ~PT_CONTINUES] = INSIDE;
    }
    for (uint32_t i = 0; i < count; i++) {
        const pt_node u = nodes[i] & ~PT_CONTINUES;
        double step = 0;
        for (pt_arc a = rows->first[u]; a < rows->first[u + 1]; a++) {
            PT_TRY(pt_watch_step(watch, 1));
            step = drift[rows->head[a]] == INSIDE ? fmax(step, drift_along(tight, p, u, a)) : step;
        }
        most += step;
    }
    for (uint32_t i = 0; i < count; i++) {
        const pt_node u = nodes[i] & ~PT_CONTINUES;
        for (pt_arc a = rows->first[u]; a < rows->first[u + 1]; a++) {
            PT_TRY(pt_watch_step(watch, 1));
            double *next = &drift[rows->head[a]];
            *next = *next == INSIDE ? INSIDE : fmax(*next, most + drift_along(tight, p, u, a));
        }
    }
    for (uint32_t i = 0; i < count; i++) {
        PT_TRY(pt_watch_step(watch, 1));
        drift[nodes[i] & ~PT_CONTINUES] = most;
    }
    return PT_OK;
}

static pt_status find_drift(const pt_graph *tight, const pt_potentials *p, pt_watch *watch,
                            double *drift) {
    const uint32_t num_nodes = tight->topology->num_nodes;
    const pt_components *components;
    PT_TRY(pt_components_of(tight->topology, watch, &components));
    PT_TRY(pt_watch_fill(watch, drift, 0, num_nodes * sizeof *drift));
    for (uint32_t begin = 0, end = 1; end <= num_nodes; end++) {
        if (!(components->order[end - 1] & PT_CONTINUES)) {
            PT_TRY(drift_through(tight, p, components->order + begin, end - begin, watch, drift));
            begin = end;
        }
    }
    return PT_OK;
}

static pt_status check_edges(const pt_graph *graph, const pt_potentials *p, const double *drift,
                             pt_watch *watch, int64_t *bad_edge) {
    const pt_topology *rows = graph->topology;
    for (pt_node u = 0; u < rows->num_nodes; u++) {
        PT_TRY(pt_watch_at(watch, u));
        for (pt_arc a = rows->first[u]; a < rows->first[u + 1]; a++) {
            PT_TRY(pt_watch_at(watch, a));
            const slack edge = slack_of(graph, p, u, a);
            if (-edge.reduced > edge.allowed + drift[u]) {
                *bad_edge = pt_edge_of(rows, a);
                return PT_NEGATIVE_EDGE;
            }
        }
    }
    return PT_OK;
}

pt_status pt_check_drift(const pt_graph *graph, const pt_potentials *p, pt_watch *watch,
                         int64_t *bad_edge) {
    pt_graph *tight = NULL;
    double *drift = pt_allocate(graph->topology->num_nodes, sizeof *drift);
    pt_status status =
        drift ? pt_subgraph(graph, is_tight, &(potentials_on){graph, p}, false, watch, &tight)
              : PT_NO_MEMORY;
    if (status == PT_OK) {
        status = find_drift(tight, p, watch, drift);
    }
    if (status == PT_OK) {
        status = check_edges(graph, p, drift, watch, bad_edge);
    }
    pt_graph_free(tight);
    pt_free(drift);
    return status;
}

static int32_t worst_edge(const pt_result *result, const pt_potentials *p) {
    const pt_cycle *cycle = pt_result_cycle(result);
    int32_t worst = 0;
    double least = INFINITY;
    for (int32_t i = 0; i < cycle->length; i++) {
        const double weight = pt_result_is_exact(result)
                                  ? (double)((const int64_t *)cycle->weights)[i]
                                  : ((const double *)cycle->weights)[i];
        const double tail = pt_real_potential(p, (pt_node)cycle->nodes[i]);
        const double head = pt_real_potential(p, (pt_node)cycle->nodes[(i + 1) % cycle->length]);
        if (tail - head + weight < least) {
            least = tail - head + weight;
            worst = i;
        }
    }
    return cycle->edges[worst];
}

pt_status pt_check_for_cycle(const pt_graph *graph, const pt_potentials *p, pt_watch *watch,
                             int64_t *bad_edge) {
    const uint32_t num_nodes = graph->topology->num_nodes;
    int32_t *sources = pt_allocate(num_nodes, sizeof *sources);
    double *starts = pt_allocate(num_nodes, sizeof *starts);
    pt_options options = pt_default_options();
    pt_status status = sources && starts ? PT_OK : PT_NO_MEMORY;
    for (pt_node v = 0; status == PT_OK && v < num_nodes; v++) {
        sources[options.num_sources] = (int32_t)v;
        starts[options.num_sources] = pt_real_potential(p, v);
        options.num_sources += pt_real_potential(p, v) != INFINITY;
        status = pt_watch_at(watch, v);
    }
    options.sources = (uint32_t)options.num_sources < num_nodes ? sources : NULL;
    options.starts = graph->exact ? NULL : starts; /* floats would spoil an exact solve */
    options.start_type = PT_FLOAT64;
    options.tolerance = p->tolerance;
    pt_result *result = NULL;
    if (status == PT_OK) {
        status = pt_solve_watched(graph, options, watch, &result);
    }
    if (status == PT_NEGATIVE_CYCLE) {
        *bad_edge = worst_edge(result, p);
        status = PT_NEGATIVE_EDGE;
    }
    pt_result_free(result);
    pt_free(sources);
    pt_free(starts);
    return status;
}
