/* Making and freeing an enumeration of paths. */
#include "queries/simple_paths/simple_paths.h"
#include "queries/simple_paths/start.h"

#include "base/allocate.h"

static pt_status prepare(pt_simple_paths *paths, pt_watch *watch, pt_result **failure) {
    const pt_topology *rows = paths->graph->topology;
    const size_t num_nodes = rows->num_nodes;
    PT_TRY(pt_queue_init(&paths->queue, rows->num_nodes));
    paths->nodes = pt_allocate(num_nodes, sizeof *paths->nodes);
    paths->taken = pt_allocate(rows->num_arcs, sizeof *paths->taken);
    paths->path_nodes = pt_allocate(num_nodes, 3 * sizeof(int32_t));
    paths->path_weights = pt_allocate(num_nodes, 2 * sizeof(pt_value));
    if (!(paths->nodes && paths->taken && paths->path_nodes && paths->path_weights)) {
        return PT_NO_MEMORY;
    }
    paths->path_edges = paths->path_nodes + num_nodes;
    paths->trail = (uint32_t *)paths->path_edges + num_nodes;
    paths->path_distances = paths->path_weights + num_nodes;
    PT_TRY(pt_watch_fill(watch, paths->taken, 0, rows->num_arcs * sizeof *paths->taken));
    return pt_find_first_path(paths, watch, failure);
}

pt_status pt_simple_paths_start(const pt_graph *graph, int32_t source, int32_t target,
                                const pt_options *options, bool shortcuts,
                                pt_simple_paths **created, pt_result **failure) {
    *created = NULL;
    if (failure != NULL) {
        *failure = NULL;
    }
    if (!(options->stop.timeout >= 0 && options->tolerance >= 0 && options->tolerance < 1)) {
        return PT_BAD_ARGUMENT;
    }
    const uint32_t num_nodes = graph->topology->num_nodes;
    if ((pt_node)source >= num_nodes || (pt_node)target >= num_nodes) {
        return PT_BAD_NODE;
    }
    pt_simple_paths *paths = pt_allocate(1, sizeof *paths);
    if (paths == NULL) {
        return PT_NO_MEMORY;
    }
    *paths = (pt_simple_paths){.graph = graph,
                               .source = (pt_node)source,
                               .target = (pt_node)target,
                               .tolerance = options->tolerance,
                               .shortcuts = shortcuts};
    pt_watch watch = pt_watch_start(&options->stop);
    const pt_status status = prepare(paths, &watch, failure);
    if (status == PT_OK) {
        *created = paths;
    } else {
        pt_simple_paths_free(paths);
    }
    return status;
}

pt_status pt_simple_paths_new(const pt_graph *graph, int32_t source, int32_t target,
                              const pt_options *options, pt_simple_paths **created,
                              pt_result **failure) {
    return pt_simple_paths_start(graph, source, target, options, true, created, failure);
}

void pt_simple_paths_free(pt_simple_paths *paths) {
    if (paths == NULL) {
        return;
    }
    while (paths->newest != NULL) {
        pt_found_path *path = paths->newest;
        paths->newest = path->older;
        pt_free(path);
    }
    pt_queue_free(&paths->queue);
    pt_free(paths->nodes);
    pt_free(paths->taken);
    pt_free(paths->path_nodes);
    pt_free(paths->path_weights);
    pt_free(paths->branches.items);
    pt_free(paths->waiting.items);
    pt_free(paths);
}

pt_status pt_simple_paths_next(pt_simple_paths *paths, const pt_stop *stop, pt_route *route) {
    *route = (pt_route){.length = -1, .exact = paths->graph->exact};
    pt_watch watch = pt_watch_start(stop);
    watch.steps = paths->steps;
    const pt_status status =
        (route->exact ? pt_next_path_int64 : pt_next_path_float64)(paths, &watch, route);
    paths->steps = watch.steps;
    return status;
}
