/* Checks a solve's options and picks the kernels' weight type. */
#include "queries/solve/solve.h"

#include "base/allocate.h"
#include "base/thread_pool.h"
#include "queries/walks/walks.h"

pt_options pt_default_options(void) {
    return (pt_options){
        .start_type = PT_INT64, .method = PT_AUTO, .heap = PT_HEAP_DARY, .tolerance = 1e-12};
}

/* Sets `*whole` to whether integers can hold the starting distances. */
static pt_status check_options(const pt_graph *graph, const pt_options *options, bool *whole) {
    if (pt_method_name(options->method) == NULL || (unsigned)options->heap > PT_HEAP_FIBONACCI ||
        !(options->tolerance >= 0 && options->tolerance < 1) || !(options->stop.timeout >= 0) ||
        options->num_sources < 0 ||
        (options->start_type != PT_INT64 && options->start_type != PT_FLOAT64)) {
        return PT_BAD_ARGUMENT;
    }
    const uint32_t num_nodes = graph->topology->num_nodes;
    const uint32_t count = options->sources != NULL ? (uint32_t)options->num_sources : num_nodes;
    for (uint32_t i = 0; options->sources != NULL && i < count; i++) {
        if ((uint32_t)options->sources[i] >= num_nodes) {
            return PT_BAD_NODE;
        }
    }
    *whole = true;
    if (options->starts != NULL && options->start_type == PT_FLOAT64) {
        const double *starts = options->starts;
        for (uint32_t i = 0; i < count; i++) {
            if (!isfinite(starts[i])) {
                return PT_BAD_ARGUMENT;
            }
            *whole = *whole && pt_is_whole(starts[i]);
        }
    }
    return PT_OK;
}

/* Shortest walks if `walks` is given, else shortest paths. */
static pt_status run_kernel(const pt_graph *graph, const pt_options *options,
                            const pt_tuning *tuning, pt_walks *walks, pt_watch *watch,
                            pt_result *result) {
    if (walks != NULL) {
        return (graph->exact ? pt_walk_int64 : pt_walk_float64)(graph, options, walks, watch,
                                                                result);
    }
    return (graph->exact ? pt_solve_int64 : pt_solve_float64)(graph, options, tuning, watch,
                                                              result);
}

/* Fractional starts on integer weights: solve on a float copy of the weights. They have no
 * round-off of their own to forgive, so the tolerance is zero. */
static pt_status solve_on_float_copy(const pt_graph *graph, const pt_options *options,
                                     const pt_tuning *tuning, pt_walks *walks, pt_watch *watch,
                                     pt_result *result) {
    pt_graph copy = *graph;
    copy.exact = false;
    copy.summary.lowest.real = (double)graph->summary.lowest.integer;
    /* A weight that is rounded must lie on no negative cycle, and on no path that is returned. */
    const bool may_round = -copy.summary.lowest.real * copy.summary.num_negative < 0x1p51;
    bool rounded = false;
    copy.weight = pt_allocate(graph->topology->num_arcs, sizeof(pt_value));
    pt_status status = copy.weight != NULL ? PT_OK : PT_NO_MEMORY;
    for (pt_arc a = 0; status == PT_OK && a < graph->topology->num_arcs; a++) {
        const int64_t weight = graph->weight[a].integer, limit = (int64_t)1 << 53;
        copy.weight[a].real = (double)weight;
        rounded = rounded || weight < -limit || weight > limit;
        status = rounded && !may_round ? PT_OVERFLOW : pt_watch_at(watch, a);
    }
    if (status == PT_OK) {
        pt_options strict = *options;
        strict.tolerance = 0;
        status = run_kernel(&copy, &strict, tuning, walks, watch, result);
    }
    for (pt_node v = 0; status == PT_OK && rounded && v < graph->topology->num_nodes; v++) {
        const double distance = result->distance[v].real;
        status = distance > 0x1p52 && distance < INFINITY ? PT_OVERFLOW : pt_watch_at(watch, v);
    }
    pt_free(copy.weight);
    return status;
}

static pt_status solve(const pt_graph *graph, const pt_options *options, const pt_tuning *tuning,
                       pt_walks *walks, pt_watch *watch, pt_result **solved) {
    *solved = NULL;
    bool whole_starts;
    PT_TRY(check_options(graph, options, &whole_starts));
    pt_result *result = pt_result_new(graph->topology, graph->exact && whole_starts);
    if (result == NULL) {
        return PT_NO_MEMORY;
    }
    const pt_status status =
        result->exact == graph->exact
            ? run_kernel(graph, options, tuning, walks, watch, result)
            : solve_on_float_copy(graph, options, tuning, walks, watch, result);
    if (status == PT_OK || status == PT_NEGATIVE_CYCLE || result->bad_edge >= 0) {
        *solved = result;
    } else {
        pt_result_free(result);
    }
    return status;
}

pt_status pt_solve_tuned(const pt_graph *graph, const pt_options *options, const pt_tuning *tuning,
                         pt_result **result) {
    pt_watch watch = pt_watch_start(&options->stop);
    return solve(graph, options, tuning, NULL, &watch, result);
}

pt_status pt_solve_watched(const pt_graph *graph, pt_options options, pt_watch *watch,
                           pt_result **result) {
    const pt_tuning tuning = {0};
    PT_TRY(solve(graph, &options, &tuning, NULL, watch, result));
    /* A short solve never polls, and may be one of many. */
    return pt_watch_step(watch,
                         64 + (int64_t)graph->topology->num_nodes + (*result)->stats.edges_scanned);
}

pt_status pt_solve_walks(const pt_graph *graph, const pt_options *options, pt_walks *walks,
                         pt_result **result) {
    *result = NULL;
    if (walks->max_edges < 0 || (walks->capacity > 0 && walks->steps == NULL)) {
        return PT_BAD_ARGUMENT;
    }
    pt_watch watch = pt_watch_start(&options->stop);
    return solve(graph, options, NULL, walks, &watch, result);
}

pt_status pt_solve_parallel(const pt_graph *graph, const pt_options *options, int32_t workers,
                            pt_result **result) {
    *result = NULL;
    const pt_tuning tuning = {.workers =
                                  workers < PT_MOST_WORKERS ? (uint32_t)workers : PT_MOST_WORKERS};
    return workers < 1 ? PT_BAD_ARGUMENT : pt_solve_tuned(graph, options, &tuning, result);
}

pt_status pt_solve(const pt_graph *graph, const pt_options *options, pt_result **result) {
    return pt_solve_parallel(graph, options, 1, result);
}
