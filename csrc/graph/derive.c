/* Graphs that are made from other graphs. */
#include "base/allocate.h"
#include "graph/edge_places.h"
#include "potentia.h"

/* New weights for some edges. */
typedef struct changes {
    const int64_t *ids;
    int64_t count;
    pt_type type;
    const void *weights;
} changes;

static pt_value changed_weight(const changes *made, int64_t i, pt_type type) {
    if (made->type == PT_FLOAT64) {
        return (pt_value){.real = ((const double *)made->weights)[i]};
    }
    const int64_t weight = ((const int64_t *)made->weights)[i];
    return type == PT_INT64 ? (pt_value){.integer = weight} : (pt_value){.real = (double)weight};
}

static pt_status negate(const pt_graph *base, pt_watch *watch, pt_value *by_arc) {
    const pt_graph from = *base;
    for (pt_arc a = 0, end = from.topology->num_arcs; a < end; a++) {
        PT_TRY(pt_watch_at(watch, a));
        if (from.weight_type == PT_FLOAT64) {
            by_arc[a].real = 0 - pt_real_weight(&from, a);
        } else {
            const int64_t weight = from.weight[a].integer;
            by_arc[a].integer = weight == INT64_MIN ? INT64_MAX : -weight;
        }
    }
    return PT_OK;
}

pt_status pt_graph_negated(const pt_graph *base, const pt_stop *stop, pt_graph **graph) {
    *graph = NULL;
    pt_watch watch = pt_watch_start(stop);
    pt_value *by_arc = pt_allocate(base->topology->num_arcs, sizeof *by_arc);
    const pt_status status = by_arc != NULL ? negate(base, &watch, by_arc) : PT_NO_MEMORY;
    if (status != PT_OK) {
        pt_free(by_arc);
        return status;
    }
    return pt_graph_with_arc_weights(base, base->topology, base->weight_type, by_arc, true, &watch,
                                     graph);
}

static bool fits_a_float(int64_t value) {
    return value >= -((int64_t)1 << 53) && value <= (int64_t)1 << 53;
}

static pt_status check_changes(const pt_graph *base, const changes *made, pt_type type,
                               pt_watch *watch, int64_t *bad_edge) {
    const pt_topology *rows = base->topology;
    for (int64_t i = 0; i < made->count; i++) {
        PT_TRY(pt_watch_at(watch, (size_t)i));
        const int64_t edge = made->ids[i];
        if ((uint64_t)edge >= rows->num_edges) {
            return PT_BAD_ARGUMENT;
        }
        const pt_value weight = changed_weight(made, i, made->type);
        if (made->type == PT_FLOAT64 ? !(weight.real > -INFINITY)
                                     : type == PT_FLOAT64 && !fits_a_float(weight.integer)) {
            *bad_edge = edge;
            return made->type == PT_FLOAT64 ? PT_BAD_WEIGHT : PT_OVERFLOW;
        }
    }
    for (pt_arc a = 0; type != base->weight_type && a < rows->num_arcs; a++) {
        PT_TRY(pt_watch_at(watch, a));
        if (!fits_a_float(base->weight[a].integer)) {
            *bad_edge = pt_edge_of(rows, a);
            return PT_OVERFLOW;
        }
    }
    return PT_OK;
}

/* Writes the weights by arc of the structure. */
static pt_status apply_changes(const pt_graph *base, const changes *made, pt_type type,
                               pt_watch *watch, pt_value *by_arc) {
    const pt_topology *rows = base->structure;
    const pt_edge_place *places;
    PT_TRY(pt_edge_places_of(base->structure, watch, &places));
    PT_TRY(pt_export_arc_weights(base, rows, type, watch, by_arc));
    for (int64_t i = 0; i < made->count; i++) {
        PT_TRY(pt_watch_at(watch, (size_t)i));
        const pt_arc arc = places[made->ids[i]].arc;
        const pt_arc back = rows->undirected
                                ? pt_find_arc(rows, rows->head[arc], rows->edge[arc] | PT_REVERSED)
                                : PT_NONE;
        by_arc[arc] = changed_weight(made, i, type);
        by_arc[back != PT_NONE ? back : arc] = by_arc[arc];
    }
    return PT_OK;
}

static pt_status change_weights(const pt_graph *base, const changes *made, pt_watch *watch,
                                pt_graph **graph, int64_t *bad_edge) {
    const pt_type type = made->type == PT_INT64 ? base->weight_type : PT_FLOAT64;
    PT_TRY(check_changes(base, made, type, watch, bad_edge));
    pt_value *by_arc = pt_allocate(base->structure->num_arcs, sizeof *by_arc);
    const pt_status status =
        by_arc != NULL ? apply_changes(base, made, type, watch, by_arc) : PT_NO_MEMORY;
    if (status != PT_OK) {
        pt_free(by_arc);
        return status;
    }
    return pt_graph_with_arc_weights(base, base->structure, type, by_arc, true, watch, graph);
}

pt_status pt_graph_with_some_weights(const pt_graph *base, const int64_t *ids, int64_t count,
                                     pt_type weight_type, const void *weights, const pt_stop *stop,
                                     pt_graph **graph, int64_t *bad_edge) {
    *graph = NULL;
    int64_t fault = -1;
    pt_status status = PT_BAD_ARGUMENT;
    if ((weight_type == PT_INT64 || weight_type == PT_FLOAT64) &&
        (count == 0 || (count > 0 && ids != NULL && weights != NULL))) {
        const changes made = {ids, count, weight_type, weights};
        pt_watch watch = pt_watch_start(stop);
        status = change_weights(base, &made, &watch, graph, &fault);
    }
    if (bad_edge != NULL) {
        *bad_edge = fault;
    }
    return status;
}

pt_status pt_graph_reversed(const pt_graph *base, const pt_stop *stop, pt_graph **graph) {
    *graph = NULL;
    const pt_topology *rows = base->topology;
    int32_t *tails = pt_allocate(rows->num_edges, sizeof *tails);
    int32_t *heads = pt_allocate(rows->num_edges, sizeof *heads);
    pt_value *weights = pt_allocate(rows->num_edges, sizeof *weights);
    pt_watch watch = pt_watch_start(stop);
    pt_status status = PT_NO_MEMORY;
    if (tails && heads && weights) {
        status = pt_graph_edges_watched(base, &watch, tails, heads, weights);
    }
    if (status == PT_OK) {
        const pt_edge_list turned = {rows->num_nodes, rows->num_edges, PT_INT32,
                                     heads,           tails,           base->weight_type,
                                     weights,         rows->undirected};
        status = pt_graph_new_watched(&turned, &watch, graph, NULL);
    }
    pt_free(tails);
    pt_free(heads);
    pt_free(weights);
    return status;
}
