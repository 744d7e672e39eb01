/* Strongly connected components in topological order, found once per topology. */
#ifndef PT_COMPONENTS_H
#define PT_COMPONENTS_H

#include "graph/graph.h"
#include "base/watch.h"

/* Set on each node of `order` whose component goes on with the next one. */
#define PT_CONTINUES 0x80000000u

typedef struct pt_components {
    bool acyclic; /* known to have no cycle, not even a self-loop */
    pt_node order[];
} pt_components;

/* O(V + E) the first time. The topology owns the components. */
pt_status pt_components_of(pt_topology *topology, pt_watch *watch,
                           const pt_components **components);

/* The same, but gives NULL as soon as the search meets a giant component. A depth-first search
 * costs as much as a whole solve on such a graph, and seldom helps. The outcome depends on the
 * topology alone, not on what was found before. */
pt_status pt_components_unless_giant(pt_topology *topology, pt_watch *watch,
                                     const pt_components **components);

#endif
