#include "queries/cycles/scaled_weights.h"

#include "base/allocate.h"
#include "base/arith/binary.h"
#include "graph/components.h"
#include "base/arith/rounding.h"

/* Writes the number of each node's strongly connected component. */
static pt_status number_components(pt_topology *topology, pt_watch *watch, uint32_t *component) {
    const pt_components *components;
    PT_TRY(pt_components_of(topology, watch, &components));
    for (uint32_t i = 0, count = 0; i < topology->num_nodes; i++) {
        PT_TRY(pt_watch_at(watch, i));
        component[components->order[i] & ~PT_CONTINUES] = count;
        count += !(components->order[i] & PT_CONTINUES);
    }
    return PT_OK;
}

/* Marks the arcs that lie on no cycle as useless, and finds the lowest weight of the others. */
static pt_status sift_arcs(pt_scaled_weights *weights, pt_watch *watch, double *lowest) {
    const pt_graph *graph = weights->graph;
    const pt_topology *rows = graph->topology;
    uint32_t *component = weights->first_in; /* not yet in use */
    PT_TRY(number_components(graph->topology, watch, component));
    double low = 0;
    for (pt_node u = 0; u < rows->num_nodes; u++) {
        PT_TRY(pt_watch_at(watch, u));
        for (pt_arc a = rows->first[u]; a < rows->first[u + 1]; a++) {
            PT_TRY(pt_watch_at(watch, a));
            const bool useful = component[u] == component[rows->head[a]];
            const double weight =
                graph->exact ? (double)graph->weight[a].integer : graph->weight[a].real;
            weights->weight[a] = useful ? 0 : PT_USELESS;
            low = useful && weight < low ? weight : low;
        }
    }
    *lowest = low;
    return PT_OK;
}

/* The floor of value / 2^bits. */
PT_INLINE int64_t shifted_down(int64_t value, int bits) {
    return value < 0 ? ~(~value >> bits) : value >> bits;
}

PT_INLINE int64_t scale_real(double weight, double scaled, double tolerance) {
    if (scaled >= (double)PT_USELESS) {
        return PT_USELESS;
    }
    int64_t whole = (int64_t)scaled;
    /* Scaling may have rounded a tiny weight to zero. */
    whole -= (double)whole > scaled || (whole == 0 && weight < 0);
    /* A cycle of whole weights is forgiven nothing. */
    return pt_is_whole(weight) ? whole : whole + (int64_t)(fabs(scaled) * tolerance);
}

static pt_status scale_weights(pt_scaled_weights *weights, double tolerance, pt_watch *watch) {
    const pt_graph *graph = weights->graph;
    /* The whole power may be too large for a double. */
    const int shift = weights->shift;
    const double scale = ldexp(1, shift / 2), rest = ldexp(1, shift - shift / 2);
    const double nearly = tolerance * (1 - PT_ROUND_OFF);
    int64_t lowest = 0;
    for (pt_arc a = 0; a < graph->topology->num_arcs; a++) {
        PT_TRY(pt_watch_at(watch, a));
        if (weights->weight[a] != PT_USELESS) {
            const pt_value weight = graph->weight[a];
            const int64_t whole = graph->exact
                                      ? shifted_down(weight.integer, -shift)
                                      : scale_real(weight.real, weight.real * scale * rest, nearly);
            weights->weight[a] = whole < PT_USELESS ? whole : PT_USELESS;
            lowest = whole < lowest ? whole : lowest;
        }
    }
    weights->steepest = -lowest;
    return PT_OK;
}

static pt_status reverse_rows(pt_scaled_weights *weights, pt_watch *watch) {
    const pt_topology *rows = weights->graph->topology;
    pt_arc *first_in = weights->first_in;
    PT_TRY(pt_watch_fill(watch, first_in, 0, ((size_t)rows->num_nodes + 2) * sizeof *first_in));
    for (pt_arc a = 0; a < rows->num_arcs; a++) {
        PT_TRY(pt_watch_at(watch, a));
        first_in[rows->head[a] + 2] += weights->weight[a] != PT_USELESS;
    }
    for (pt_node v = 0; v < rows->num_nodes; v++) {
        PT_TRY(pt_watch_at(watch, v));
        first_in[v + 2] += first_in[v + 1];
    }
    /* Scattered writes would first touch every page between two polls. */
    PT_TRY(
        pt_watch_fill(watch, weights->in, 0, first_in[rows->num_nodes + 1] * sizeof *weights->in));
    for (pt_node u = 0; u < rows->num_nodes; u++) {
        PT_TRY(pt_watch_at(watch, u));
        for (pt_arc a = rows->first[u]; a < rows->first[u + 1]; a++) {
            PT_TRY(pt_watch_at(watch, a));
            if (weights->weight[a] != PT_USELESS) {
                weights->in[first_in[rows->head[a] + 1]++] = (pt_in_arc){weights->weight[a], u, a};
            }
        }
    }
    return PT_OK;
}

pt_status pt_scaled_init(pt_scaled_weights *weights, const pt_graph *graph, uint32_t max_edges,
                         bool sift, double tolerance, pt_watch *watch) {
    const pt_topology *rows = graph->topology;
    *weights =
        (pt_scaled_weights){.graph = graph,
                            .max_edges = max_edges,
                            .weight = pt_allocate(rows->num_arcs, sizeof(int64_t)),
                            .first_in = pt_allocate((size_t)rows->num_nodes + 2, sizeof(pt_arc)),
                            .in = pt_allocate(rows->num_arcs, sizeof(pt_in_arc))};
    if (!weights->weight || !weights->first_in || !weights->in) {
        return PT_NO_MEMORY;
    }
    const pt_value lowest_of_all = graph->summary.lowest;
    double lowest = graph->exact ? (double)lowest_of_all.integer : lowest_of_all.real;
    PT_TRY(sift ? sift_arcs(weights, watch, &lowest)
                : pt_watch_fill(watch, weights->weight, 0, rows->num_arcs * sizeof(int64_t)));
    if (lowest == 0) {
        return PT_OK;
    }
    int bits;
    frexp(lowest, &bits);
    const int shift = (int)pt_highest_bit(PT_USELESS) - bits - (int)pt_highest_bit(max_edges) - 1;
    weights->shift = graph->exact && shift > 0 ? 0 : shift;
    PT_TRY(scale_weights(weights, tolerance, watch));
    return reverse_rows(weights, watch);
}

void pt_scaled_free(pt_scaled_weights *weights) {
    pt_free(weights->weight);
    pt_free(weights->first_in);
    pt_free(weights->in);
}

int64_t pt_scaled_below_integer(const pt_scaled_weights *weights, int64_t high, uint32_t low) {
    const int bits = -weights->shift;
    if (bits > 32) {
        return shifted_down(high, bits - 32) + 1;
    }
    return high * ((int64_t)1 << (32 - bits)) - shifted_down(-(int64_t)low, bits);
}

int64_t pt_scaled_below_real(const pt_scaled_weights *weights, double weight) {
    const double scaled = ldexp(weight, weights->shift);
    if (scaled < -(double)PT_USELESS) {
        return -PT_USELESS;
    }
    /* Sums down to halfway to the next double round to `weight`. Pruning them too keeps a graph
     * full of ties from being searched to the end. Halfway itself rounds to the even one. */
    const int64_t halfway = (int64_t)((scaled - nextafter(scaled, -INFINITY)) / 2);
    const bool odd = pt_binary_of(scaled).mantissa & 1;
    return (int64_t)scaled - halfway + (halfway > 0 && odd);
}
