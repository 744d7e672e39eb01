/* Making a graph: checking its weights, and building or sharing its rows. */
#include "graph/graph.h"

#include "base/allocate.h"
#include "graph/build_rows.h"
#include "graph/subgraph.h"

#include <string.h>

static double negative_share(double signed_sum, double magnitude_sum) {
    return magnitude_sum > 0 && isfinite(magnitude_sum) ? (1 - signed_sum / magnitude_sum) / 2 : 0;
}

/* If `edge` is given the weights are by arc, and each undirected edge counts once. */
PT_INLINE bool is_repeat(const uint32_t *edge, uint32_t i) {
    return edge != NULL && edge[i] & PT_REVERSED;
}

static pt_status summarise_integers(const int64_t *weights, const uint32_t *edge, uint32_t count,
                                    pt_watch *watch, pt_graph *graph) {
    int64_t lowest = 0, highest = 0;
    double sum = 0, signed_sum = 0;
    uint32_t num_negative = 0;
    for (uint32_t e = 0; e < count; e++) {
        PT_TRY(pt_watch_at(watch, e));
        const int64_t weight = is_repeat(edge, e) ? 0 : weights[e];
        lowest = weight < lowest ? weight : lowest;
        highest = weight > highest ? weight : highest;
        sum += fabs((double)weight);
        signed_sum += (double)weight;
        num_negative += weight < 0;
    }
    graph->exact = true;
    graph->summary = (pt_weight_summary){{.integer = lowest},
                                         fmax(-(double)lowest, (double)highest),
                                         sum,
                                         negative_share(signed_sum, sum),
                                         num_negative,
                                         0};
    return PT_OK;
}

static pt_status summarise_floats(const double *weights, const uint32_t *edge, uint32_t count,
                                  pt_watch *watch, pt_graph *graph, uint32_t *num_off,
                                  int64_t *bad_edge) {
    double lowest = 0, highest = 0, sum = 0, signed_sum = 0;
    uint32_t num_negative = 0;
    double largest_whole = 0;
    bool whole = true;
    for (uint32_t e = 0; e < count; e++) {
        PT_TRY(pt_watch_at(watch, e));
        if (PT_UNLIKELY(!isfinite(weights[e]))) {
            if (!(weights[e] > 0)) {
                *bad_edge = e;
                return PT_BAD_WEIGHT;
            }
            ++*num_off;
            continue;
        }
        const double weight = is_repeat(edge, e) ? 0 : weights[e], size = fabs(weight);
        lowest = weight < lowest ? weight : lowest;
        highest = weight > highest ? weight : highest;
        sum += size;
        signed_sum += weight;
        num_negative += weight < 0;
        const bool is_whole = pt_is_whole(weight);
        whole &= is_whole;
        largest_whole = is_whole && size > largest_whole ? size : largest_whole;
    }
    graph->exact = whole;
    graph->summary = (pt_weight_summary){
        {.real = lowest}, fmax(-lowest, highest), sum, negative_share(signed_sum, sum),
        num_negative,     largest_whole};
    if (whole) {
        graph->summary.lowest.integer = (int64_t)lowest;
    }
    return PT_OK;
}

/* Checks the weights, and fills in all that `graph` says of them except their values. */
static pt_status summarise(const void *weights, const uint32_t *edge, uint32_t count,
                           pt_watch *watch, pt_graph *graph, uint32_t *num_off, int64_t *bad_edge) {
    *num_off = 0;
    return graph->weight_type == PT_FLOAT64
               ? summarise_floats(weights, edge, count, watch, graph, num_off, bad_edge)
               : summarise_integers(weights, edge, count, watch, graph);
}

static bool is_on(const void *weights, pt_node tail, pt_arc arc) {
    (void)tail;
    /* No whole float that is stored as an integer has these bits. */
    return ((const pt_value *)weights)[arc].real != INFINITY;
}

/* Gives the graph a topology without its infinite arcs: that of `base`, if it is the same. */
static pt_status drop_off_arcs(pt_graph *graph, const pt_graph *base, pt_watch *watch) {
    pt_graph *on;
    PT_TRY(pt_subgraph(graph, is_on, graph->weight, false, watch, &on));
    const pt_graph all = *graph;
    graph->topology = on->topology, graph->weight = on->weight, graph->borrows_weights = false;
    on->topology = all.topology, on->weight = all.weight, on->borrows_weights = all.borrows_weights;
    pt_graph_free(on);
    const size_t count = graph->topology->num_arcs;
    if (base != NULL && base->topology->num_arcs == count &&
        memcmp(base->topology->edge, graph->topology->edge, count * sizeof(uint32_t)) == 0) {
        pt_release_rows(graph->topology);
        graph->topology = pt_share_rows(base->topology);
    }
    return PT_OK;
}

/* Round-off can hide a cycle only by way of small weights, which each solve must then find. */
static pt_status index_small_weights(pt_graph *graph, pt_watch *watch) {
    if (graph->exact || graph->summary.num_negative == 0) {
        return PT_OK;
    }
    const size_t num_arcs = graph->topology->num_arcs;
    graph->least_size = pt_allocate(num_arcs / PT_SIZE_BLOCK + 1, sizeof *graph->least_size);
    if (graph->least_size == NULL) {
        return PT_NO_MEMORY;
    }
    for (size_t begin = 0; begin < num_arcs; begin += PT_SIZE_BLOCK) {
        PT_TRY(pt_watch_step(watch, PT_SIZE_BLOCK));
        uint16_t least = UINT16_MAX;
        for (size_t a = begin; a < begin + PT_SIZE_BLOCK && a < num_arcs; a++) {
            const uint16_t size = pt_size_class(graph->weight[a]);
            least = size < least ? size : least;
        }
        graph->least_size[begin / PT_SIZE_BLOCK] = least;
    }
    return PT_OK;
}

static pt_graph *new_graph(pt_type type, pt_topology *structure, pt_topology *rows) {
    pt_graph *graph = pt_allocate(1, sizeof *graph);
    if (graph != NULL) {
        *graph = (pt_graph){.structure = structure ? pt_share_rows(structure) : NULL,
                            .topology = rows ? pt_share_rows(rows) : NULL,
                            .weight_type = type};
    }
    return graph;
}

/* The last step in making any graph, whose `status` is that of the others. */
static pt_status finish(pt_status status, pt_graph **graph, const pt_graph *base, uint32_t num_off,
                        pt_watch *watch) {
    if (status == PT_OK && num_off > 0) {
        status = drop_off_arcs(*graph, base, watch);
    }
    if (status == PT_OK) {
        status = index_small_weights(*graph, watch);
    }
    if (status != PT_OK) {
        pt_graph_free(*graph);
        *graph = NULL;
    }
    return status;
}

static pt_status gather_weights(const void *weights, pt_graph *graph, pt_watch *watch) {
    const pt_topology rows = *graph->topology;
    pt_value *weight = graph->weight = pt_allocate(rows.num_arcs, sizeof(pt_value));
    if (weight == NULL) {
        return PT_NO_MEMORY;
    }
    const bool whole_floats = pt_has_whole_floats(graph);
    for (pt_arc a = 0; a < rows.num_arcs; a++) {
        PT_TRY(pt_watch_at(watch, a));
        weight[a] = pt_stored_weight(weights, pt_edge_of(&rows, a), whole_floats);
    }
    return PT_OK;
}

/* Takes the structure from `base` if there is one, else from `edges`. */
static pt_status create(const pt_graph *base, const pt_edge_list *edges, pt_watch *watch,
                        pt_graph **graph, int64_t *bad_edge) {
    *graph = NULL;
    if ((edges->weight_type != PT_INT64 && edges->weight_type != PT_FLOAT64) ||
        (edges->num_edges > 0 && edges->weights == NULL)) {
        return PT_BAD_ARGUMENT;
    }
    pt_topology *structure = base != NULL ? base->structure : NULL;
    uint32_t num_off = 0;
    int64_t fault = -1;
    *graph = new_graph(edges->weight_type, structure, structure);
    pt_status status = *graph == NULL ? PT_NO_MEMORY
                                      : summarise(edges->weights, NULL, (uint32_t)edges->num_edges,
                                                  watch, *graph, &num_off, &fault);
    if (status == PT_OK) {
        status = base != NULL ? gather_weights(edges->weights, *graph, watch)
                              : pt_build_rows(edges, *graph, watch, &fault);
    }
    if (bad_edge != NULL) {
        *bad_edge = fault;
    }
    return finish(status, graph, base, num_off, watch);
}

pt_status pt_graph_new_watched(const pt_edge_list *edges, pt_watch *watch, pt_graph **graph,
                               int64_t *bad_edge) {
    *graph = NULL;
    if ((uint64_t)edges->num_nodes > PT_MAX_SIZE || (uint64_t)edges->num_edges > PT_MAX_SIZE ||
        (edges->node_type != PT_INT32 && edges->node_type != PT_INT64) ||
        (edges->num_edges > 0 && (edges->tails == NULL || edges->heads == NULL))) {
        return PT_BAD_ARGUMENT;
    }
    return create(NULL, edges, watch, graph, bad_edge);
}

pt_status pt_graph_new(const pt_edge_list *edges, const pt_stop *stop, pt_graph **graph,
                       int64_t *bad_edge) {
    pt_watch watch = pt_watch_start(stop);
    return pt_graph_new_watched(edges, &watch, graph, bad_edge);
}

pt_status pt_graph_with_weights_watched(const pt_graph *base, pt_type type, const void *weights,
                                        pt_watch *watch, pt_graph **graph, int64_t *bad_edge) {
    const pt_edge_list edges = {
        .num_edges = base->structure->num_edges, .weight_type = type, .weights = weights};
    return create(base, &edges, watch, graph, bad_edge);
}

pt_status pt_graph_with_weights(const pt_graph *base, pt_type weight_type, const void *weights,
                                const pt_stop *stop, pt_graph **graph, int64_t *bad_edge) {
    pt_watch watch = pt_watch_start(stop);
    return pt_graph_with_weights_watched(base, weight_type, weights, &watch, graph, bad_edge);
}

/* Summarises the graph's own weights, and stores whole floats as integers. */
static pt_status adopt_weights(pt_graph *graph, bool is_symmetric, pt_watch *watch,
                               uint32_t *num_off) {
    const pt_topology *rows = graph->topology;
    const pt_value *given = graph->weight;
    int64_t fault;
    PT_TRY(summarise(given, is_symmetric && rows->undirected ? rows->edge : NULL, rows->num_arcs,
                     watch, graph, num_off, &fault));
    if (!pt_has_whole_floats(graph)) {
        return PT_OK;
    }
    if (graph->borrows_weights) {
        graph->borrows_weights = false;
        if ((graph->weight = pt_allocate(rows->num_arcs, sizeof *given)) == NULL) {
            return PT_NO_MEMORY;
        }
    }
    for (pt_arc a = 0; a < rows->num_arcs; a++) {
        PT_TRY(pt_watch_at(watch, a));
        graph->weight[a] = pt_stored_weight(given, a, true);
    }
    return PT_OK;
}

pt_status pt_graph_with_arc_weights(const pt_graph *base, pt_topology *rows, pt_type type,
                                    pt_value *weight, bool is_symmetric, pt_watch *watch,
                                    pt_graph **graph) {
    if ((*graph = new_graph(type, base->structure, rows)) == NULL) {
        pt_free(weight);
        return PT_NO_MEMORY;
    }
    (*graph)->weight = weight;
    uint32_t num_off;
    const pt_status status = adopt_weights(*graph, is_symmetric, watch, &num_off);
    return finish(status, graph, base, num_off, watch);
}

pt_status pt_graph_borrow(const pt_topology *lent, pt_type type, const pt_value *weight,
                          pt_watch *watch, pt_graph **graph) {
    *graph = NULL;
    pt_topology *rows = pt_allocate(1, sizeof *rows);
    if (rows == NULL) {
        lent->release(lent->lender);
        return PT_NO_MEMORY;
    }
    *rows = *lent;
    rows->references = 1;
    *graph = new_graph(type, rows, rows);
    pt_release_rows(rows);
    if (*graph == NULL) {
        return PT_NO_MEMORY;
    }
    (*graph)->weight = (pt_value *)(uintptr_t)weight;
    (*graph)->borrows_weights = true;
    uint32_t num_off;
    const pt_status status = adopt_weights(*graph, true, watch, &num_off);
    return finish(status, graph, NULL, num_off, watch);
}
