/* potentia: shortest paths in graphs with negative weights.
 *
 * Build a graph once, solve on it from any number of threads, and read each result. No function
 * prints, aborts, recurses on the graph's depth or keeps global state. Nodes are 0..n-1, and an
 * edge's id is its place in the input. */
#ifndef POTENTIA_H
#define POTENTIA_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The most nodes, and the most edges, that a graph may have. */
#define PT_MAX_SIZE INT32_MAX

/* Integer distances of nodes that have no finite one. */
#define PT_INT_UNREACHED INT64_MAX
#define PT_INT_MINUS_INFINITY INT64_MIN

typedef enum pt_status {
    PT_OK,
    PT_NEGATIVE_CYCLE,
    PT_NO_MEMORY,
    PT_OVERFLOW, /* a distance does not fit the weights' type */
    PT_TIMEOUT,
    PT_INTERRUPTED,
    PT_BAD_ARGUMENT,
    PT_BAD_NODE,   /* a node outside 0..n-1 */
    PT_BAD_WEIGHT, /* NaN or -inf */
    /* A method's precondition does not hold: */
    PT_NEGATIVE_EDGE,
    PT_EDGE_ON_CYCLE,
    PT_NEGATIVE_EDGE_ON_CYCLE
} pt_status;

/* A static description of a status. */
const char *pt_status_message(pt_status status);

typedef enum pt_type {
    PT_INT32,
    PT_INT64,
    PT_FLOAT64
} pt_type;

/* How a long call is stopped. All zero means never. */
typedef struct pt_stop {
    /* Seconds, then PT_TIMEOUT; zero for no limit. */
    double timeout;
    /* Called on the working thread about every 20 ms; true ends the call with PT_INTERRUPTED. */
    bool (*interrupted)(void *context);
    void *context;
} pt_stop;

/* ---- Graphs ---- */

typedef struct pt_graph pt_graph;

typedef struct pt_edge_list {
    int64_t num_nodes;
    int64_t num_edges;
    pt_type node_type; /* of tails and heads: PT_INT32 or PT_INT64 */
    const void *tails;
    const void *heads;
    pt_type weight_type; /* PT_INT64 or PT_FLOAT64; +inf switches an edge off */
    const void *weights;
    bool undirected;
} pt_edge_list;

/* Copies `edges` into an immutable graph in O(V + E). With PT_BAD_NODE and PT_BAD_WEIGHT,
 * `*bad_edge` is the edge at fault. `stop` and `bad_edge` may be NULL. */
pt_status pt_graph_new(const pt_edge_list *edges, const pt_stop *stop, pt_graph **graph,
                       int64_t *bad_edge);

/* A graph with the topology of `base` and one new weight per edge, in O(E). The topology is shared
 * unless an edge is switched off. The two graphs may be freed in either order. */
pt_status pt_graph_with_weights(const pt_graph *base, pt_type weight_type, const void *weights,
                                const pt_stop *stop, pt_graph **graph, int64_t *bad_edge);

/* Accepts NULL. */
void pt_graph_free(pt_graph *graph);

int32_t pt_graph_num_nodes(const pt_graph *graph);
int32_t pt_graph_num_edges(const pt_graph *graph);
pt_type pt_graph_weight_type(const pt_graph *graph);

/* Writes the edges in id order, weights in the graph's weight type. */
pt_status pt_graph_edges(const pt_graph *graph, const pt_stop *stop, int32_t *tails, int32_t *heads,
                         void *weights);

/* ---- Solving ---- */

typedef enum pt_method {
    PT_AUTO,
    PT_POT,
    PT_POT1,
    PT_BF,
    PT_BFP,
    PT_PAPE,
    PT_TWO_Q,
    PT_THRESH,
    PT_GOR,
    PT_GOR1,
    PT_TARJAN,
    PT_DIJKSTRA,
    PT_DAG,
    PT_TWO_LEVELS,
    PT_SAUNDERS_TAKAOKA,
    PT_CANTONE_FARO,
    PT_NUM_METHODS
} pt_method;

/* The method's name in the manual, or NULL if there is no such method. */
const char *pt_method_name(pt_method method);

typedef enum pt_heap_kind {
    PT_HEAP_DARY,
    PT_HEAP_PAIRING,
    PT_HEAP_FIBONACCI
} pt_heap_kind;

/* Start from pt_default_options(), then set what differs. */
typedef struct pt_options {
    /* Where paths start. NULL means every node: the distances are then potentials, and a negative
     * cycle anywhere is found. */
    const int32_t *sources;
    int32_t num_sources;
    /* A finite starting distance for each source, or NULL for zeros. */
    const void *starts;
    pt_type start_type; /* PT_INT64 or PT_FLOAT64 */
    pt_method method;
    pt_heap_kind heap;
    /* A float cycle is negative if sum(w) < -tolerance * sum(|w|) exactly, or if its weights are
     * whole numbers with a negative sum. In [0, 1). */
    double tolerance;
    /* Give -inf to the nodes behind a negative cycle, and go on. */
    bool mark_negative_cycles;
    pt_stop stop;
} pt_options;

pt_options pt_default_options(void);

typedef struct pt_result pt_result;

/* Finds shortest paths; O(VE log V) at worst with PT_AUTO.
 *
 * `*result` holds the distances with PT_OK, the cycle with PT_NEGATIVE_CYCLE and the edge at fault
 * when a precondition fails; otherwise it is NULL. Free it in every case, before the graph.
 * Integer distances are exact or the status is PT_OVERFLOW, which never happens when the absolute
 * weights and the largest start sum to less than 2^62. */
pt_status pt_solve(const pt_graph *graph, const pt_options *options, pt_result **result);

/* pt_solve on up to `workers` threads, with the very same result. PT_AUTO starts them when a large
 * graph's frontier is wide, and ends them before it returns; if none can be started it goes on
 * alone. The stop's callback is only ever called on the caller's thread. */
pt_status pt_solve_parallel(const pt_graph *graph, const pt_options *options, int32_t workers,
                            pt_result **result);

/* Looks for a negative cycle anywhere, for less than potentials cost. Of the options, only the
 * tolerance and the stop play a part. `*result` holds the cycle with PT_NEGATIVE_CYCLE, and is
 * NULL otherwise. */
pt_status pt_find_negative_cycle(const pt_graph *graph, const pt_options *options,
                                 pt_result **result);

/* Accepts NULL. */
void pt_result_free(pt_result *result);

/* ---- Results ---- */

/* Whether the distances are exact integers: true for integer weights and starts, and for floats
 * that are all whole numbers up to 2^53. */
bool pt_result_is_exact(const pt_result *result);

/* A node's distance: +inf if unreached, -inf behind a marked cycle. */
double pt_result_distance(const pt_result *result, int32_t node);

/* All distances by node, owned by the result: double, or if the result is exact int64_t with
 * PT_INT_UNREACHED and PT_INT_MINUS_INFINITY. */
const void *pt_result_distances(const pt_result *result);

/* The node, and the edge, before `node` on its shortest path; -1 for none. */
int32_t pt_result_predecessor(const pt_result *result, int32_t node);
int32_t pt_result_predecessor_edge(const pt_result *result, int32_t node);

/* The edge that broke a method's precondition, or -1. */
int32_t pt_result_bad_edge(const pt_result *result);

typedef struct pt_cycle {
    int32_t length;
    const int32_t *nodes; /* the first is not repeated */
    const int32_t *edges; /* edges[i] leaves nodes[i] */
    const void *weights;  /* of those edges: int64_t if the result is exact, else double */
    const struct pt_cycle *next;
} pt_cycle;

/* The negative cycle found, or NULL. With mark_negative_cycles, a list of cycles from which every
 * node at -inf can be reached. Owned by the result. */
const pt_cycle *pt_result_cycle(const pt_result *result);

typedef struct pt_stats {
    char method[128]; /* for PT_AUTO, "auto:" and the stages it ran */
    int64_t scans;
    int64_t edges_scanned;
    int64_t passes;
} pt_stats;

const pt_stats *pt_result_stats(const pt_result *result);

/* ---- Walks of a limited number of edges ---- */

/* A walk is read backwards from its last step. */
typedef struct pt_step {
    int64_t previous; /* an earlier step, or -1 at a source */
    int32_t node;
    int32_t edge; /* that leads to `node`, or -1 at a source */
} pt_step;

/* Leave all but `max_edges` zero for the distances alone. That call sets `num_steps`; a second one
 * with that much room records the walks. */
typedef struct pt_walks {
    int64_t max_edges;
    pt_step *steps;
    int64_t capacity;
    int64_t *last_steps; /* room for one per node, or NULL; -1 where unreached */
    int64_t num_steps;   /* set by the call: how many there are, even beyond `capacity` */
} pt_walks;

/* Finds the lightest walks of at most `max_edges` edges, in O(V + max_edges * E). Negative cycles
 * are no obstacle, so the method and mark_negative_cycles play no part. The result is as pt_solve
 * gives it, but has no predecessors. */
pt_status pt_solve_walks(const pt_graph *graph, const pt_options *options, pt_walks *walks,
                         pt_result **result);

/* ---- Many queries on one graph ---- */

/* Potentials under which no edge is negative. Immutable, so threads may share one. */
typedef struct pt_finder pt_finder;

/* Solves for potentials as pt_solve does with `options`. Its sources, if any, are the nodes that
 * will be queried: a negative cycle that they cannot reach is then ignored. Its starts, if any,
 * are earlier potentials, and are whole numbers if the weights are.
 *
 * With PT_NEGATIVE_CYCLE, `*failure` is a result that holds the cycle, and otherwise NULL;
 * `failure` may be NULL. Free the finder before the graph. */
pt_status pt_finder_new(const pt_graph *graph, const pt_options *options, pt_finder **finder,
                        pt_result **failure);

/* Accepts NULL. */
void pt_finder_free(pt_finder *finder);

/* A result, owned by the finder, whose distances are the potentials. Answers to queries are exact
 * integers if it is. */
const pt_result *pt_finder_potentials(const pt_finder *finder);

/* The workspace for queries, used by one thread at a time: 44 bytes per node.
 *
 * A query is Dijkstra's algorithm. Where overflow or round-off would put its answer in doubt,
 * pt_solve gives the answer instead, or its status: PT_OVERFLOW, or PT_NEGATIVE_CYCLE for a cycle
 * that float potentials were too coarse to see. `stop` may be NULL. */
typedef struct pt_search pt_search;

/* O(V). Free the search before the finder. */
pt_status pt_search_new(const pt_finder *finder, const pt_stop *stop, pt_search **search);

/* Accepts NULL. */
void pt_search_free(pt_search *search);

/* The arrays belong to the search, and last until its next query. */
typedef struct pt_path {
    double distance;      /* +inf if there is no path */
    int64_t int_distance; /* the same, if answers are exact */
    int32_t length;       /* in edges; -1 if there is no path */
    const int32_t *nodes; /* length + 1 of them, the source first */
    const int32_t *edges;
} pt_path;

/* One shortest path. Costs what it explores, not O(V). */
pt_status pt_search_path(pt_search *search, int32_t source, int32_t target, const pt_stop *stop,
                         pt_path *path);

/* All shortest paths from `source`, in O(V + E log V), as pt_solve gives them. */
pt_status pt_search_tree(pt_search *search, int32_t source, const pt_stop *stop,
                         pt_result **result);

/* A block of the distance matrix: one row of num_nodes items for each source. */
typedef struct pt_rows {
    const int32_t *sources;
    int32_t num_sources;
    void *distances;       /* each row as in pt_result_distances */
    int32_t *predecessors; /* or NULL */
    /* If set, nodes farther than `limit` count as unreached, which saves time. */
    bool has_limit;
    double limit;
    /* If set, exact distances are written as doubles too; `*rounded`, unless NULL, is then set
     * to true if one loses a digit. */
    bool as_doubles;
    bool *rounded;
} pt_rows;

pt_status pt_search_rows(pt_search *search, const pt_rows *rows, const pt_stop *stop);

#ifdef __cplusplus
}
#endif

#endif
