/* One thread's queries to an index. */
#ifndef PT_INDEX_SEARCH_H
#define PT_INDEX_SEARCH_H

#include "queries/hierarchy/hierarchy.h"

/* The search from the source, along PT_OUT rows, or that from the target. */
typedef struct pt_search_side {
    pt_heap heap;
    pt_parent_arc *parent_arc; /* its arcs are the index's */
    pt_node *reached;
    uint32_t num_reached;
    pt_node *entrances; /* to the core */
    uint32_t num_entrances;
} pt_search_side;

/* An arc of the index that is still to be spelt out. */
typedef struct pt_hop {
    pt_node tail, head;
    uint32_t via;
} pt_hop;

struct pt_index_search {
    const pt_index *index;
    double (*distance)[2]; /* by node and side; infinite unless reached */
    pt_search_side sides[2];
    /* The best way so far. Each side's parent arcs lead to its end; the table joins them if they
     * differ.
     */
    double best;
    pt_node ends[2];

    pt_hop *hops;
    uint32_t *position; /* by node of the graph: on the path, if that has the node there */
    int32_t *path_nodes, *path_edges;
    pt_search *plain; /* made when first needed */
};

/* Sets `best` and `ends`, for nodes named by rank. */
pt_status pt_index_meet(pt_index_search *search, pt_node source, pt_node target, pt_watch *watch);

/* Spells the best way out as a simple path from `source`, a node of the graph, with the graph's
 * arcs in `path_edges`. PT_IN_DOUBT if it goes round too many cycles of length zero. */
pt_status pt_index_unpack(pt_index_search *search, pt_node source, pt_watch *watch,
                          uint32_t *length);

#endif
