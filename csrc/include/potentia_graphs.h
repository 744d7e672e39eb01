/* Reading single edges, and graphs that are made from other graphs.
 *
 * A new graph keeps the edge ids of its base, and the two may be freed in either order. `stop` and
 * `bad_edge` may be NULL. */
#ifndef POTENTIA_GRAPHS_H
#define POTENTIA_GRAPHS_H

#include "potentia.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Writes the edges with these ids as pt_graph_edges does, in O(count). The first call on a topology
 * indexes it, in O(V + E) and 8 bytes per edge. PT_BAD_ARGUMENT if there is no such edge. */
pt_status pt_graph_edges_at(const pt_graph *graph, const int64_t *ids, int64_t count,
                            const pt_stop *stop, int32_t *tails, int32_t *heads, void *weights);

/* As pt_graph_with_weights, but only the edges in `ids` get new weights; of two for one edge, the
 * later. O(E + count). The weights become floats unless old and new are all integers: PT_OVERFLOW
 * names an integer beyond 2^53 that would have to. */
pt_status pt_graph_with_some_weights(const pt_graph *base, const int64_t *ids, int64_t count,
                                     pt_type weight_type, const void *weights, const pt_stop *stop,
                                     pt_graph **graph, int64_t *bad_edge);

/* Every edge turned round, in O(V + E). */
pt_status pt_graph_reversed(const pt_graph *base, const pt_stop *stop, pt_graph **graph);

/* Every finite weight with its sign changed, in O(E): shortest paths there are longest paths in
 * `base`. INT64_MIN becomes INT64_MAX, which is one too little. */
pt_status pt_graph_negated(const pt_graph *base, const pt_stop *stop, pt_graph **graph);

/* A number for each node. +inf, or PT_INT_UNREACHED, marks a node that was not reached: no edge
 * may lead to it from one that was, and its own edges are not checked. */
typedef struct pt_potentials {
    pt_type type; /* PT_INT64 or PT_FLOAT64 */
    const void *values;
    double tolerance; /* as in pt_options */
} pt_potentials;

/* PT_OK if p[head] <= p[tail] + w on every edge, else PT_NEGATIVE_EDGE and the edge at fault.
 *
 * Integers on whole weights are judged exactly, in O(V + E). Floats may miss by what round-off and
 * the tolerance can cost pt_solve; a solve that starts from them then shows that no negative cycle
 * hides in what was forgiven. */
pt_status pt_graph_check_potentials(const pt_graph *graph, const pt_potentials *potentials,
                                    const pt_stop *stop, int64_t *bad_edge);

/* The same check, and a graph with the weights max(0, w + p[tail] - p[head]), in which the edges of
 * unreached nodes are switched off. `base` is directed. PT_OVERFLOW names an edge whose new weight
 * does not fit. */
pt_status pt_graph_reduced(const pt_graph *base, const pt_potentials *potentials,
                           const pt_stop *stop, pt_graph **graph, int64_t *bad_edge);

#ifdef __cplusplus
}
#endif

#endif
