/* Sorting an edge list into a graph's rows, by counting. */
#ifndef PT_BUILD_ROWS_H
#define PT_BUILD_ROWS_H

#include "graph/graph.h"
#include "base/watch.h"

#include <string.h>

PT_INLINE pt_value pt_stored_weight(const void *weights, uint32_t edge, bool whole_floats) {
    pt_value value;
    memcpy(&value, (const char *)weights + edge * sizeof value, sizeof value);
    if (whole_floats && pt_is_whole(value.real)) {
        value.integer = (int64_t)value.real;
    }
    return value;
}

/* `graph` has its summary already. On failure the caller frees it, with all that was added. */
pt_status pt_build_rows(const pt_edge_list *edges, pt_graph *graph, pt_watch *watch,
                        int64_t *bad_edge);

#endif
