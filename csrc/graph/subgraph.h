/* A part of a graph, for solving on it. */
#ifndef PT_SUBGRAPH_H
#define PT_SUBGRAPH_H

#include "graph/graph.h"

typedef bool (*pt_arc_filter)(const void *context, pt_node tail, pt_arc arc);

/* The arcs that `keep` accepts, or all if it is NULL, perhaps `reversed`. O(V + E).
 *
 * The nodes, the edge ids and the type of the weights stay, and so does their summary, as a bound.
 * The part has no structure, so it can be solved but not read back. */
pt_status pt_subgraph(const pt_graph *graph, pt_arc_filter keep, const void *context, bool reversed,
                      pt_watch *watch, pt_graph **part);

#endif
