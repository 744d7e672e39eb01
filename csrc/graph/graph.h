/* The graph as the kernels see it: compressed rows of arcs.
 *
 * A directed edge is one arc and an undirected edge two. A switched-off edge is none, so no kernel
 * meets an infinite weight. */
#ifndef PT_GRAPH_H
#define PT_GRAPH_H

#include "base/platform.h"
#include "base/verdict.h"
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

typedef struct pt_off_edge {
    uint32_t id;
    pt_node tail, head;
} pt_off_edge;

/* What graphs that differ only in weights share. */
typedef struct pt_topology {
    long references;
    uint32_t num_nodes, num_edges, num_arcs, num_off_edges;
    bool undirected;
    pt_arc *first; /* node u's arcs are first[u] .. first[u + 1] - 1, in edge-id order */
    pt_node *head; /* with PT_SPARE_HEADS zeros after the last, for looking ahead */
    uint32_t *edge;
    pt_off_edge *off_edges;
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
    pt_topology *topology;
    pt_type weight_type; /* as the caller gave them */
    bool exact;          /* whether they are stored as integers, as whole floats are too */
    pt_value *weight;    /* by arc */
    pt_weight_summary summary;
    /* Floats, or NULL: for each PT_SIZE_BLOCK arcs, the least pt_size_class of their weights. */
    uint16_t *least_size;
};

PT_INLINE uint32_t pt_edge_of(const pt_topology *topology, pt_arc arc) {
    return topology->edge[arc] & ~PT_REVERSED;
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

/* A graph on the rows of `base` with a finite weight for each arc, for pt_solve alone: an
 * undirected edge's arcs may differ. It takes `weight` over, whatever the outcome. */
pt_status pt_graph_with_arc_weights(const pt_graph *base, pt_type type, pt_value *weight,
                                    pt_watch *watch, pt_graph **graph);

/* pt_graph_edges under a watch. `weights` may be NULL. */
pt_status pt_export_edges(const pt_graph *graph, pt_watch *watch, int32_t *tails, int32_t *heads,
                          pt_value *weights);

#endif
