/* How the weights of two graphs on one structure differ. */
#ifndef PT_CHANGES_H
#define PT_CHANGES_H

#include "queries/finder/finder.h"

typedef struct pt_change {
    uint32_t edge;
    pt_node tail;
    pt_arc lowered; /* the later graph's arc, if it is lighter or new; else PT_NONE */
} pt_change;

typedef struct pt_changes {
    pt_change *items; /* the caller frees them, whatever the outcome */
    uint32_t count, capacity;
} pt_changes;

/* O(V + E), and far quicker than a sweep. PT_STALLED if more than `most` arcs differ, or the type
 * in which the weights are stored. */
pt_status pt_find_changes(const pt_graph *earlier, const pt_graph *later, uint32_t most,
                          pt_watch *watch, pt_changes *changes);

/* Whether every float that was lowered still has a reduced weight above `margin`. */
bool pt_changes_leave_slack(const pt_finder *finder, const pt_changes *changes, double margin);

#endif
