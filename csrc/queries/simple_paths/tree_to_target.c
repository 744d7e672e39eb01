/* The first path, and shortest paths to the target: one solve, on reversed edges. A negative cycle
 * that the source does not reach stops nothing: the solve is then repeated without that part. */
#include "base/allocate.h"
#include "queries/solve/solve.h"
#include "queries/simple_paths/simple_paths.h"
#include "graph/subgraph.h"
#include "graph/edge_places.h"

/* On fewer nodes the shortcuts below would save little. */
enum {
    LEAST_NODES = 1024
};

static bool takes_shortcuts(const pt_simple_paths *paths) {
    return paths->shortcuts && paths->graph->topology->num_nodes >= LEAST_NODES;
}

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

/* An edge from an unreached node becomes a loop there, so that all edges keep their ids. Rows are
 * in the order of those ids, which decides ties. */
static pt_status reverse_reached(const pt_graph *graph, const bool *reached, pt_watch *watch,
                                 pt_graph **reversed) {
    const pt_topology *rows = graph->topology;
    const size_t num_edges = rows->num_edges;
    pt_value *weights = pt_allocate(num_edges, sizeof(pt_value) + 2 * sizeof(int32_t));
    if (weights == NULL) {
        return PT_NO_MEMORY;
    }
    int32_t *tails = (int32_t *)(void *)(weights + num_edges), *heads = tails + num_edges;
    pt_status status = pt_graph_edges_watched(graph, watch, tails, heads, weights);
    for (size_t e = 0; e < num_edges && status == PT_OK; e++) {
        heads[e] = reached[tails[e]] ? heads[e] : tails[e];
        status = pt_watch_at(watch, e);
    }
    if (status == PT_OK) {
        const pt_edge_list turned = {rows->num_nodes, rows->num_edges, PT_INT32,
                                     heads,           tails,           graph->weight_type,
                                     weights,         rows->undirected};
        status = pt_graph_new_watched(&turned, watch, reversed, NULL);
    }
    pt_free(weights);
    return status;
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

static pt_status solve_from(const pt_simple_paths *paths, const pt_graph *graph, pt_node root,
                            pt_watch *watch, pt_result **tree) {
    const int32_t source = (int32_t)root;
    pt_options options = pt_default_options();
    options.sources = &source;
    options.num_sources = 1;
    options.tolerance = paths->tolerance;
    return pt_solve_watched(graph, options, watch, tree);
}

/* On the arcs out of the `reached` nodes, or on all if that is NULL. */
static pt_status solve_reversed(pt_simple_paths *paths, const bool *reached, pt_watch *watch,
                                pt_result **failure) {
    pt_graph *reversed;
    PT_TRY(reached != NULL ? reverse_reached(paths->graph, reached, watch, &reversed)
                           : pt_subgraph(paths->graph, NULL, NULL, true, watch, &reversed));
    pt_result *tree;
    pt_status status = solve_from(paths, reversed, paths->target, watch, &tree);
    if (status == PT_NEGATIVE_CYCLE && failure != NULL) {
        turn_round(pt_result_cycle(tree));
        tree->topology = paths->graph->topology; /* which outlives it */
        *failure = tree;
        tree = NULL;
    } else if (status == PT_OK) {
        paths->loaded = NULL;
        status = keep_tree(paths, tree, watch);
        paths->has_tree = status == PT_OK;
        paths->has_first =
            paths->newest == NULL && pt_result_distance(tree, (int32_t)paths->source) < INFINITY;
    }
    pt_result_free(tree);
    pt_graph_free(reversed);
    return status;
}

static bool is_in_the_way(pt_status status) {
    return status == PT_NEGATIVE_CYCLE || status == PT_OVERFLOW;
}

pt_status pt_find_tree_to_target(pt_simple_paths *paths, pt_watch *watch, pt_result **failure) {
    const uint32_t num_nodes = paths->graph->topology->num_nodes;
    /* What the source reaches costs a search, and matters only if something is in the way. */
    pt_status status =
        takes_shortcuts(paths) ? solve_reversed(paths, NULL, watch, NULL) : PT_OVERFLOW;
    if (!is_in_the_way(status)) {
        return status;
    }
    bool *reached = pt_allocate(num_nodes, sizeof *reached);
    status = reached != NULL ? mark_reached(paths, watch, reached) : PT_NO_MEMORY;
    if (status == PT_OK && reached[paths->target]) {
        status = solve_reversed(paths, reached, watch, failure);
    }
    pt_free(reached);
    return status;
}

static pt_status keep_path(pt_simple_paths *paths, const pt_result *tree, pt_watch *watch) {
    paths->has_first = pt_result_distance(tree, (int32_t)paths->target) < INFINITY;
    for (pt_node v = paths->target; paths->has_first && v != paths->source;
         v = tree->parent_arc[v].parent) {
        PT_TRY(pt_watch_step(watch, 1));
        paths->nodes[v].parent_arc = tree->parent_arc[v];
    }
    return PT_OK;
}

/* A solve from the source needs no reversed graph. Floats need the tree at once: their first path
 * must wait for any that are lighter by round-off. */
pt_status pt_find_first_path(pt_simple_paths *paths, pt_watch *watch, pt_result **failure) {
    if (!paths->graph->exact || !takes_shortcuts(paths)) {
        return pt_find_tree_to_target(paths, watch, failure);
    }
    pt_result *tree;
    pt_status status = solve_from(paths, paths->graph, paths->source, watch, &tree);
    if (status == PT_OK) {
        status = keep_path(paths, tree, watch);
    }
    pt_result_free(tree);
    return is_in_the_way(status) ? pt_find_tree_to_target(paths, watch, failure) : status;
}
