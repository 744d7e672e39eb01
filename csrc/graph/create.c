/* Making a graph: checking its weights, and building or sharing its rows. */
#include "graph/graph.h"

#include "base/allocate.h"
#include "graph/build_rows.h"

#include <string.h>

static double negative_share(double signed_sum, double magnitude_sum) {
    return magnitude_sum > 0 && isfinite(magnitude_sum) ? (1 - signed_sum / magnitude_sum) / 2 : 0;
}

static pt_status summarise_integers(const int64_t *weights, uint32_t count, pt_watch *watch,
                                    pt_weight_summary *summary) {
    int64_t lowest = 0, highest = 0;
    double sum = 0, signed_sum = 0;
    uint32_t num_negative = 0;
    for (uint32_t e = 0; e < count; e++) {
        PT_TRY(pt_watch_at(watch, e));
        int64_t weight = weights[e];
        lowest = weight < lowest ? weight : lowest;
        highest = weight > highest ? weight : highest;
        sum += fabs((double)weight);
        signed_sum += (double)weight;
        num_negative += weight < 0;
    }
    *summary = (pt_weight_summary){{.integer = lowest},
                                   fmax(-(double)lowest, (double)highest),
                                   sum,
                                   negative_share(signed_sum, sum),
                                   num_negative,
                                   0};
    return PT_OK;
}

static pt_status summarise_floats(const double *weights, uint32_t count, pt_watch *watch,
                                  pt_graph *graph, uint32_t *num_off, int64_t *bad_edge) {
    double lowest = 0, highest = 0, sum = 0, signed_sum = 0;
    uint32_t num_negative = 0;
    double largest_whole = 0;
    bool whole = true;
    for (uint32_t e = 0; e < count; e++) {
        PT_TRY(pt_watch_at(watch, e));
        double weight = weights[e];
        if (PT_UNLIKELY(!isfinite(weight))) {
            if (!(weight > 0)) {
                *bad_edge = e;
                return PT_BAD_WEIGHT;
            }
            ++*num_off;
            continue;
        }
        lowest = weight < lowest ? weight : lowest;
        highest = weight > highest ? weight : highest;
        sum += fabs(weight);
        signed_sum += weight;
        num_negative += weight < 0;
        const double size = fabs(weight);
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
static pt_status summarise(pt_type type, const void *weights, uint32_t count, pt_watch *watch,
                           pt_graph *graph, uint32_t *num_off, int64_t *bad_edge) {
    graph->weight_type = type;
    *num_off = 0;
    if (type == PT_FLOAT64) {
        return summarise_floats(weights, count, watch, graph, num_off, bad_edge);
    }
    graph->exact = true;
    return summarise_integers(weights, count, watch, &graph->summary);
}

static pt_status share_rows(const pt_graph *base, const void *weights, pt_graph *graph,
                            pt_watch *watch) {
    pt_topology *topology = graph->topology = base->topology;
    pt_atomic_add(&topology->references, 1);
    pt_value *weight = graph->weight = pt_allocate(topology->num_arcs, sizeof(pt_value));
    if (weight == NULL) {
        return PT_NO_MEMORY;
    }
    const bool whole_floats = pt_has_whole_floats(graph);
    for (pt_arc a = 0; a < topology->num_arcs; a++) {
        PT_TRY(pt_watch_at(watch, a));
        weight[a] = pt_stored_weight(weights, pt_edge_of(topology, a), whole_floats);
    }
    return PT_OK;
}

/* Switched-off edges have no arcs, so weights that switch any need rows of their own. */
static pt_status rebuild_rows(const pt_graph *base, const void *weights, uint32_t num_off,
                              pt_graph *graph, pt_watch *watch, int64_t *bad_edge) {
    const pt_topology *old = base->topology;
    int32_t *ends = pt_allocate(old->num_edges, 2 * sizeof(int32_t));
    if (ends == NULL) {
        return PT_NO_MEMORY;
    }
    pt_status status = pt_export_edges(base, watch, ends, ends + old->num_edges, NULL);
    if (status == PT_OK) {
        pt_edge_list edges = {old->num_nodes,        old->num_edges,     PT_INT32, ends,
                              ends + old->num_edges, graph->weight_type, weights,  old->undirected};
        status = pt_build_rows(&edges, num_off, graph, watch, bad_edge);
    }
    pt_free(ends);
    return status;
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

/* Takes the topology from `base` if there is one, else from `edges`. */
static pt_status create(const pt_graph *base, const pt_edge_list *edges, const pt_stop *stop,
                        pt_graph **created, int64_t *bad_edge) {
    if ((edges->weight_type != PT_INT64 && edges->weight_type != PT_FLOAT64) ||
        (edges->num_edges > 0 && edges->weights == NULL)) {
        return PT_BAD_ARGUMENT;
    }
    pt_graph *graph = pt_allocate(1, sizeof *graph);
    if (graph == NULL) {
        return PT_NO_MEMORY;
    }
    memset(graph, 0, sizeof *graph);
    pt_watch watch = pt_watch_start(stop);
    uint32_t num_off;
    int64_t fault = -1;
    pt_status status = summarise(edges->weight_type, edges->weights, (uint32_t)edges->num_edges,
                                 &watch, graph, &num_off, &fault);
    if (status != PT_OK) {
        goto done;
    }
    if (base == NULL) {
        status = pt_build_rows(edges, num_off, graph, &watch, &fault);
    } else if (num_off == 0 && base->topology->num_off_edges == 0) {
        status = share_rows(base, edges->weights, graph, &watch);
    } else {
        status = rebuild_rows(base, edges->weights, num_off, graph, &watch, &fault);
    }
    if (status == PT_OK) {
        status = index_small_weights(graph, &watch);
    }
done:
    if (bad_edge != NULL) {
        *bad_edge = fault;
    }
    if (status == PT_OK) {
        *created = graph;
    } else {
        pt_graph_free(graph);
    }
    return status;
}

pt_status pt_graph_new(const pt_edge_list *edges, const pt_stop *stop, pt_graph **graph,
                       int64_t *bad_edge) {
    *graph = NULL;
    if ((uint64_t)edges->num_nodes > PT_MAX_SIZE || (uint64_t)edges->num_edges > PT_MAX_SIZE ||
        (edges->node_type != PT_INT32 && edges->node_type != PT_INT64) ||
        (edges->num_edges > 0 && (edges->tails == NULL || edges->heads == NULL))) {
        return PT_BAD_ARGUMENT;
    }
    return create(NULL, edges, stop, graph, bad_edge);
}

pt_status pt_graph_with_weights(const pt_graph *base, pt_type weight_type, const void *weights,
                                const pt_stop *stop, pt_graph **graph, int64_t *bad_edge) {
    *graph = NULL;
    pt_edge_list edges = {
        .num_edges = base->topology->num_edges, .weight_type = weight_type, .weights = weights};
    return create(base, &edges, stop, graph, bad_edge);
}

pt_status pt_graph_with_arc_weights(const pt_graph *base, pt_type type, pt_value *weight,
                                    pt_watch *watch, pt_graph **created) {
    pt_graph *graph = *created = pt_allocate(1, sizeof *graph);
    if (graph == NULL) {
        pt_free(weight);
        return PT_NO_MEMORY;
    }
    *graph = (pt_graph){.topology = base->topology, .weight = weight};
    pt_atomic_add(&base->topology->references, 1);
    const uint32_t num_arcs = base->topology->num_arcs;
    uint32_t num_off;
    int64_t fault;
    pt_status status = summarise(type, weight, num_arcs, watch, graph, &num_off, &fault);
    for (pt_arc a = 0; status == PT_OK && pt_has_whole_floats(graph) && a < num_arcs; a++) {
        weight[a].integer = (int64_t)weight[a].real;
        status = pt_watch_at(watch, a);
    }
    if (status == PT_OK) {
        status = index_small_weights(graph, watch);
    }
    if (status != PT_OK) {
        pt_graph_free(graph);
        *created = NULL;
    }
    return status;
}
