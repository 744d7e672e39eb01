/* Lower bounds on the way back to a root: the lightest walk from each node, by number of edges. */
#ifndef PT_BOUNDS_H
#define PT_BOUNDS_H

#include "queries/cycles/scaled_weights.h"

typedef struct pt_reach {
    uint32_t from_root; /* in edges, where it is known; else PT_NONE */
    uint32_t to_root;   /* in edges; PT_NONE if the node lies on no cycle worth a look */
    uint32_t lowered;   /* the last round that lowered it */
    uint32_t closing;   /* if to_root is one: its first arc to the root, as a place in `in` */
} pt_reach;

typedef struct pt_way_back {
    int64_t weight;
    pt_node node;
} pt_way_back;

typedef struct pt_bounds {
    const pt_scaled_weights *scaled;
    pt_watch *watch;
    bool *blocked;    /* by node: an earlier root, or on the path being extended */
    pt_reach *reach;  /* by node */
    uint32_t columns; /* of `table`; the last stands for all longer walks too */
    int64_t *table;   /* a row for each node with a way back */
    pt_node *touched;
    uint32_t num_touched;
    pt_way_back *front;
    pt_node *next;
    int64_t work; /* arcs looked at so far */
} pt_bounds;

/* O(V). Call pt_bounds_free whatever the outcome. */
pt_status pt_bounds_init(pt_bounds *bounds, const pt_scaled_weights *scaled, pt_watch *watch);
void pt_bounds_free(pt_bounds *bounds);

/* Blocks `root`, and bounds the cycles through it whose scaled weights sum to less than `cutoff`.
 * Costs what it explores: O(max_edges * E) at most. */
pt_status pt_bounds_aim(pt_bounds *bounds, pt_node root, int64_t cutoff);

/* No such cycle goes from v to the root more lightly in `edges` edges or fewer. */
PT_INLINE int64_t pt_bound(const pt_bounds *bounds, pt_node v, uint32_t edges) {
    if (bounds->reach[v].to_root > edges) {
        return PT_USELESS;
    }
    const uint32_t column = edges < bounds->columns ? edges : bounds->columns;
    return bounds->table[(size_t)v * bounds->columns + column - 1];
}

#endif
