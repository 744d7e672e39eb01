#include "graph/derive.h"

#include "base/allocate.h"
#include "base/relay.h"
#include "graph/edge_places.h"
#include "potentia.h"

/* New weights for some edges. */
typedef struct changes {
    const int64_t *ids;
    int64_t count;
    pt_type type;
    const void *weights;
} changes;

static const changes NO_CHANGES = {0};

static pt_value changed_weight(const changes *made, int64_t i, pt_type type) {
    if (made->type == PT_FLOAT64) {
        return (pt_value){.real = ((const double *)made->weights)[i]};
    }
    const int64_t weight = ((const int64_t *)made->weights)[i];
    return type == PT_INT64 ? (pt_value){.integer = weight} : (pt_value){.real = (double)weight};
}

static pt_status order_by_edge(const pt_topology *rows, pt_type type, const pt_value *by_arc,
                               const changes *made, pt_watch *watch, pt_value *by_edge) {
    PT_TRY(pt_watch_fill(watch, by_edge, 0, rows->num_edges * sizeof *by_edge));
    for (pt_arc a = 0; a < rows->num_arcs; a++) {
        PT_TRY(pt_watch_at(watch, a));
        by_edge[pt_edge_of(rows, a)] = by_arc[a];
    }
    for (uint32_t i = 0; i < rows->num_off_edges; i++) {
        PT_TRY(pt_watch_at(watch, i));
        by_edge[rows->off_edges[i].id].real = INFINITY;
    }
    for (int64_t i = 0; i < made->count; i++) {
        PT_TRY(pt_watch_at(watch, (size_t)i));
        by_edge[made->ids[i]] = changed_weight(made, i, type);
    }
    return PT_OK;
}

/* The general way, for undirected edges and those that are switched on or off. Frees `by_arc`. */
static pt_status rebuild(const pt_graph *base, pt_type type, pt_value *by_arc, const changes *made,
                         pt_watch *watch, pt_graph **graph, int64_t *bad_edge) {
    pt_value *by_edge = pt_allocate(base->topology->num_edges, sizeof *by_edge);
    pt_status status = PT_NO_MEMORY;
    if (by_edge != NULL) {
        status = order_by_edge(base->topology, type, by_arc, made, watch, by_edge);
    }
    pt_free(by_arc);
    if (status == PT_OK) {
        status = pt_watch_poll(watch);
    }
    pt_relay relay = {watch, status};
    if (status == PT_OK) {
        const pt_stop stop = pt_relay_stop(&relay);
        status = pt_graph_with_weights(base, type, by_edge, &stop, graph, bad_edge);
    }
    pt_free(by_edge);
    return status == PT_INTERRUPTED ? relay.status : status;
}

pt_status pt_graph_reweighed(const pt_graph *base, pt_type type, pt_value *by_arc, bool any_off,
                             pt_watch *watch, pt_graph **graph) {
    if (base->topology->undirected || any_off) {
        return rebuild(base, type, by_arc, &NO_CHANGES, watch, graph, NULL);
    }
    return pt_graph_with_arc_weights(base, type, by_arc, watch, graph);
}

static pt_status fill_weights(const pt_graph *base, pt_type type, bool negate, pt_watch *watch,
                              pt_value *by_arc) {
    const pt_graph from = *base;
    const uint32_t num_arcs = from.topology->num_arcs;
    for (pt_arc a = 0; a < num_arcs; a++) {
        PT_TRY(pt_watch_at(watch, a));
        if (type == PT_FLOAT64) {
            by_arc[a].real = negate ? 0 - pt_real_weight(&from, a) : pt_real_weight(&from, a);
        } else {
            const int64_t weight = from.weight[a].integer;
            by_arc[a].integer = !negate ? weight : weight == INT64_MIN ? INT64_MAX : -weight;
        }
    }
    return PT_OK;
}

static pt_status copy_weights(const pt_graph *base, pt_type type, bool negate, pt_watch *watch,
                              pt_value **by_arc) {
    *by_arc = pt_allocate(base->topology->num_arcs, sizeof **by_arc);
    const pt_status status =
        *by_arc ? fill_weights(base, type, negate, watch, *by_arc) : PT_NO_MEMORY;
    if (status != PT_OK) {
        pt_free(*by_arc);
    }
    return status;
}

pt_status pt_graph_negated(const pt_graph *base, const pt_stop *stop, pt_graph **graph) {
    *graph = NULL;
    pt_watch watch = pt_watch_start(stop);
    pt_value *by_arc;
    PT_TRY(copy_weights(base, base->weight_type, true, &watch, &by_arc));
    return pt_graph_reweighed(base, base->weight_type, by_arc, false, &watch, graph);
}

static bool fits_a_float(int64_t value) {
    return value >= -((int64_t)1 << 53) && value <= (int64_t)1 << 53;
}

/* Sets `*in_place` to whether each change is that of one arc's weight. */
static pt_status check_changes(const pt_graph *base, const changes *made, pt_type type,
                               const pt_edge_place *places, pt_watch *watch, bool *in_place,
                               int64_t *bad_edge) {
    const pt_topology *rows = base->topology;
    *in_place = !rows->undirected;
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
        *in_place &=
            places[edge].tail != PT_NONE && (made->type == PT_INT64 || weight.real < INFINITY);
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

static pt_status change_weights(const pt_graph *base, const changes *made, pt_watch *watch,
                                pt_graph **graph, int64_t *bad_edge) {
    const pt_type type = made->type == PT_INT64 ? base->weight_type : PT_FLOAT64;
    const pt_edge_place *places;
    bool in_place;
    pt_value *by_arc;
    PT_TRY(pt_edge_places_of(base->topology, watch, &places));
    PT_TRY(check_changes(base, made, type, places, watch, &in_place, bad_edge));
    PT_TRY(copy_weights(base, type, false, watch, &by_arc));
    if (!in_place) {
        return rebuild(base, type, by_arc, made, watch, graph, bad_edge);
    }
    for (int64_t i = 0; i < made->count; i++) {
        const pt_status status = pt_watch_at(watch, (size_t)i);
        if (status != PT_OK) {
            pt_free(by_arc);
            return status;
        }
        by_arc[places[made->ids[i]].arc] = changed_weight(made, i, type);
    }
    return pt_graph_with_arc_weights(base, type, by_arc, watch, graph);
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
        status = pt_export_edges(base, &watch, tails, heads, weights);
    }
    if (status == PT_OK) {
        const pt_edge_list turned = {rows->num_nodes, rows->num_edges, PT_INT32,
                                     heads,           tails,           base->weight_type,
                                     weights,         rows->undirected};
        pt_relay relay = {&watch, PT_OK};
        const pt_stop relayed = pt_relay_stop(&relay);
        status = pt_graph_new(&turned, &relayed, graph, NULL);
        status = status == PT_INTERRUPTED ? relay.status : status;
    }
    pt_free(tails);
    pt_free(heads);
    pt_free(weights);
    return status;
}
