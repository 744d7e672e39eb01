/* Finds a finder's potentials, and measures how far they can be trusted. */
#include "queries/finder/finder.h"

#include "base/allocate.h"
#include "queries/solve/solve.h"

static pt_status measure_potentials(pt_finder *finder, pt_watch *watch) {
    double largest = 0;
    for (pt_node v = 0; v < finder->graph->topology->num_nodes; v++) {
        PT_TRY(pt_watch_at(watch, v));
        const double size = fabs(pt_result_distance(finder->potentials, (int32_t)v));
        largest = size > largest && size < INFINITY ? size : largest;
        finder->has_scope |= size == INFINITY;
    }
    finder->largest_potential = largest;
    return PT_OK;
}

static pt_status measure_violation(pt_finder *finder, pt_watch *watch) {
    const pt_topology rows = *finder->graph->topology;
    const pt_value *potential = finder->potentials->distance;
    double total = 0;
    for (pt_node u = 0; u < rows.num_nodes; u++) {
        PT_TRY(pt_watch_step(watch, 1 + (int64_t)(rows.first[u + 1] - rows.first[u])));
        const double from = potential[u].real;
        for (pt_arc a = rows.first[u]; from < INFINITY && a < rows.first[u + 1]; a++) {
            PT_TRY(pt_watch_at(watch, a));
            const double rise = potential[rows.head[a]].real - from;
            const double excess = rise + 0x1p-51 * fabs(rise) - finder->graph->weight[a].real;
            total += excess > 0 ? excess : 0;
        }
    }
    finder->violation = 2 * total; /* doubled for this sum's own round-off */
    return PT_OK;
}

pt_status pt_set_potentials(pt_finder *finder, const pt_value *values, pt_watch *watch) {
    const pt_topology *topology = finder->graph->topology;
    const size_t size = topology->num_nodes * sizeof(pt_value);
    pt_result *set = finder->potentials = pt_result_new(topology, finder->graph->exact);
    if (set == NULL) {
        return PT_NO_MEMORY;
    }
    PT_TRY(values != NULL ? pt_watch_copy(watch, set->distance, values, size)
                          : pt_watch_fill(watch, set->distance, 0, size));
    return pt_watch_fill(watch, set->parent_arc, 0xff, topology->num_nodes * sizeof(pt_parent_arc));
}

static pt_status solve_potentials(pt_finder *finder, pt_options options, pt_watch *watch) {
    const pt_graph *graph = finder->graph;
    if (options.sources == NULL && options.starts == NULL) {
        PT_TRY(pt_find_balanced_potentials(finder, watch));
    }
    if (finder->potentials == NULL) {
        options.mark_negative_cycles = false;
        PT_TRY(pt_solve_watched(graph, options, watch, &finder->potentials));
    }
    if (finder->potentials->exact != graph->exact) {
        return PT_BAD_ARGUMENT;
    }
    PT_TRY(measure_potentials(finder, watch));
    return graph->exact ? PT_OK : measure_violation(finder, watch);
}

pt_status pt_find_potentials(pt_finder *finder, const pt_options *options, pt_watch *watch) {
    return finder->graph->summary.num_negative > 0 ? solve_potentials(finder, *options, watch)
                                                   : pt_set_potentials(finder, NULL, watch);
}

static pt_status create(const pt_graph *graph, const pt_finder *base, const pt_options *options,
                        pt_finder **created, pt_result **failure) {
    *created = NULL;
    if (failure != NULL) {
        *failure = NULL;
    }
    if (!(options->stop.timeout >= 0 && options->tolerance >= 0 && options->tolerance < 1) ||
        (base != NULL && (base->has_scope || base->graph->structure != graph->structure))) {
        return PT_BAD_ARGUMENT;
    }
    pt_finder *finder = pt_allocate(1, sizeof *finder);
    if (finder == NULL) {
        return PT_NO_MEMORY;
    }
    *finder = (pt_finder){.graph = graph, .tolerance = options->tolerance};
    pt_watch watch = pt_watch_start(&options->stop);
    const pt_status status = base != NULL ? pt_reweigh_potentials(finder, base, &watch)
                                          : pt_find_potentials(finder, options, &watch);
    if (status == PT_OK) {
        *created = finder;
        return PT_OK;
    }
    if (status == PT_NEGATIVE_CYCLE && failure != NULL) {
        *failure = finder->potentials;
        finder->potentials = NULL;
    }
    pt_finder_free(finder);
    return status;
}

pt_status pt_finder_new(const pt_graph *graph, const pt_options *options, pt_finder **finder,
                        pt_result **failure) {
    return create(graph, NULL, options, finder, failure);
}

pt_status pt_finder_with_weights(const pt_finder *base, const pt_graph *graph,
                                 const pt_options *options, pt_finder **finder,
                                 pt_result **failure) {
    return create(graph, base, options, finder, failure);
}

void pt_finder_free(pt_finder *finder) {
    if (finder != NULL) {
        pt_result_free(finder->potentials);
        pt_free(finder);
    }
}

const pt_result *pt_finder_potentials(const pt_finder *finder) {
    return finder->potentials;
}

pt_status pt_solve_from(const pt_finder *finder, pt_node source, pt_watch *watch,
                        pt_result **result) {
    const int32_t start = (int32_t)source;
    pt_options options = pt_default_options();
    options.sources = &start;
    options.num_sources = 1;
    options.tolerance = finder->tolerance;
    return pt_solve_watched(finder->graph, options, watch, result);
}
