/* What a solve leaves behind. */
#ifndef PT_RESULT_H
#define PT_RESULT_H

#include "graph/graph.h"

/* How a node was last lowered. Both are PT_NONE for a source that never was. */
typedef struct pt_parent_arc {
    pt_node parent;
    pt_arc arc;
} pt_parent_arc;

struct pt_result {
    const pt_topology *topology;
    bool exact;                /* which member of each distance is in use */
    pt_value *distance;        /* the start of one block that holds the parent arcs too */
    pt_parent_arc *parent_arc; /* set only where the distance is finite */
    pt_cycle *cycles;
    int32_t bad_edge;
    pt_stats stats;
};

/* With distances and parent arcs left uninitialised; NULL if memory runs out. */
pt_result *pt_result_new(const pt_topology *topology, bool exact);

/* Puts the cycle of `parent arcs` through `node` first in the result's list. */
pt_status pt_result_add_cycle(pt_result *result, const pt_graph *graph,
                              const pt_parent_arc *parent_arcs, pt_node node, pt_watch *watch);

void pt_result_drop_cycles(pt_result *result);

/* What a solve cost, in a unit that no machine changes. */
PT_INLINE int64_t pt_work_of(const pt_result *result) {
    return result->stats.edges_scanned + 4 * result->stats.scans;
}

/* An exact distance as a row of a table holds it. `*rounded` is set if it loses a digit. */
PT_INLINE pt_value pt_integer_cell(int64_t distance, bool as_double, bool *rounded) {
    if (!as_double) {
        return (pt_value){.integer = distance};
    }
    const double real = (double)distance;
    if (PT_UNLIKELY(fabs(real) >= 0x1p53)) {
        if (distance == PT_INT_UNREACHED || distance == PT_INT_MINUS_INFINITY) {
            return (pt_value){.real = real * INFINITY};
        }
        *rounded = *rounded || real >= 0x1p63 || (int64_t)real != distance;
    }
    return (pt_value){.real = real};
}

#endif
