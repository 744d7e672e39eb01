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

/* ---- What lies in range ---- */

/* The workspace for the queries below, used by one thread at a time: up to 52 bytes per node.
 *
 * A query is Dijkstra's algorithm, in O(E log V) of the part that it explores; where float
 * potentials are too coarse to order that part, it is Bellman-Ford's. A source that the finder was
 * not built for is PT_BAD_ARGUMENT. `stop` may be NULL. */
typedef struct pt_range pt_range;

/* O(V). Free the range before the finder. */
pt_status pt_range_new(const pt_finder *finder, const pt_stop *stop, pt_range **range);

/* Accepts NULL. */
void pt_range_free(pt_range *range);

/* Nodes in ascending order, each with a value. The arrays last until the range's next query. */
typedef struct pt_reached {
    int32_t count;
    const int32_t *nodes;
    bool exact; /* whether the values are int64_t, as when the weights and the query's are */
    const void *values;
} pt_reached;

/* The nodes at a distance of at most `*limit`, which is of `type`: PT_INT64 or PT_FLOAT64. */
pt_status pt_range_within(pt_range *range, int32_t source, pt_type type, const void *limit,
                          const pt_stop *stop, pt_reached *distances);

/* An edge takes the charge b to min(capacity, b - weight), and is closed if that is negative. */
typedef struct pt_battery {
    pt_type type;         /* of the two below: PT_INT64 or PT_FLOAT64 */
    const void *capacity; /* finite, or NULL for no limit */
    const void *charge;   /* at the source; from zero to the capacity */
} pt_battery;

/* The nodes that the battery suffices for, and the most charge with which each can be reached. */
pt_status pt_range_charges(pt_range *range, int32_t source, const pt_battery *battery,
                           const pt_stop *stop, pt_reached *charges);

/* The route that arrives with the most charge, or a length of -1. `charges` gets its nodes, here in
 * the route's order, and the charge at each. */
pt_status pt_range_route(pt_range *range, int32_t source, int32_t target, const pt_battery *battery,
                         const pt_stop *stop, pt_route *route, pt_reached *charges);

/* ---- An index for long queries ---- */

/* A contraction hierarchy. Immutable, so threads may share one. */
typedef struct pt_index pt_index;

/* Takes O((V + E) log V) time whatever the graph, and gives an index of at most three times the
 * graph's memory: nodes that cannot be contracted within that are left for queries to search from
 * both ends. Building needs about twice that memory for a while.
 *
 * The finder must be one for all sources, of a graph with fewer than 2^30 edges if it is
 * undirected. `*num_done`, unless NULL, counts up to the number of nodes, for `stop` to report.
 * Free the index before the finder. */
pt_status pt_index_new(const pt_finder *finder, const pt_stop *stop, int32_t *num_done,
                       pt_index **index);

/* Accepts NULL. */
void pt_index_free(pt_index *index);

/* The memory that the index holds. */
size_t pt_index_bytes(const pt_index *index);

/* What pt_index_load needs, owned by the index. Later releases will load it too. */
const uint32_t *pt_index_words(const pt_index *index, size_t *num_words);

/* Copies the words of an index of the same edges and weights, in a fraction of the time that they
 * took to find. Words that would make a query unsafe are PT_BAD_ARGUMENT. Other damage can make
 * paths too long or missing, so store a checksum beside them. */
pt_status pt_index_load(const pt_finder *finder, const uint32_t *words, size_t num_words,
                        const pt_stop *stop, pt_index **index);

/* The workspace for queries to an index, used by one thread at a time. It touches 20 bytes per node
 * at once, and what queries reach of 96 more. */
typedef struct pt_index_search pt_index_search;

/* O(V). Free the search before the index. */
pt_status pt_index_search_new(const pt_index *index, const pt_stop *stop, pt_index_search **search);

/* Accepts NULL. */
void pt_index_search_free(pt_index_search *search);

/* As pt_search_path, which also answers whenever overflow or round-off would put the index's answer
 * in doubt. Without `trace` only the distance is sure to be set, which is quicker for integers. */
pt_status pt_index_search_path(pt_index_search *search, int32_t source, int32_t target, bool trace,
                               const pt_stop *stop, pt_path *path);

#ifdef __cplusplus
}
#endif

#endif
