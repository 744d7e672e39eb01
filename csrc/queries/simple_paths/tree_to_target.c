/* Shortest paths to the target from all that the source reaches: one solve, on reversed edges.
 * The rest of the graph is left out, so a negative cycle there stops nothing. */
#include "base/allocate.h"
#include "queries/solve/solve.h"
#include "queries/simple_paths/simple_paths.h"
#include "graph/subgraph.h"
#include "graph/edge_places.h"

static pt_status mark_reached(pt_simple_paths *paths, pt_watch *watch, bool *reached) {
    const pt_topology rows = *paths->graph->topology;
    pt_node *queue = paths->trail;
    PT_TRY(pt_watch_fill(watch, reached, 0, rows.num_nodes * sizeof *reached));
    queue[0] = paths->source;
    reached[paths->source] = true;
    for (uint32_t next = 0, size = 1; next < size; next++) {
        const pt_node u = queue[next];
        for (pt_arc a = rows.first[u]; a < rows.first[u + 1]; a++) {
            PT_TRY(pt_watch_step(watch, 1));
            if (!reached[rows.head[a]]) {
                reached[rows.head[a]] = true;
                queue[size++] = rows.head[a];
            }
        }
    }
    return PT_OK;
}

static bool leaves_reached(const void *reached, pt_node tail, pt_arc arc) {
    (void)arc;
    return ((const bool *)reached)[tail];
}

static void reverse_items(const void *items, size_t count, size_t item_size) {
    char *bytes = (char *)(uintptr_t)items, spare[sizeof(pt_value)];
    for (size_t i = 0; i < count / 2; i++) {
        char *low = bytes + i * item_size, *high = bytes + (count - 1 - i) * item_size;
        memcpy(spare, low, item_size);
        memcpy(low, high, item_size);
        memcpy(high, spare, item_size);
    }
}

static void turn_round(const pt_cycle *cycle) {
    const size_t length = (size_t)cycle->length;
    reverse_items(cycle->nodes + 1, length - 1, sizeof *cycle->nodes);
    reverse_items(cycle->edges, length, sizeof *cycle->edges);
    reverse_items(cycle->weights, length, sizeof(pt_value));
}

static pt_status keep_tree(pt_simple_paths *paths, const pt_result *tree, pt_watch *watch) {
    const pt_topology *rows = paths->graph->topology;
    const pt_value *distances = pt_result_distances(tree);
    for (pt_node v = 0; v < rows->num_nodes; v++) {
        PT_TRY(pt_watch_step(watch, 4));
        const pt_arc onward =
            pt_result_predecessor(tree, (int32_t)v) < 0
                ? PT_NONE
                : pt_find_arc(rows, v, tree->topology->edge[tree->parent_arc[v].arc]);
        paths->nodes[v] = (pt_path_node){.to_target = distances[v], .onward = onward};
    }
    return PT_OK;
}

static pt_status solve_reversed(pt_simple_paths *paths, const pt_graph *reversed, pt_watch *watch,
                                pt_result **failure) {
    const int32_t target = (int32_t)paths->target;
    pt_options options = pt_default_options();
    options.sources = &target;
    options.num_sources = 1;
    options.tolerance = paths->tolerance;
    pt_result *tree = NULL;
    pt_status status = pt_solve_watched(reversed, options, watch, &tree);
    if (status == PT_NEGATIVE_CYCLE && failure != NULL) {
        turn_round(pt_result_cycle(tree));
        tree->topology = paths->graph->topology; /* which outlives it */
        *failure = tree;
        return status;
    }
    if (status == PT_OK) {
        status = keep_tree(paths, tree, watch);
    }
    pt_result_free(tree);
    return status;
}

pt_status pt_find_tree_to_target(pt_simple_paths *paths, pt_watch *watch, pt_result **failure) {
    bool *reached = pt_allocate(paths->graph->topology->num_nodes, sizeof *reached);
    pt_graph *reversed = NULL;
    pt_status status = reached != NULL ? mark_reached(paths, watch, reached) : PT_NO_MEMORY;
    paths->has_first = status == PT_OK && reached[paths->target];
    if (paths->has_first) {
        status = pt_subgraph(paths->graph, leaves_reached, reached, true, watch, &reversed);
    }
    pt_free(reached);
    if (paths->has_first && status == PT_OK) {
        status = solve_reversed(paths, reversed, watch, failure);
    }
    pt_graph_free(reversed);
    return status;
}
