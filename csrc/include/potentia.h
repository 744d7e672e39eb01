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
    PT_NEGATIVE_EDGE_ON_CYCLE,
    PT_INFEASIBLE /* no flow meets the supplies within the bounds */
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

/* A graph that shares the structure of `base`, with one new weight per edge, in O(E), or O(V + E)
 * if some are +inf. The two graphs may be freed in either order. */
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

/* A finder for `graph`, which comes from pt_graph_with_weights or pt_graph_with_some_weights on the
 * graph of `base`. That one is for all sources, stays as it is, and may be freed first. Of the
 * options, only the tolerance and the stop play a part; the outcome is as in pt_finder_new.
 *
 * O(V + E) if few weights fall, and otherwise a solve that starts from the old potentials. */
pt_status pt_finder_with_weights(const pt_finder *base, const pt_graph *graph,
                                 const pt_options *options, pt_finder **finder,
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

/* Distances pair by pair. */
typedef struct pt_pairs {
    const int32_t *sources;
    const int32_t *targets;
    int64_t count;
    void *distances; /* as in pt_result_distances */
    int64_t work;    /* a plain search adds the edges that it scanned, and four for each node */
} pt_pairs;

pt_status pt_search_distances(pt_search *search, pt_pairs *pairs, const pt_stop *stop);

/* All shortest paths from `source`: pt_solve, or Dijkstra's algorithm where that is quicker. */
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

/* ---- Graphs made from graphs ---- */

/* A new graph keeps the edge ids of its base, and the two may be freed in either order. `stop` and
 * `bad_edge` may be NULL. */

/* Writes the edges with these ids as pt_graph_edges does, in O(count). The first call on a
 * structure indexes it, in O(V + E) and 8 bytes per edge. PT_BAD_ARGUMENT if there is no such edge.
 */
pt_status pt_graph_edges_at(const pt_graph *graph, const int64_t *ids, int64_t count,
                            const pt_stop *stop, int32_t *tails, int32_t *heads, void *weights);

/* As pt_graph_with_weights, but only the edges in `ids` get new weights; of two for one edge, the
 * later. O(E + count). The weights become floats unless old and new are all integers: PT_OVERFLOW
 * names an integer beyond 2^53 that would have to. */
pt_status pt_graph_with_some_weights(const pt_graph *base, const int64_t *ids, int64_t count,
                                     pt_type weight_type, const void *weights, const pt_stop *stop,
                                     pt_graph **graph, int64_t *bad_edge);

/* Every edge turned round, in O(V + E). */
pt_status pt_graph_reversed(const pt_graph *base, const pt_stop *stop, pt_graph **graph);

/* Every finite weight with its sign changed, in O(E): shortest paths there are longest paths in
 * `base`. INT64_MIN becomes INT64_MAX, which is one too little. */
pt_status pt_graph_negated(const pt_graph *base, const pt_stop *stop, pt_graph **graph);

/* A number for each node. +inf, or PT_INT_UNREACHED, marks a node that was not reached: no edge
 * may lead to it from one that was, and its own edges are not checked. */
typedef struct pt_potentials {
    pt_type type; /* PT_INT64 or PT_FLOAT64 */
    const void *values;
    double tolerance; /* as in pt_options */
} pt_potentials;

/* PT_OK if p[head] <= p[tail] + w on every edge, else PT_NEGATIVE_EDGE and the edge at fault.
 *
 * Integers on whole weights are judged exactly, in O(V + E). Floats may miss by what round-off and
 * the tolerance can cost pt_solve; a solve that starts from them then shows that no negative cycle
 * hides in what was forgiven. */
pt_status pt_graph_check_potentials(const pt_graph *graph, const pt_potentials *potentials,
                                    const pt_stop *stop, int64_t *bad_edge);

/* The same check, and a graph with the weights max(0, w + p[tail] - p[head]), in which the edges of
 * unreached nodes are switched off. `base` is directed. PT_OVERFLOW names an edge whose new weight
 * does not fit. */
pt_status pt_graph_reduced(const pt_graph *base, const pt_potentials *potentials,
                           const pt_stop *stop, pt_graph **graph, int64_t *bad_edge);

/* ---- The lightest negative cycles ---- */

typedef struct pt_cycle_options {
    int64_t max_edges; /* at least one */
    int64_t count;     /* how many cycles to keep; negative for all */
    int32_t through;   /* a node that every cycle must pass, or -1 */
    double tolerance;  /* as in pt_options */
    /* If positive, PT_NO_MEMORY once the cycles kept have more edges than this in all. */
    int64_t capacity;
    pt_stop stop;
} pt_cycle_options;

typedef struct pt_cycle_list pt_cycle_list;

/* Lists the lightest simple negative cycles of at most `max_edges` edges, lightest first. Each
 * starts at `through`, or else at its lowest node. Nothing overflows.
 *
 * The time is exponential in `max_edges`: O(V * D^max_edges) at worst, where D is the highest
 * degree. The memory is O(V + E) and the list. `*list` is NULL unless the status is PT_OK. */
pt_status pt_negative_cycles(const pt_graph *graph, const pt_cycle_options *options,
                             pt_cycle_list **list);

/* Accepts NULL. */
void pt_cycle_list_free(pt_cycle_list *list);

int64_t pt_cycle_list_size(const pt_cycle_list *list);

/* An array, owned by the list and also linked by `next`; NULL if it is empty. The weights are
 * int64_t if the graph's are integers or all whole numbers up to 2^53, and else double. */
const pt_cycle *pt_cycle_list_cycles(const pt_cycle_list *list);

/* ---- The least or greatest mean ---- */

/* All zero asks for the least weight per edge. */
typedef struct pt_mean_options {
    bool greatest;
    const void *times; /* one per edge, finite and not negative; or NULL for ones */
    pt_type time_type; /* PT_INT64 or PT_FLOAT64 */
    /* With floats, a cycle that is better by less than this share of its absolute weights may be
     * passed over. In [0, 1). */
    double tolerance;
    pt_stop stop;
} pt_mean_options;

/* A two's complement integer of 192 bits, the lowest word first. */
typedef struct pt_wide {
    uint64_t words[3];
} pt_wide;

/* With c = weight - mean * time + potential[tail] - potential[head], no edge has c < 0; for the
 * greatest mean, none has c > 0. That proves that no cycle is better. */
typedef struct pt_mean_cycle {
    pt_cycle cycle; /* its weights are as in pt_cycle_list_cycles */
    double mean;
    /* True if the weights are as pt_result_is_exact asks, and any times are PT_INT64. The mean is
     * then exactly weight / time, and a node's potential is its item over `time`. */
    bool exact;
    pt_wide weight, time;
    /* By node. One of the three is set, unless the cycle takes no time. */
    const double *potentials;
    const int64_t *int_potentials;
    const pt_wide *wide_potentials;
} pt_mean_cycle;

/* Finds the cycle of least or greatest weight per unit of time, by a few runs of pt_solve: O(log(V
 * * W * T)) of them at worst, for weights and times up to W and T. Integers never overflow.
 *
 * With PT_OK, `*best` is NULL if the graph has no cycle. With PT_EDGE_ON_CYCLE it holds a cycle
 * that takes no time. A bad time is PT_BAD_WEIGHT. Free `*best` in every case. */
pt_status pt_find_mean_cycle(const pt_graph *graph, const pt_mean_options *options,
                             pt_mean_cycle **best);

/* Accepts NULL. */
void pt_mean_cycle_free(pt_mean_cycle *best);

/* ---- Minimum-cost flow ---- */

typedef enum pt_flow_goal {
    PT_FLOW_SUPPLIES,
    /* Besides those, an amount from the source to the target, not negative: */
    PT_FLOW_CHEAPEST_AMOUNT,
    PT_FLOW_GREATEST_AMOUNT
} pt_flow_goal;

typedef enum pt_flow_method {
    PT_FLOW_AUTO,
    PT_FLOW_NETWORK_SIMPLEX,
    PT_FLOW_COST_SCALING /* which hands over to the simplex method if its numbers grow too large */
} pt_flow_method;

/* The graph's weights are the costs. It is directed, with fewer than 2^30 - 1 edges. */
typedef struct pt_flow_problem {
    pt_type type; /* of supplies, bounds and amounts: PT_INT64 or PT_FLOAT64 */
    /* By node, positive where flow enters, and summing to zero. NULL for zeros. */
    const void *supplies;
    /* By edge, finite, and zero where the edge is switched off. NULL for zeros. */
    const void *lower;
    /* By edge, none below its lower bound. INT64_MAX, +inf and NULL set no limit. */
    const void *capacities;
    pt_flow_goal goal;
    int32_t source, target;
    /* Both NULL, or an earlier answer to start from. Any values are safe. */
    const void *initial_amounts;
    const void *initial_potentials;
    pt_flow_method method;
    /* As in pt_options; also the share of float supplies that may be left over. */
    double tolerance;
    pt_stop stop;
} pt_flow_problem;

typedef struct pt_flow {
    /* The caller's arrays: */
    void *amounts; /* by edge */
    void
        *potentials; /* by node: int64_t if the weights are as pt_result_is_exact asks, or double */
    int32_t *proof;  /* with room for an item per node */
    /* Set by the call: */
    int32_t proof_size;
    double cost;
    bool exact; /* whether all is integers, and the cost is int_cost; if not, it may not fit */
    int64_t int_cost;
    double amount;      /* from the source to the target */
    int64_t int_amount; /* the same, for PT_INT64 */
    int64_t bad_edge;   /* whose bounds made the status PT_BAD_ARGUMENT, or -1 */
    const char *method; /* a static name of the one that ran */
} pt_flow;

/* Finds a flow of least cost; O(V^2 E log(V C)) by cost scaling for costs up to C, and far less in
 * practice. With cost + potential[tail] - potential[head] as the reduced cost, an edge is at its
 * lower bound where that is positive, and full where it is negative.
 *
 * With PT_INFEASIBLE, `proof` lists nodes from which more must leave than can. With
 * PT_NEGATIVE_CYCLE there are flows of any cost, and it lists the unlimited edges of a negative
 * cycle, where the number of edges stands for the way back from the target to the source. With
 * PT_OK and the greatest amount, it lists the source's side of a cut that is full. An amount or a
 * potential that does not fit is PT_OVERFLOW, and so is a greatest amount that has no limit. */
pt_status pt_min_cost_flow(const pt_graph *graph, const pt_flow_problem *problem, pt_flow *flow);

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

/* ---- Paths within resource limits ---- */

/* A path starts with the source's earliest value. Each edge adds its use, and a value below a
 * node's earliest rises to it; none may exceed a node's latest, or the limit. Scale floats to
 * integers. */
typedef struct pt_resource {
    const int64_t *use;      /* by edge, none negative; INT64_MAX closes an edge */
    const int64_t *earliest; /* by node, or NULL for zeros */
    const int64_t *latest;   /* by node, or NULL; here and below, INT64_MAX is no limit */
    int64_t limit;
} pt_resource;

/* All that a search needs to know of the structure and the resources. Immutable, so threads may
 * share one, and it serves every graph that pt_graph_with_weights makes from the same one. */
typedef struct pt_limits pt_limits;

/* Two runs of Dijkstra's algorithm for each resource. Equal ends ask for round trips. PT_OVERFLOW
 * if a resource that can bind has values of 2^62 or more. `stop` may be NULL. */
pt_status pt_limits_new(const pt_graph *graph, int32_t source, int32_t target,
                        const pt_resource *resources, int32_t num_resources, const pt_stop *stop,
                        pt_limits **limits);

/* Accepts NULL. */
void pt_limits_free(pt_limits *limits);

/* Whether they were made for a graph that differs from this one only in its weights. */
bool pt_limits_fit(const pt_limits *limits, const pt_graph *graph);

typedef struct pt_constrained_options {
    int64_t count;    /* the most paths to give; at least one */
    double below;     /* each weighs less; may be +inf */
    bool heuristic;   /* a quick search, which may miss the lightest path, or all */
    double tolerance; /* as in pt_options */
    size_t max_bytes; /* if positive, PT_NO_MEMORY before the labels take more */
    pt_stop stop;
} pt_constrained_options;

typedef struct pt_constrained_paths {
    int64_t count;
    pt_route *paths; /* lightest first */
    bool proved;     /* that the first is the lightest of all, or that there is none */
    double bound;    /* no feasible simple path below `below` weighs less */
    int64_t num_labels;
    int32_t progress; /* thousands of labels so far; stop.interrupted may read it */
} pt_constrained_paths;

/* Finds the lightest simple path that keeps within the limits, and the best others that it meets.
 * Negative cycles are allowed. The problem is NP-hard, so time and memory are exponential at worst.
 *
 * With PT_TIMEOUT and PT_NO_MEMORY, `answer` holds the paths and the bound so far. Free it in every
 * case. PT_OVERFLOW if a path's absolute integer weights might sum to more than 2^62. */
pt_status pt_find_constrained_paths(const pt_limits *limits, const pt_graph *graph,
                                    const pt_constrained_options *options,
                                    pt_constrained_paths *answer);

void pt_constrained_paths_free(pt_constrained_paths *answer);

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

/* ---- An index for repeated questions ---- */

/* A customizable contraction hierarchy. Immutable, so threads may share one. */
typedef struct pt_index pt_index;

/* Takes O((V + E) log V) time whatever the graph, and at most 112 bytes per edge, twice that if
 * undirected, and 172 per node: nodes that cannot be eliminated within that are left as a core,
 * which queries search. Building needs up to 24 more per edge and 130 per node for a while.
 *
 * The finder must be one for all sources. `*num_done`, unless NULL, counts up to the number of
 * nodes, for `stop` to report. Free the index before the finder. */
pt_status pt_index_new(const pt_finder *finder, const pt_stop *stop, int32_t *num_done,
                       pt_index **index);

/* The same with only as much effort as a table of so many rows repays, and for any finder. */
pt_status pt_index_for_rows(const pt_finder *finder, int64_t num_rows, const pt_stop *stop,
                            pt_index **index);

/* An index for a finder from pt_finder_with_weights. It shares with `base` all that depends on the
 * structure, and works out only the lengths that change. The two may be freed in either order. */
pt_status pt_index_with_weights(const pt_index *base, const pt_finder *finder, const pt_stop *stop,
                                pt_index **index);

/* Accepts NULL. */
void pt_index_free(pt_index *index);

/* The memory that the index holds, shares or borrows. */
size_t pt_index_bytes(const pt_index *index);

/* What pt_index_load needs, owned by the index: about a word for each node, whatever the weights.
 * Later releases will load it too. */
const uint32_t *pt_index_words(const pt_index *index, size_t *num_words);

/* An index from the words of one on the same edges. Any that it accepts give right answers; others
 * are PT_BAD_ARGUMENT. Words that version 0.2 wrote take as long as pt_index_new. */
pt_status pt_index_load(const pt_finder *finder, const uint32_t *words, size_t num_words,
                        const pt_stop *stop, pt_index **index);

/* A whole index as flat memory, in this machine's byte order. */
typedef struct pt_index_image {
    const uint32_t *words;
    size_t num_words;
    const void *lengths; /* aligned to 8 bytes */
    size_t num_bytes;
    uint32_t flags;
} pt_index_image;

/* The index owns the memory. */
pt_index_image pt_index_export(const pt_index *index);

/* An index on an image for the same edges and weights, which is read once and not copied. It must
 * outlast the index, and its words also those made from that by pt_index_with_weights. An image
 * that would make a query unsafe is PT_BAD_ARGUMENT; against other damage, keep a checksum. */
pt_status pt_index_borrow(const pt_finder *finder, const pt_index_image *image, const pt_stop *stop,
                          pt_index **index);

/* The workspace for queries to an index, used by one thread at a time. It touches 20 bytes per node
 * at once, and what queries reach of 100 more. */
typedef struct pt_index_search pt_index_search;

/* O(V). Free the search before the index. */
pt_status pt_index_search_new(const pt_index *index, const pt_stop *stop, pt_index_search **search);

/* Accepts NULL. */
void pt_index_search_free(pt_index_search *search);

/* As pt_search_path, which also answers whenever overflow or round-off would put the index's answer
 * in doubt. Without `trace` only the distance is sure to be set, which is quicker for integers. */
pt_status pt_index_search_path(pt_index_search *search, int32_t source, int32_t target, bool trace,
                               const pt_stop *stop, pt_path *path);

/* As pt_search_distances and pt_search_tree, likewise. */
pt_status pt_index_search_distances(pt_index_search *search, pt_pairs *pairs, const pt_stop *stop);
pt_status pt_index_search_tree(pt_index_search *search, int32_t source, const pt_stop *stop,
                               pt_result **result);

/* ---- Saved graphs and finders ---- */

/* Names for the nodes, all different. Label v is text[begins[v]] .. text[begins[v + 1] - 1]: an 's'
 * and a string in UTF-8, or an 'i' and an integer as printf writes it. */
typedef struct pt_labels {
    const int64_t *begins; /* from 0; NULL for no labels */
    const char *text;
    const int32_t *order; /* the nodes by their labels' bytes; pt_save ignores it */
} pt_labels;

/* What a file holds. docs/saving.md has its format. */
typedef struct pt_contents {
    pt_graph *graph;
    pt_finder *finder; /* on that graph and for all sources, or NULL */
    pt_index *index;   /* on that finder, or NULL */
    pt_labels labels;
    const void *notes; /* any bytes; the Python package reads them as docs/saving.md says */
    size_t num_note_bytes;
} pt_contents;

typedef struct pt_writer {
    /* Takes the next piece of a file; false ends the call with PT_INTERRUPTED. */
    bool (*write)(void *context, const void *bytes, size_t size);
    void *context;
} pt_writer;

/* Changes nothing. Labels that are malformed or equal are PT_BAD_ARGUMENT. */
pt_status pt_save(const pt_contents *contents, pt_writer output, const pt_stop *stop);

/* A file's bytes, at a multiple of 8, as a rule from a mapping. They must not change. */
typedef struct pt_file_bytes {
    const void *bytes;
    size_t size;
    /* Unless NULL, called once: on failure, or when the last graph that uses the bytes is freed. */
    void (*release)(void *lender);
    void *lender;
} pt_file_bytes;

/* Checks the whole file, in O(size), and then uses it in place. If it is damaged, foreign or newer,
 * the status is PT_BAD_ARGUMENT and `*problem`, unless NULL, a static description. Free the index,
 * the finder and the graph as usual; the labels and notes last as long as the bytes. */
pt_status pt_load(const pt_file_bytes *file, const pt_stop *stop, pt_contents *contents,
                  const char **problem);

/* The node with this label in loaded contents, or -1. O(log V). */
int32_t pt_labels_find(const pt_labels *labels, int32_t num_nodes, const char *label, size_t size);

/* ---- Tables of distances ---- */

/* All zero asks for the distance to every node. */
typedef struct pt_table_options {
    const int32_t *targets; /* one for each column, or NULL for every node */
    int32_t num_targets;
    /* If set, a cell is the sum of these, one for each edge, along a shortest path. They must
     * outlast the table. */
    const void *along;
    pt_type along_type; /* PT_INT64 or PT_FLOAT64 */
    int64_t num_rows;   /* how many will be asked for in all, or zero for many */
    bool as_doubles;    /* if set, exact cells are written as doubles too */
    /* As in pt_options, for the sources that no index covers: */
    bool mark_negative_cycles;
    double tolerance;
    pt_stop stop;
} pt_table_options;

/* Columns for which rows can be asked. Immutable, so threads may share one. */
typedef struct pt_table pt_table;

/* With an index of the graph, rows are swept 16 at a time in vector lanes; if it is NULL, each is a
 * solve. O(V), and the part of the index that the targets need. Free the table before both. */
pt_status pt_table_new(const pt_graph *graph, const pt_index *index,
                       const pt_table_options *options, pt_table **table);

/* Accepts NULL. */
void pt_table_free(pt_table *table);

typedef struct pt_table_rows {
    const int32_t *sources;
    int32_t num_sources;
    const int32_t *places; /* the row of each source, or NULL for 0, 1, 2 ... */
    void *distances;       /* rows of a cell for each column, as in pt_result_distances */
    int32_t *predecessors; /* of the same shape, or NULL */
    /* The call adds to these: */
    bool rounded; /* whether an exact cell lost a digit as a double */
    int64_t work; /* as in pt_pairs, of the rows that were not swept */
} pt_table_rows;

/* Takes O(V) memory, up to 100 bytes per node. Swept floats are added in another order than along
 * their paths. With PT_NEGATIVE_CYCLE, `*failure` is as in pt_finder_new. */
pt_status pt_table_fill(const pt_table *table, pt_table_rows *rows, const pt_stop *stop,
                        pt_result **failure);

/* The same, but a row has only its `k` least cells, in order, and `columns` their columns in rows
 * of `k`. Of equal cells the earlier comes first. Too few are padded with no distance and -1. */
pt_status pt_table_nearest(const pt_table *table, pt_table_rows *rows, int32_t k, int64_t *columns,
                           const pt_stop *stop, pt_result **failure);

/* Writes the numbers 0..num_sources-1 in an order that keeps sources together that lie together.
 * Work that is shared among threads goes quickest in runs of it, each a multiple of 16 long. */
pt_status pt_table_order(const pt_table *table, const int32_t *sources, int32_t num_sources,
                         const pt_stop *stop, int32_t *order);

/* ---- All pairs of a dense graph ---- */

/* The whole distance matrix: num_nodes rows of num_nodes items. */
typedef struct pt_matrix {
    void *distances;       /* each row as in pt_result_distances */
    int32_t *predecessors; /* or NULL */
    bool as_doubles;       /* if set, exact distances are written as doubles too */
    int32_t workers;       /* threads, with zero for one; the answer does not depend on them */
    /* Set by the call: */
    int32_t progress; /* rises to num_nodes; stop.interrupted may read it */
    bool filled;      /* if false, the arrays hold nothing: use pt_search_rows */
    bool rounded;     /* whether an exact distance lost a digit as a double */
} pt_matrix;

/* Floyd and Warshall's algorithm, blocked and vectorised: O(V^3) after one solve, in place but for
 * O(V) memory. Of `options`, only the tolerance and the stop play a part.
 *
 * That solve gives the verdict. With PT_NEGATIVE_CYCLE, `*failure` is a result that holds a cycle,
 * and otherwise NULL; `failure` may be NULL. With PT_OK the matrix is filled, unless overflow or
 * round-off could have spoilt it: integer distances of about 2^53 or more, floats near the end of
 * their range, or a tolerated float cycle that loses more than 1e-12 of its absolute weights. */
pt_status pt_floyd_warshall(const pt_graph *graph, const pt_options *options, pt_matrix *matrix,
                            pt_result **failure);

/* ---- Many weights at once ---- */

typedef struct pt_batch_options {
    int32_t source;
    const int32_t *targets; /* one for each column, or NULL for every node */
    int32_t num_targets;
    bool longest;     /* longest paths: the signs of all distances and of cycles are turned */
    bool mark_cycles; /* as mark_negative_cycles in pt_options */
    bool as_integers; /* distances are int64_t, as in pt_result_distances; for integer weights */
    double tolerance;
    pt_stop stop;
} pt_batch_options;

/* A weight for each edge in each scenario. +inf switches an edge off. */
typedef struct pt_scenarios {
    const void *weights;
    int64_t count;
    int64_t scenario_stride, edge_stride; /* in bytes, of any sign or alignment */
    pt_type weight_type;
    bool is_float32; /* with PT_FLOAT64 */
    void *distances; /* a row for each scenario */
    /* If set, a row for each scenario of a flag for each edge: a best path to the first target. */
    bool *edges_used;
    /* Set by the call: */
    int64_t bad_scenario, bad_edge; /* at fault, or -1 */
    /* It adds to these: */
    bool rounded;       /* whether an exact distance lost a digit as a double */
    int64_t num_solved; /* the scenarios that were left to pt_solve */
} pt_scenarios;

/* One graph's structure, ready for many weights. Immutable, so threads may share one. */
typedef struct pt_batch pt_batch;

/* O(V + E) and a solve. The graph's own weights play no part. `sample` says how many scenarios will
 * come, and its first what they are like; only speed depends on it. Free the batch before the
 * graph. */
pt_status pt_batch_new(const pt_graph *graph, const pt_batch_options *options,
                       const pt_scenarios *sample, pt_batch **batch);

/* Accepts NULL. */
void pt_batch_free(pt_batch *batch);

/* Gives each scenario the row, or the status, that pt_solve would, eight at a time in vector lanes.
 * It stops at the first that fails. It takes 64 bytes per arc and up to 193 per node. */
pt_status pt_batch_solve(const pt_batch *batch, pt_scenarios *scenarios, const pt_stop *stop);

/* ---- Graphs that change ---- */

/* Used by one thread at a time: about 100 bytes per node and 110 per edge.
 *
 * A change takes amortised constant time. The next question repairs potentials by Dijkstra's
 * algorithm around each edge that they now violate, so it costs what the changes disturb. A call
 * that fails leaves the nodes, edges and weights as they were. `stop` may be NULL. */
typedef struct pt_dynamic pt_dynamic;

/* The fraction numerator / denominator, or if the denominator is zero the float `real`. */
typedef struct pt_number {
    union {
        int64_t numerator;
        double real;
    };
    int64_t denominator;
} pt_number;

/* An empty graph. `tolerance` is as in pt_options. */
pt_status pt_dynamic_new(bool undirected, double tolerance, pt_dynamic **dynamic);

/* A copy of `graph` with the same ids, in O(V + E). Its weights are divided by `denominator`.
 */
pt_status pt_dynamic_from_graph(const pt_graph *graph, int64_t denominator, double tolerance,
                                const pt_stop *stop, pt_dynamic **dynamic);

/* Accepts NULL. */
void pt_dynamic_free(pt_dynamic *dynamic);

typedef struct pt_dynamic_info {
    int32_t num_nodes;
    int32_t num_edges;
    int32_t depth; /* pushes not yet popped */
    bool integers; /* every weight is an integer or +inf */
    bool floats;   /* some weight is a float other than a whole number up to 2^53 or +inf */
    bool checked;  /* pt_dynamic_check has nothing to search */
    /* Once checked: a denominator over which all weights are 64-bit integers, so that answers are
     * exact. Zero if there is none, and all weights count as the nearest floats. */
    int64_t denominator;
    bool rounded; /* once checked: a fraction or an integer beyond 2^53 counts as a float */
    int64_t work; /* nodes and edges looked at so far */
} pt_dynamic_info;

pt_dynamic_info pt_dynamic_describe(const pt_dynamic *dynamic);

/* Adds nodes until there are at least `num_nodes`. */
pt_status pt_dynamic_add_nodes(pt_dynamic *dynamic, int32_t num_nodes);

/* Adds an edge, and nodes up to its ends. Ids count up and are never reused. A weight of +inf
 * switches the edge off. */
pt_status pt_dynamic_add_edge(pt_dynamic *dynamic, int32_t tail, int32_t head, pt_number weight,
                              int64_t *id);

typedef struct pt_dynamic_edge {
    int64_t id;
    int32_t tail, head;
    pt_number weight;
} pt_dynamic_edge;

/* These three give PT_BAD_ARGUMENT if the graph has no such edge. */
pt_status pt_dynamic_get_edge(const pt_dynamic *dynamic, int64_t id, pt_dynamic_edge *edge);
pt_status pt_dynamic_set_weight(pt_dynamic *dynamic, int64_t id, pt_number weight);
pt_status pt_dynamic_remove_edge(pt_dynamic *dynamic, int64_t id);

/* These three do all that they are asked, or nothing. The first sets the ids of `edges`. In the
 * second, the later of two weights for one edge holds, and `*bad_index`, unless NULL, tells which
 * pair was at fault. The third removes all of a node's edges. */
pt_status pt_dynamic_add_edges(pt_dynamic *dynamic, pt_dynamic_edge *edges, int64_t count);
pt_status pt_dynamic_set_weights(pt_dynamic *dynamic, const int64_t *ids, const pt_number *weights,
                                 int64_t count, const pt_stop *stop, int64_t *bad_index);
pt_status pt_dynamic_isolate_node(pt_dynamic *dynamic, int32_t node);

/* Drops these nodes, which ascend, have no edges, and came after the last push; else PT_BAD_NODE.
 * Those above them move down to close the gaps, in time linear in their number and their edges. */
pt_status pt_dynamic_drop_nodes(pt_dynamic *dynamic, const int32_t *nodes, int32_t count);

/* The memory that it holds, in O(V). */
size_t pt_dynamic_bytes(const pt_dynamic *dynamic);

/* Writes all edges in id order, in O(E). */
pt_status pt_dynamic_edges(const pt_dynamic *dynamic, const pt_stop *stop, pt_dynamic_edge *edges);

/* A pop undoes every change since the matching push, in time linear in their number. It fails only
 * if there is no such push, with PT_BAD_ARGUMENT. */
pt_status pt_dynamic_push(pt_dynamic *dynamic);
pt_status pt_dynamic_pop(pt_dynamic *dynamic);

/* Edges in order, each turned the way that it is taken. They last until the next call. */
typedef struct pt_dynamic_walk {
    int32_t length; /* -1 if there is no path */
    const pt_dynamic_edge *edges;
} pt_dynamic_walk;

/* PT_OK, or PT_NEGATIVE_CYCLE and a simple cycle: the verdict of pt_solve on the same edges. At
 * worst it costs a few passes over the graph, that solve, and a search per violated edge. */
pt_status pt_dynamic_check(pt_dynamic *dynamic, const pt_stop *stop, pt_dynamic_walk *cycle);

/* If set, a cycle that one new violation closes is the lightest through that edge, even where that
 * takes scanning a hub. */
void pt_dynamic_be_thorough(pt_dynamic *dynamic, bool is_thorough);

/* As pt_negative_cycles, but with the graph's own tolerance. The cycles last until the next call.
 * A question that is asked again after a few changes costs about the short walks around those. */
pt_status pt_dynamic_negative_cycles(pt_dynamic *dynamic, const pt_cycle_options *options,
                                     const pt_dynamic_walk **cycles, int64_t *count);

/* The two questions below check first, and so may give PT_NEGATIVE_CYCLE. */

/* Between two changes, p[head] <= p[tail] + weight on every edge, for floats up to the tolerance
 * and round-off. No potential exceeds the sum of the absolute weights in magnitude, by more than
 * those. Constant time, but O(E log V) to bring back potentials that have wandered. */
pt_status pt_dynamic_potential(pt_dynamic *dynamic, int32_t node, const pt_stop *stop,
                               pt_number *potential);

/* A shortest path, by Dijkstra's algorithm from both ends. Costs what it explores. */
pt_status pt_dynamic_path(pt_dynamic *dynamic, int32_t source, int32_t target, const pt_stop *stop,
                          pt_dynamic_walk *path);

/* The nodes, edges, ids and open pushes as pt_dynamic_saved_size() integers, and back, each in
 * linear time. Loading gives PT_BAD_ARGUMENT for integers that no graph could have written. */
size_t pt_dynamic_saved_size(const pt_dynamic *dynamic);
pt_status pt_dynamic_save(const pt_dynamic *dynamic, const pt_stop *stop, int64_t *saved);
pt_status pt_dynamic_load(const int64_t *saved, size_t size, bool undirected, double tolerance,
                          const pt_stop *stop, pt_dynamic **dynamic);

#ifdef __cplusplus
}
#endif

#endif
