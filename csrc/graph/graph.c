/* A graph's memory, and reading it back. */
#include "graph/graph.h"

#include "base/allocate.h"

/* The weight of arc `a` of `rows`, for ascending a. `*next` follows it through the topology. */
PT_INLINE pt_value next_weight(const pt_graph *graph, const pt_topology *rows, pt_type type,
                               pt_arc a, pt_arc *next) {
    const pt_topology *on = graph->topology;
    if (on != rows && (*next == on->num_arcs || on->edge[*next] != rows->edge[a])) {
        return (pt_value){.real = INFINITY};
    }
    const pt_arc own = (*next)++;
    return type == PT_INT64 ? graph->weight[own] : (pt_value){.real = pt_real_weight(graph, own)};
}

pt_status pt_export_arc_weights(const pt_graph *graph, const pt_topology *rows, pt_type type,
                                pt_watch *watch, pt_value *weights) {
    const pt_graph from = *graph;
    for (pt_arc a = 0, next = 0, end = rows->num_arcs; a < end; a++) {
        PT_TRY(pt_watch_at(watch, a));
        weights[a] = next_weight(&from, rows, type, a, &next);
    }
    return PT_OK;
}

pt_status pt_graph_edges_watched(const pt_graph *graph, pt_watch *watch, int32_t *tails,
                                 int32_t *heads, pt_value *weights) {
    const pt_graph from = *graph;
    const pt_topology rows = *from.structure;
    for (pt_node u = 0, next = 0; u < rows.num_nodes; u++) {
        PT_TRY(pt_watch_at(watch, u));
        for (pt_arc a = rows.first[u]; a < rows.first[u + 1]; a++) {
            PT_TRY(pt_watch_step(
                watch, a < PT_POLL_STEPS && rows.num_arcs > 1 << 20 ? PT_POLL_STEPS / 4 : 1));
            const pt_value weight = next_weight(&from, from.structure, from.weight_type, a, &next);
            const uint32_t e = rows.edge[a];
            if (!(e & PT_REVERSED)) {
                tails[e] = (int32_t)u;
                heads[e] = (int32_t)rows.head[a];
                if (weights != NULL) {
                    weights[e] = weight;
                }
            }
        }
    }
    return PT_OK;
}

pt_topology *pt_new_rows(pt_topology shape) {
    pt_topology *rows = pt_allocate(1, sizeof *rows);
    if (rows == NULL) {
        return NULL;
    }
    *rows =
        (pt_topology){1,
                      shape.num_nodes,
                      shape.num_edges,
                      shape.num_arcs,
                      shape.undirected,
                      .first = pt_allocate((size_t)shape.num_nodes + 1, sizeof(pt_arc)),
                      .head = pt_allocate((size_t)shape.num_arcs + PT_SPARE_HEADS, sizeof(pt_node)),
                      .edge = pt_allocate(shape.num_arcs, sizeof(uint32_t))};
    if (rows->first && rows->head && rows->edge) {
        return rows;
    }
    pt_release_rows(rows);
    return NULL;
}

void pt_release_rows(pt_topology *rows) {
    if (rows == NULL || pt_atomic_add(&rows->references, -1) > 0) {
        return;
    }
    if (rows->release != NULL) {
        rows->release(rows->lender);
    } else {
        pt_free(rows->first);
        pt_free(rows->head);
        pt_free(rows->edge);
    }
    pt_free(rows->components);
    pt_free(rows->edge_places);
    pt_free(rows);
}

void pt_graph_free(pt_graph *graph) {
    if (graph != NULL) {
        pt_free(graph->borrows_weights ? NULL : graph->weight);
        pt_free(graph->least_size);
        pt_release_rows(graph->topology);
        pt_release_rows(graph->structure);
        pt_free(graph);
    }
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
    return pt_graph_edges_watched(graph, &watch, tails, heads, weights);
}
