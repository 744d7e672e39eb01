/* Makes float weights safe for sums in any order.
 *
 * An index adds a path's weights pairwise, and keeps the least of many such sums. If a cycle of
 * mixed signs is zero up to round-off, a lap can gain by rounding, and the gain can double with
 * each level of shortcuts. A sum nested h deep is off by at most h * 2^-53 of its absolute weights,
 * so the negative edges of such cycles, and no others, are raised by more than that. A lap then
 * always costs, and a distance is still right to 1e-12 of its path's absolute weights. */
#include "base/allocate.h"
#include "graph/components.h"
#include "graph/subgraph.h"
#include "queries/index/index.h"
#include "queries/solve/solve.h"

/* Negative edges are half of a zero cycle's absolute weights. */
static const double INFLATION = 0x1p-40;
static const double MOST_LOSS = 0x1p-44;

typedef struct tightness {
    const pt_finder *finder;
    double margin;
} tightness;

double pt_zero_cycle_margin(const pt_finder *finder) {
    const pt_graph *graph = finder->graph;
    return INFLATION * graph->summary.magnitude_sum + finder->violation +
           0x1p-50 * finder->largest_potential;
}

/* Whether all weights are multiples of a power of two so large that no sum is rounded, and that a
 * cycle which loses at all loses more than MOST_LOSS. */
static pt_status sums_are_exact(const pt_graph *graph, pt_watch *watch, bool *exact) {
    const double unit = fmax(ldexp(1, ilogb(graph->summary.magnitude_sum) - 41), 0x1p-1074);
    *exact = true;
    for (pt_arc a = 0; a < graph->topology->num_arcs && *exact; a++) {
        PT_TRY(pt_watch_at(watch, a));
        const double weight = graph->weight[a].real;
        *exact = (double)(int64_t)(weight / unit) * unit == weight;
    }
    return PT_OK;
}

static bool is_tight(const void *context, pt_node tail, pt_arc arc) {
    const tightness *t = context;
    const pt_graph *graph = t->finder->graph;
    const pt_value *potential = t->finder->potentials->distance;
    return potential[tail].real - potential[graph->topology->head[arc]].real +
               graph->weight[arc].real <=
           t->margin;
}

static pt_status number_components(const pt_graph *tight, pt_watch *watch, uint32_t *component) {
    const pt_components *components;
    PT_TRY(pt_components_of(tight->topology, watch, &components));
    for (uint32_t i = 0, number = 0; i < tight->topology->num_nodes; i++) {
        PT_TRY(pt_watch_at(watch, i));
        component[components->order[i] & ~PT_CONTINUES] = number;
        number += !(components->order[i] & PT_CONTINUES);
    }
    return PT_OK;
}

/* Copies the weights when it meets the first negative arc on a cycle of tight ones. */
static pt_status inflate(const tightness *t, const uint32_t *component, pt_watch *watch,
                         pt_value **inflated) {
    const pt_graph *graph = t->finder->graph;
    const pt_topology rows = *graph->topology;
    for (pt_node u = 0; u < rows.num_nodes; u++) {
        PT_TRY(pt_watch_step(watch, 1 + (int64_t)(rows.first[u + 1] - rows.first[u])));
        for (pt_arc a = rows.first[u]; a < rows.first[u + 1]; a++) {
            if (component[u] != component[rows.head[a]] || graph->weight[a].real >= 0 ||
                !is_tight(t, u, a)) {
                continue;
            }
            if (*inflated == NULL) {
                *inflated = pt_allocate(rows.num_arcs, sizeof **inflated);
                PT_TRY(*inflated != NULL ? pt_watch_copy(watch, *inflated, graph->weight,
                                                         rows.num_arcs * sizeof **inflated)
                                         : PT_NO_MEMORY);
            }
            (*inflated)[a].real *= 1 - INFLATION;
        }
    }
    return PT_OK;
}

/* A cycle that the caller's tolerance forgives may lose more than inflation makes up for. */
static pt_status check_losses(const pt_graph *tight, pt_watch *watch) {
    pt_result *result = NULL;
    const pt_status status = pt_find_cycle_watched(tight, MOST_LOSS, watch, &result);
    pt_result_free(result);
    return status == PT_NEGATIVE_CYCLE || status == PT_OVERFLOW ? PT_IN_DOUBT : status;
}

pt_status pt_inflate_zero_cycles(const pt_finder *finder, pt_watch *watch, pt_value **inflated,
                                 bool *has_none) {
    const pt_graph *graph = finder->graph;
    *inflated = NULL;
    *has_none = true;
    if (graph->summary.num_negative == 0) {
        return PT_OK;
    }
    const tightness t = {finder, pt_zero_cycle_margin(finder)};
    pt_graph *tight = NULL;
    uint32_t *component = pt_allocate(graph->topology->num_nodes, sizeof *component);
    pt_status status =
        component != NULL ? pt_subgraph(graph, is_tight, &t, false, watch, &tight) : PT_NO_MEMORY;
    status = status == PT_OK ? number_components(tight, watch, component) : status;
    status = status == PT_OK ? inflate(&t, component, watch, inflated) : status;
    bool is_safe = *has_none = *inflated == NULL;
    if (status == PT_OK && !is_safe && finder->tolerance > MOST_LOSS) {
        status = check_losses(tight, watch);
    }
    status = status == PT_OK && !is_safe ? sums_are_exact(graph, watch, &is_safe) : status;
    if (is_safe) {
        pt_free(*inflated);
        *inflated = NULL;
    }
    pt_free(component);
    pt_graph_free(tight);
    return status;
}
