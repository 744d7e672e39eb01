/* Reading a graph back, and freeing it. */
#include "graph/graph.h"

#include "base/allocate.h"

pt_status pt_export_edges(const pt_graph *graph, pt_watch *watch, int32_t *tails, int32_t *heads,
                          pt_value *weights) {
    const pt_topology rows = *graph->topology;
    const bool whole_floats = pt_has_whole_floats(graph);
    for (pt_node u = 0; u < rows.num_nodes; u++) {
        PT_TRY(pt_watch_at(watch, u));
        for (pt_arc a = rows.first[u]; a < rows.first[u + 1]; a++) {
            PT_TRY(pt_watch_step(
                watch, a < PT_POLL_STEPS && rows.num_arcs > 1 << 20 ? PT_POLL_STEPS / 4 : 1));
            uint32_t e = rows.edge[a];
            if (e & PT_REVERSED) {
                continue;
            }
            tails[e] = (int32_t)u;
            heads[e] = (int32_t)rows.head[a];
            if (weights != NULL) {
                pt_value value = graph->weight[a];
                weights[e] = whole_floats ? (pt_value){.real = (double)value.integer} : value;
            }
        }
    }
    for (uint32_t i = 0; i < rows.num_off_edges; i++) {
        PT_TRY(pt_watch_at(watch, i));
        pt_off_edge off = rows.off_edges[i];
        tails[off.id] = (int32_t)off.tail;
        heads[off.id] = (int32_t)off.head;
        if (weights != NULL) {
            weights[off.id].real = INFINITY;
        }
    }
    return PT_OK;
}

void pt_graph_free(pt_graph *graph) {
    if (graph == NULL) {
        return;
    }
    pt_topology *topology = graph->topology;
    if (topology != NULL && pt_atomic_add(&topology->references, -1) == 0) {
        pt_free(topology->first);
        pt_free(topology->head);
        pt_free(topology->edge);
        pt_free(topology->off_edges);
        pt_free(topology->components);
        pt_free(topology->edge_places);
        pt_free(topology);
    }
    pt_free(graph->weight);
    pt_free(graph->least_size);
    pt_free(graph);
}

int32_t pt_graph_num_nodes(const pt_graph *graph) {
    return (int32_t)graph->topology->num_nodes;
}

int32_t pt_graph_num_edges(const pt_graph *graph) {
    return (int32_t)graph->topology->num_edges;
}

pt_type pt_graph_weight_type(const pt_graph *graph) {
    return graph->weight_type;
}

pt_status pt_graph_edges(const pt_graph *graph, const pt_stop *stop, int32_t *tails, int32_t *heads,
                         void *weights) {
    pt_watch watch = pt_watch_start(stop);
    return pt_export_edges(graph, &watch, tails, heads, weights);
}
