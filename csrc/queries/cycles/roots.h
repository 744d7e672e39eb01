/* The order in which nodes have their cycles listed, and are then taken out of the graph. */
#ifndef PT_ROOTS_H
#define PT_ROOTS_H

#include "queries/cycles/bounds.h"

typedef struct pt_roots {
    const pt_bounds *bounds;
    double tolerance;
    pt_node *order;
    uint32_t size, taken;
    int64_t next_solve; /* in the bounds' work */
} pt_roots;

/* O(V). Call pt_roots_free whatever the outcome. */
pt_status pt_roots_init(pt_roots *roots, const pt_bounds *bounds, double tolerance);
void pt_roots_free(pt_roots *roots);

/* A node that is not blocked, or PT_NONE once those hold no negative cycle. */
pt_status pt_roots_next(pt_roots *roots, pt_node *root);

#endif
