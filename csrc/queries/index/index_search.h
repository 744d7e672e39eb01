/* One thread's queries to an index. */
#ifndef PT_INDEX_SEARCH_H
#define PT_INDEX_SEARCH_H

#include "queries/index/index.h"

/* How a search came to a node: from which, and by which arc of the index. */
typedef struct pt_hop {
    pt_node from;
    uint32_t arc;
} pt_hop;

/* The search from the source, which climbs by PT_UP arcs, or that from the target. */
typedef struct pt_search_side {
    pt_value *distance; /* by rank; no path, between queries */
    pt_hop *hop;
    /* The nodes that were climbed, and then those of the core that have a distance. */
    pt_node *reached;
    uint32_t num_climbed, num_reached;
    pt_node_queue queue; /* of the core's nodes, counted from zero */
    pt_value *potential; /* likewise, for the search at hand */
    uint8_t *queued;     /* likewise */
    pt_value offset[PT_LANDMARKS];
} pt_search_side;

/* An arc that is still to be unpacked. */
typedef struct pt_shortcut {
    pt_node tail, head;
    uint32_t arc;
} pt_shortcut;

/* An arc down to an eliminated node, if it is a path. */
typedef struct pt_descent {
    pt_node upper, lower;
    pt_value length;
} pt_descent;

/* For loops over all arcs at once: on roads, ending a row is what a loop over it costs. */
typedef struct pt_flat_rows {
    pt_descent *descents; /* in the order of the sweep; the start of one block */
    uint32_t num_descents;
    pt_node *tail; /* by arc of the graph, with PT_LEVEL set if its reduced weight is zero */
    pt_arc *level_arcs;
    uint32_t num_level_arcs;
} pt_flat_rows;

#define PT_LEVEL 0x80000000u

struct pt_index_search {
    const pt_index *index;
    pt_search_side sides[2];
    pt_value best;
    pt_node meeting; /* where the best way passes from one side to the other; or PT_NONE */
    uint32_t num_unguided;
    pt_value *landmarks; /* of the search at hand, or NULL */

    pt_shortcut *stack;
    uint32_t *position; /* by rank: on the path, if that has the node there */
    int32_t *path_nodes, *path_edges;
    uint32_t *path_arcs;
    /* Made when first needed: */
    pt_search *plain;
    pt_flat_rows flat;
};

/* A search that `only_climbs` from sources takes a fraction of the memory. */
pt_status pt_index_search_new_watched(const pt_index *index, bool only_climbs, pt_watch *watch,
                                      pt_index_search **search);

/* Makes the index's guide, unless it has one. */
pt_status pt_need_guide_int64(pt_index_search *search, pt_watch *watch);
pt_status pt_need_guide_float64(pt_index_search *search, pt_watch *watch);

/* These take nodes by rank. */

/* Forgets the side's last search, and distances the ancestors of `start` up to the core's edge. */
void pt_climb_int64(pt_index_search *search, int side, pt_node start);
void pt_climb_float64(pt_index_search *search, int side, pt_node start);

/* Sets `best` and `meeting`, and with `trace` the hops that lead there. */
pt_status pt_meet_int64(pt_index_search *search, pt_node source, pt_node target, bool trace,
                        pt_watch *watch);
pt_status pt_meet_float64(pt_index_search *search, pt_node source, pt_node target, bool trace,
                          pt_watch *watch);

/* Fills in a new result. PT_STALLED where a solve would be quicker. */
pt_status pt_sweep_tree_int64(pt_index_search *search, pt_node source, pt_watch *watch,
                              pt_result *tree);
pt_status pt_sweep_tree_float64(pt_index_search *search, pt_node source, pt_watch *watch,
                                pt_result *tree);

/* The best way as a simple path, by rank and by arc of the index. PT_IN_DOUBT if it goes round too
 * many cycles of length zero. */
pt_status pt_unpack(pt_index_search *search, pt_node source, pt_watch *watch, uint32_t *length);

/* pt_index_search_tree under a watch, for a node of the graph. */
pt_status pt_index_tree(pt_index_search *search, pt_node source, pt_watch *watch,
                        pt_result **result);

#endif
