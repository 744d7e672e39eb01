/* Finds a finder's potentials, and measures how far they can be trusted. */
#include "queries/finder/finder.h"

#include "base/allocate.h"
#include "graph/components.h"
#include "queries/solve/solve.h"

/* Learning whether the graph is acyclic can cost as much as a row. */
enum {
    MANY_SOURCES = 16
};

static pt_status measure_potentials(pt_finder *finder, pt_watch *watch) {
    double largest = 0;
    for (pt_node v = 0; v < finder->graph->topology->num_nodes; v++) {
        PT_TRY(pt_watch_at(watch, v));
        const double size = fabs(pt_result_distance(finder->potentials, (int32_t)v));
        largest = size > largest && size < INFINITY ? size : largest;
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

static pt_status zero_potentials(pt_finder *finder, pt_watch *watch) {
    const pt_topology *topology = finder->graph->topology;
    pt_result *zeros = finder->potentials = pt_result_new(topology, finder->graph->exact);
    if (zeros == NULL) {
        return PT_NO_MEMORY;
    }
    PT_TRY(pt_watch_fill(watch, zeros->distance, 0, topology->num_nodes * sizeof(pt_value)));
    return pt_watch_fill(watch, zeros->parent_arc, 0xff,
                         topology->num_nodes * sizeof(pt_parent_arc));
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

static pt_status prepare(pt_finder *finder, const pt_options *options, pt_watch *watch) {
    const pt_graph *graph = finder->graph;
    PT_TRY(graph->summary.num_negative > 0 ? solve_potentials(finder, *options, watch)
                                           : zero_potentials(finder, watch));
    if (options->sources != NULL && options->num_sources < MANY_SOURCES) {
        return PT_OK;
    }
    const pt_components *components;
    PT_TRY(pt_components_unless_giant(graph->topology, watch, &components));
    finder->acyclic = components != NULL && components->acyclic;
    return PT_OK;
}

pt_status pt_finder_new(const pt_graph *graph, const pt_options *options, pt_finder **created,
                        pt_result **failure) {
    *created = NULL;
    if (failure != NULL) {
        *failure = NULL;
    }
    if (!(options->stop.timeout >= 0 && options->tolerance >= 0 && options->tolerance < 1)) {
        return PT_BAD_ARGUMENT;
    }
    pt_finder *finder = pt_allocate(1, sizeof *finder);
    if (finder == NULL) {
        return PT_NO_MEMORY;
    }
    *finder = (pt_finder){.graph = graph, .tolerance = options->tolerance};
    pt_watch watch = pt_watch_start(&options->stop);
    const pt_status status = prepare(finder, options, &watch);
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

void pt_finder_free(pt_finder *finder) {
    if (finder != NULL) {
        pt_result_free(finder->potentials);
        pt_free(finder);
    }
}

const pt_result *pt_finder_potentials(const pt_finder *finder) {
    return finder->potentials;
}
