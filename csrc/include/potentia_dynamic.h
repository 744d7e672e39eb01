#ifndef POTENTIA_DYNAMIC_H
#define POTENTIA_DYNAMIC_H

#include "potentia.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Graphs that change ---- */

/* Used by one thread at a time: about 100 bytes per node and 110 per edge.
 *
 * A change takes amortised constant time. The next question repairs potentials by Dijkstra's
 * algorithm around each edge that they now violate, so it costs what the changes disturb. A call
 * that fails leaves the nodes, edges and weights as they were. `stop` may be NULL. */
typedef struct pt_dynamic pt_dynamic;

/* The fraction numerator / denominator, or if the denominator is zero the float `real`. */
typedef struct pt_number {
    union {
        int64_t numerator;
        double real;
    };
    int64_t denominator;
} pt_number;

/* An empty graph. `tolerance` is as in pt_options. */
pt_status pt_dynamic_new(bool undirected, double tolerance, pt_dynamic **dynamic);

/* A copy of `graph` with the same ids, in O(V + E). Its weights are divided by `denominator`.
 */
pt_status pt_dynamic_from_graph(const pt_graph *graph, int64_t denominator, double tolerance,
                                const pt_stop *stop, pt_dynamic **dynamic);

/* Accepts NULL. */
void pt_dynamic_free(pt_dynamic *dynamic);

typedef struct pt_dynamic_info {
    int32_t num_nodes;
    int32_t num_edges;
    int32_t depth; /* pushes not yet popped */
    bool integers; /* every weight is an integer or +inf */
    bool floats;   /* some weight is a float other than a whole number up to 2^53 or +inf */
    bool checked;  /* pt_dynamic_check has nothing to search */
    /* Once checked: a denominator over which all weights are 64-bit integers, so that answers are
     * exact. Zero if there is none, and all weights count as the nearest floats. */
    int64_t denominator;
    bool rounded; /* once checked: a fraction or an integer beyond 2^53 counts as a float */
    int64_t work; /* nodes and edges looked at so far */
} pt_dynamic_info;

pt_dynamic_info pt_dynamic_describe(const pt_dynamic *dynamic);

/* Adds nodes until there are at least `num_nodes`. */
pt_status pt_dynamic_add_nodes(pt_dynamic *dynamic, int32_t num_nodes);

/* Adds an edge, and nodes up to its ends. Ids count up and are never reused. A weight of +inf
 * switches the edge off. */
pt_status pt_dynamic_add_edge(pt_dynamic *dynamic, int32_t tail, int32_t head, pt_number weight,
                              int64_t *id);

typedef struct pt_dynamic_edge {
    int64_t id;
    int32_t tail, head;
    pt_number weight;
} pt_dynamic_edge;

/* These three give PT_BAD_ARGUMENT if the graph has no such edge. */
pt_status pt_dynamic_get_edge(const pt_dynamic *dynamic, int64_t id, pt_dynamic_edge *edge);
pt_status pt_dynamic_set_weight(pt_dynamic *dynamic, int64_t id, pt_number weight);
pt_status pt_dynamic_remove_edge(pt_dynamic *dynamic, int64_t id);

/* Writes all edges in id order, in O(E). */
pt_status pt_dynamic_edges(const pt_dynamic *dynamic, const pt_stop *stop, pt_dynamic_edge *edges);

/* A pop undoes every change since the matching push, in time linear in their number. It fails only
 * if there is no such push, with PT_BAD_ARGUMENT. */
pt_status pt_dynamic_push(pt_dynamic *dynamic);
pt_status pt_dynamic_pop(pt_dynamic *dynamic);

/* Edges in order, each turned the way that it is taken. They last until the next call. */
typedef struct pt_dynamic_walk {
    int32_t length; /* -1 if there is no path */
    const pt_dynamic_edge *edges;
} pt_dynamic_walk;

/* PT_OK, or PT_NEGATIVE_CYCLE and a simple cycle: the verdict of pt_solve on the same edges. At
 * worst it costs a few passes over the graph, that solve, and a search per violated edge. */
pt_status pt_dynamic_check(pt_dynamic *dynamic, const pt_stop *stop, pt_dynamic_walk *cycle);

/* The two questions below check first, and so may give PT_NEGATIVE_CYCLE. */

/* Between two changes, p[head] <= p[tail] + weight on every edge, for floats up to the tolerance
 * and round-off. No potential exceeds the sum of the absolute weights in magnitude, by more than
 * those. Constant time, but O(E log V) to bring back potentials that have wandered. */
pt_status pt_dynamic_potential(pt_dynamic *dynamic, int32_t node, const pt_stop *stop,
                               pt_number *potential);

/* A shortest path, by Dijkstra's algorithm from both ends. Costs what it explores. */
pt_status pt_dynamic_path(pt_dynamic *dynamic, int32_t source, int32_t target, const pt_stop *stop,
                          pt_dynamic_walk *path);

/* The nodes, edges, ids and open pushes as pt_dynamic_saved_size() integers, and back, each in
 * linear time. Loading gives PT_BAD_ARGUMENT for integers that no graph could have written. */
size_t pt_dynamic_saved_size(const pt_dynamic *dynamic);
pt_status pt_dynamic_save(const pt_dynamic *dynamic, const pt_stop *stop, int64_t *saved);
pt_status pt_dynamic_load(const int64_t *saved, size_t size, bool undirected, double tolerance,
                          const pt_stop *stop, pt_dynamic **dynamic);

#ifdef __cplusplus
}
#endif

#endif
