/* Graphs that are made from other graphs. */
#ifndef PT_DERIVE_H
#define PT_DERIVE_H

#include "graph/graph.h"

/* pt_graph_with_weights for weights in the order of the arcs, which saves two scattered passes
 * unless one is +inf. None is NaN or -inf. Takes `by_arc` over, whatever the outcome. */
pt_status pt_graph_reweighed(const pt_graph *base, pt_type type, pt_value *by_arc, bool any_off,
                             pt_watch *watch, pt_graph **graph);

#endif
