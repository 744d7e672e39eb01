/* The graph as the kernels see it: compressed rows of arcs.
 *
 * A directed edge is one arc and an undirected edge two. A graph's `structure` has them all, and is
 * shared by all graphs that differ only in weights. Its `topology` leaves out the arcs that are
 * switched off, so no kernel meets an infinite weight; without such arcs the two are one. */
#ifndef PT_GRAPH_H
#define PT_GRAPH_H

#include "base/platform.h"
#include "base/arith/verdict.h"
#include "base/watch.h"
#include "potentia.h"

#include <math.h>

typedef uint32_t pt_node;
typedef uint32_t pt_arc;

/* No node, or no arc. */
#define PT_NONE UINT32_MAX

/* Set in an arc's edge id when it runs from the undirected edge's head to its tail. */
#define PT_REVERSED 0x80000000u

#define PT_SPARE_HEADS 4

typedef union pt_value {
    int64_t integer;
    double real;
} pt_value;

typedef struct pt_topology {
    long references;
    uint32_t num_nodes, num_edges, num_arcs;
    bool undirected;
    bool ascends;  /* known to have no arc but to a higher id, and so to be acyclic */
    pt_arc *first; /* node u's arcs are first[u] .. first[u + 1] - 1, in edge-id order */
    pt_node *head; /* with PT_SPARE_HEADS zeros after the last, for looking ahead */
    uint32_t *edge;
    /* If set, those three are borrowed, and this gives them back. */
    void (*release)(void *lender);
    void *lender;
    /* Found on first use and published atomically; see components.h. */
    void *components;
    void *giant_component_seen;
    void *edge_places; /* made on first use; see edge_places.h */
} pt_topology;

/* Facts about the finite weights. */
typedef struct pt_weight_summary {
    pt_value lowest; /* at most zero */
    double largest_magnitude;
    double magnitude_sum;
    double negative_share; /* of magnitude_sum; only a guide to choosing a method */
    uint32_t num_negative;
    double largest_whole; /* of floats, in magnitude */
} pt_weight_summary;

struct pt_graph {
    pt_topology *structure, *topology;
    pt_type weight_type;  /* as the caller gave them */
    bool exact;           /* whether they are stored as integers, as whole floats are too */
    pt_value *weight;     /* by arc of the topology */
    bool borrows_weights; /* from the lender of the structure */
    pt_weight_summary summary;
    /* Floats, or NULL: for each PT_SIZE_BLOCK arcs, the least pt_size_class of their weights. */
    uint16_t *least_size;
};

PT_INLINE uint32_t pt_edge_of(const pt_topology *topology, pt_arc arc) {
    return topology->edge[arc] & ~PT_REVERSED;
}

PT_INLINE double pt_real_weight(const pt_graph *graph, pt_arc arc) {
    return graph->exact ? (double)graph->weight[arc].integer : graph->weight[arc].real;
}

#define PT_SIZE_BLOCK 16

/* Grows with the magnitude, except that zero is in the highest class. */
PT_INLINE uint16_t pt_size_class(pt_value weight) {
    return (uint16_t)(((uint64_t)(weight.integer & INT64_MAX) - 1) >> 48);
}

PT_INLINE bool pt_has_loop(const pt_topology *rows, pt_node v) {
    bool found = false;
    for (pt_arc a = rows->first[v]; a < rows->first[v + 1]; a++) {
        found |= rows->head[a] == v;
    }
    return found;
}

PT_INLINE bool pt_has_whole_floats(const pt_graph *graph) {
    return graph->exact && graph->weight_type == PT_FLOAT64;
}

PT_INLINE pt_topology *pt_share_rows(pt_topology *rows) {
    pt_atomic_add(&rows->references, 1);
    return rows;
}

/* Accepts NULL. */
void pt_release_rows(pt_topology *rows);

/* With the sizes of `shape`, and its arrays uninitialised; NULL if memory runs out. */
pt_topology *pt_new_rows(pt_topology shape);

pt_status pt_graph_new_watched(const pt_edge_list *edges, pt_watch *watch, pt_graph **graph,
                               int64_t *bad_edge);
pt_status pt_graph_with_weights_watched(const pt_graph *base, pt_type type, const void *weights,
                                        pt_watch *watch, pt_graph **graph, int64_t *bad_edge);

/* The same for a weight by arc of `rows`, which are the structure or the topology of `base`. None
 * is NaN or -inf. It takes `weight` over, whatever the outcome. Unless `is_symmetric`, an
 * undirected edge's arcs may differ, and the graph is for solving alone. */
pt_status pt_graph_with_arc_weights(const pt_graph *base, pt_topology *rows, pt_type type,
                                    pt_value *weight, bool is_symmetric, pt_watch *watch,
                                    pt_graph **graph);

/* A graph on arrays that are only read: valid rows of all the edges, whose caches are NULL, and a
 * weight for each arc. `lent->release` is called once, when no graph uses them any more or on
 * failure. Floats are copied only if they are all whole, or some are +inf. */
pt_status pt_graph_borrow(const pt_topology *lent, pt_type type, const pt_value *weight,
                          pt_watch *watch, pt_graph **graph);

/* Writes a weight of `type` for each arc of `rows`, which are the graph's structure or topology. */
pt_status pt_export_arc_weights(const pt_graph *graph, const pt_topology *rows, pt_type type,
                                pt_watch *watch, pt_value *weights);

/* `weights` may be NULL. */
pt_status pt_graph_edges_watched(const pt_graph *graph, pt_watch *watch, int32_t *tails,
                                 int32_t *heads, pt_value *weights);

#endif
