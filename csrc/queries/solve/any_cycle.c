/* Whether there is a negative cycle anywhere. Any distances that no arc lowers show that there is
 * none, and on a graph of long paths those of a single root are the quickest to find. */
#include "graph/components.h"
#include "queries/solve/solve.h"
#include "solver/result.h"

/* Smaller graphs are solved from every node, which costs them little. */
enum {
    LEAST_ROOTED = 4096
};

/* The node with the most arcs is the likeliest to reach the others. */
static pt_status choose_root(const pt_topology *rows, pt_watch *watch, int32_t *root) {
    pt_arc most = 0;
    for (pt_node v = 0; v < rows->num_nodes; v++) {
        PT_TRY(pt_watch_at(watch, v));
        if (rows->first[v + 1] - rows->first[v] > most) {
            most = rows->first[v + 1] - rows->first[v];
            *root = (int32_t)v;
        }
    }
    return PT_OK;
}

/* Starts the unreached nodes well above all others, so that they disturb few of them. */
static pt_status fill_unreached(const pt_graph *graph, pt_result *tree, pt_watch *watch,
                                uint32_t *num_unreached) {
    const uint32_t num_nodes = graph->topology->num_nodes;
    double highest = 0;
    for (pt_node v = 0; v < num_nodes; v++) {
        PT_TRY(pt_watch_at(watch, v));
        const double distance =
            tree->exact ? (double)tree->distance[v].integer : tree->distance[v].real;
        const bool reached = distance < (tree->exact ? 0x1p62 : INFINITY);
        highest = reached && distance > highest ? distance : highest;
        *num_unreached += !reached;
    }
    highest += 4 * graph->summary.largest_magnitude;
    const pt_value start =
        tree->exact ? (pt_value){.integer = (int64_t)highest} : (pt_value){.real = highest};
    for (pt_node v = 0; *num_unreached > 0 && v < num_nodes; v++) {
        PT_TRY(pt_watch_at(watch, v));
        if (pt_result_distance(tree, (int32_t)v) == INFINITY) {
            tree->distance[v] = start;
        }
    }
    return PT_OK;
}

static pt_status solve_from_root(const pt_graph *graph, pt_options options, pt_watch *watch,
                                 pt_result **result) {
    int32_t root = 0;
    PT_TRY(choose_root(graph->topology, watch, &root));
    options.sources = &root;
    options.num_sources = 1;
    PT_TRY(pt_solve_watched(graph, options, watch, result));
    uint32_t num_unreached = 0;
    PT_TRY(fill_unreached(graph, *result, watch, &num_unreached));
    if (num_unreached == 0) {
        return PT_OK;
    }
    pt_result *tree = *result;
    options.sources = NULL;
    options.starts = tree->distance;
    options.start_type = tree->exact ? PT_INT64 : PT_FLOAT64;
    const pt_status status = pt_solve_watched(graph, options, watch, result);
    pt_result_free(tree);
    return status;
}

pt_status pt_find_cycle_watched(const pt_graph *graph, double tolerance, pt_watch *watch,
                                pt_result **result) {
    pt_options options = pt_default_options();
    options.tolerance = tolerance;
    const uint32_t num_nodes = graph->topology->num_nodes;
    /* A root's distances can be far larger than potentials, and must not overflow. */
    if (num_nodes < LEAST_ROOTED || graph->summary.num_negative < num_nodes / 8 ||
        !(graph->summary.magnitude_sum < (graph->exact ? 0x1p58 : 0x1p1000))) {
        return pt_solve_watched(graph, options, watch, result);
    }
    const pt_components *components;
    PT_TRY(pt_components_unless_giant(graph->topology, watch, &components));
    if (components == NULL) {
        return solve_from_root(graph, options, watch, result);
    }
    return components->acyclic ? PT_OK : pt_solve_watched(graph, options, watch, result);
}

pt_status pt_find_negative_cycle(const pt_graph *graph, const pt_options *options,
                                 pt_result **result) {
    *result = NULL;
    if (!(options->stop.timeout >= 0 && options->tolerance >= 0 && options->tolerance < 1)) {
        return PT_BAD_ARGUMENT;
    }
    pt_watch watch = pt_watch_start(&options->stop);
    const pt_status status = pt_find_cycle_watched(graph, options->tolerance, &watch, result);
    if (status != PT_NEGATIVE_CYCLE) {
        pt_result_free(*result);
        *result = NULL;
    }
    return status;
}
