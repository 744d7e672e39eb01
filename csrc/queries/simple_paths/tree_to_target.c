/* Shortest paths to the target from all that the source reaches: one solve, on reversed edges.
 * The rest of the graph is left out, so a negative cycle there stops nothing. */
#include "base/allocate.h"
#include "queries/relay.h"
#include "queries/simple_paths/simple_paths.h"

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

/* An edge from an unreached node becomes a loop there, so that all edges keep their ids. */
static pt_status reverse_reached(const pt_graph *graph, const bool *reached, pt_watch *watch,
                                 pt_graph **reversed) {
    const size_t num_edges = graph->topology->num_edges;
    pt_value *weights = pt_allocate(num_edges, sizeof(pt_value) + 2 * sizeof(int32_t));
    if (weights == NULL) {
        return PT_NO_MEMORY;
    }
    int32_t *tails = (int32_t *)(void *)(weights + num_edges), *heads = tails + num_edges;
    pt_status status = pt_export_edges(graph, watch, tails, heads, weights);
    for (size_t e = 0; e < num_edges && status == PT_OK; e++) {
        heads[e] = reached[tails[e]] ? heads[e] : tails[e];
        status = pt_watch_at(watch, e);
    }
    if (status == PT_OK) {
        const pt_edge_list edges = {.num_nodes = graph->topology->num_nodes,
                                    .num_edges = (int64_t)num_edges,
                                    .node_type = PT_INT32,
                                    .tails = heads,
                                    .heads = tails,
                                    .weight_type = graph->weight_type,
                                    .weights = weights,
                                    .undirected = graph->topology->undirected};
        pt_relay relay = {watch, PT_OK};
        const pt_stop stop = pt_relay_stop(&relay);
        status = pt_relay_outcome(&relay, pt_graph_new(&edges, &stop, reversed, NULL));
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
        const int32_t edge = pt_result_predecessor_edge(tree, (int32_t)v);
        pt_arc onward = edge < 0 ? PT_NONE : rows->first[v];
        for (; edge >= 0 && pt_edge_of(rows, onward) != (uint32_t)edge; onward++) {
            PT_TRY(pt_watch_step(watch, 1));
        }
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
    pt_status status = pt_relay_solve(reversed, options, watch, &tree);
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
        status = reverse_reached(paths->graph, reached, watch, &reversed);
    }
    pt_free(reached);
    if (paths->has_first && status == PT_OK) {
        status = solve_reversed(paths, reversed, watch, failure);
    }
    pt_graph_free(reversed);
    return status;
}
