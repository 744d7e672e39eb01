/* potentia: alternative routes, a battery's range, and an index for long queries. */
#ifndef POTENTIA_ROUTES_H
#define POTENTIA_ROUTES_H

#include "potentia.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- The k shortest paths ---- */

/* A path and its edges' weights. The arrays last until the next call on what gave them. */
typedef struct pt_route {
    int32_t length;       /* in edges; -1 if there is no path */
    const int32_t *nodes; /* length + 1 of them, the source first */
    const int32_t *edges;
    bool exact; /* whether the weights are int64_t, as in pt_result_is_exact; else double */
    const void *weights;
} pt_route;

/* The simple paths between two nodes, lightest first. Used by one thread at a time. */
typedef struct pt_simple_paths pt_simple_paths;

/* Costs one pt_solve, for which `options` gives the tolerance and the stop.
 *
 * PT_NEGATIVE_CYCLE means a cycle that the source reaches and that reaches the target; `*failure`
 * is then a result that holds it, and otherwise NULL. `failure` may be NULL. Free the paths before
 * the graph. */
pt_status pt_simple_paths_new(const pt_graph *graph, int32_t source, int32_t target,
                              const pt_options *options, pt_simple_paths **paths,
                              pt_result **failure);

/* Accepts NULL. */
void pt_simple_paths_free(pt_simple_paths *paths);

/* The next path, or a length of -1 after the last. Parallel edges make different paths. A path of
 * L edges adds O(L) memory, and O(L E log V) time at worst, but usually O(L). After any other
 * status than PT_OK the call can be repeated, and no path is lost. `stop` may be NULL. */
pt_status pt_simple_paths_next(pt_simple_paths *paths, const pt_stop *stop, pt_route *route);

#ifdef __cplusplus
}
#endif

#endif
