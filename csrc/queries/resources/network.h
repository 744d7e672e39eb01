/* What a search under resource limits knows before it sees the weights: the arcs that a feasible
 * path can take, and how early and how late it can be at each node.
 *
 * A round trip ends at a copy of its source. Backwards, a resource's value is minus the latest at
 * which the rest of the path is feasible, so one rule extends a label in either direction: add the
 * use, rise to `low`, and stay within `high`. */
#ifndef PT_RESOURCE_NETWORK_H
#define PT_RESOURCE_NETWORK_H

#include "graph/graph.h"

typedef struct pt_direction {
    pt_node start, end;
    pt_node *tail, *head; /* by arc */
    pt_arc *first, *arcs; /* in rows by tail */
    int64_t *low, *high;  /* by node, then resource */
} pt_direction;

struct pt_limits {
    pt_topology *structure;
    uint32_t num_nodes, num_arcs;
    /* Those that can bind, the tightest first; if none can, one that no arc uses. */
    uint32_t num_resources;
    pt_arc *original; /* each arc's place in the structure */
    int64_t *use;     /* by arc, then resource */
    pt_direction directions[2];
    pt_graph *reversed; /* whose edges are the arcs, for solves from the target */
};

#endif
