#include "solver/result.h"

#include "base/allocate.h"

pt_result *pt_result_new(const pt_topology *topology, bool exact) {
    pt_result *result = pt_allocate(1, sizeof *result);
    pt_value *block = pt_allocate(topology->num_nodes, sizeof(pt_value) + sizeof(pt_parent_arc));
    if (result == NULL || block == NULL) {
        pt_free(result);
        pt_free(block);
        return NULL;
    }
    *result = (pt_result){.topology = topology,
                          .exact = exact,
                          .distance = block,
                          .parent_arc = (pt_parent_arc *)(void *)(block + topology->num_nodes),
                          .bad_edge = -1};
    return result;
}

pt_status pt_result_add_cycle(pt_result *result, const pt_graph *graph,
                              const pt_parent_arc *parent_arcs, pt_node node, pt_watch *watch) {
    int32_t length = 1;
    pt_node lowest = node; /* the cycle starts there, whichever method found it */
    for (pt_node v = parent_arcs[node].parent; v != node; v = parent_arcs[v].parent) {
        PT_TRY(pt_watch_at(watch, (size_t)length++));
        lowest = v < lowest ? v : lowest;
    }
    const size_t step_size = sizeof(pt_value) + 2 * sizeof(int32_t);
    pt_cycle *cycle = pt_allocate((size_t)length + sizeof *cycle / step_size + 1, step_size);
    if (cycle == NULL) {
        return PT_NO_MEMORY;
    }
    pt_value *weights = (pt_value *)(void *)((char *)cycle + (sizeof *cycle + 7) / 8 * 8);
    int32_t *nodes = (int32_t *)(void *)(weights + length), *edges = nodes + length;
    *cycle = (pt_cycle){length, nodes, edges, weights, result->cycles};
    result->cycles = cycle;
    node = lowest;
    for (int32_t i = length - 1; i >= 0; i--) {
        PT_TRY(pt_watch_at(watch, (size_t)i));
        const pt_parent_arc parent_arc = parent_arcs[node];
        PT_ASSERT(graph->topology->head[parent_arc.arc] == node);
        node = parent_arc.parent;
        nodes[i] = (int32_t)node;
        edges[i] = (int32_t)pt_edge_of(graph->topology, parent_arc.arc);
        weights[i] = graph->weight[parent_arc.arc];
    }
    return PT_OK;
}

void pt_result_drop_cycles(pt_result *result) {
    while (result->cycles != NULL) {
        pt_cycle *cycle = result->cycles;
        result->cycles = (pt_cycle *)cycle->next;
        pt_free(cycle);
    }
}

void pt_result_free(pt_result *result) {
    if (result != NULL) {
        pt_result_drop_cycles(result);
        pt_free(result->distance);
        pt_free(result);
    }
}

bool pt_result_is_exact(const pt_result *result) {
    return result->exact;
}

double pt_result_distance(const pt_result *result, int32_t node) {
    pt_value distance = result->distance[node];
    if (!result->exact) {
        return distance.real;
    }
    if (distance.integer == PT_INT_UNREACHED) {
        return INFINITY;
    }
    return distance.integer == PT_INT_MINUS_INFINITY ? -INFINITY : (double)distance.integer;
}

const void *pt_result_distances(const pt_result *result) {
    return result->distance;
}

static bool has_predecessor(const pt_result *result, int32_t node) {
    return isfinite(pt_result_distance(result, node)) && result->parent_arc[node].arc != PT_NONE;
}

int32_t pt_result_predecessor(const pt_result *result, int32_t node) {
    return has_predecessor(result, node) ? (int32_t)result->parent_arc[node].parent : -1;
}

int32_t pt_result_predecessor_edge(const pt_result *result, int32_t node) {
    if (!has_predecessor(result, node)) {
        return -1;
    }
    return (int32_t)pt_edge_of(result->topology, result->parent_arc[node].arc);
}

int32_t pt_result_bad_edge(const pt_result *result) {
    return result->bad_edge;
}

const pt_cycle *pt_result_cycle(const pt_result *result) {
    return result->cycles;
}

const pt_stats *pt_result_stats(const pt_result *result) {
    return &result->stats;
}
