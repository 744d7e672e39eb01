/* Repeated queries: potentials once, then Dijkstra's algorithm on the reduced weights. */
#ifndef PT_FINDER_H
#define PT_FINDER_H

#include "base/status.h"
#include "heaps/node_queue.h"
#include "solver/result.h"
#include "base/watch.h"

struct pt_finder {
    const pt_graph *graph;
    pt_result *potentials; /* unreached where the finder's sources do not lead */
    bool has_scope;        /* whether there is such a node */
    bool solves_rescan;    /* so often that Dijkstra's algorithm is quicker for a whole tree */
    double tolerance;
    double largest_potential; /* in magnitude */
    /* Floats: no path's negative reduced weights add up to more than this in magnitude. */
    double violation;
};

struct pt_search {
    const pt_finder *finder;
    pt_node_queue queue;
    int64_t work;     /* of all its queries, as pt_work_of counts it */
    pt_node *reached; /* by the last exploration */
    uint32_t num_reached;
    /* For paths and rows. Only the first `num_dirty` of `reached` have a distance here. */
    pt_result *tree;
    uint32_t num_dirty;
    int32_t *path_nodes, *path_edges;
};

typedef struct pt_goal {
    pt_node source;
    pt_node target; /* or PT_NONE */
    double limit;   /* greater distances are not needed */
} pt_goal;

PT_INLINE bool pt_finder_covers(const pt_finder *finder, pt_node v) {
    return !finder->has_scope || pt_result_distance(finder->potentials, (int32_t)v) < INFINITY;
}

/* Whether the tolerance and round-off explain an offer below a float distance. */
PT_INLINE bool pt_is_round_off(const pt_finder *finder, double from, double weight, double old) {
    const double share = finder->tolerance + 0x1p-50;
    return old - (from + weight) <= share * (fabs(from) + fabs(weight) + fabs(old));
}

PT_INLINE pt_value pt_distance_of(const pt_finder *finder, const pt_path *path) {
    return finder->graph->exact ? (pt_value){.integer = path->int_distance}
                                : (pt_value){.real = path->distance};
}

/* Fills in `tree`, which has no node reached, as far as the goal needs. */
pt_status pt_dijkstra_int64(pt_search *search, pt_goal goal, pt_watch *watch, pt_result *tree);
pt_status pt_dijkstra_float64(pt_search *search, pt_goal goal, pt_watch *watch, pt_result *tree);

pt_status pt_search_new_watched(const pt_finder *finder, pt_watch *watch, pt_search **search);
pt_status pt_search_path_watched(pt_search *search, int32_t source, int32_t target, pt_watch *watch,
                                 pt_path *path);

pt_status pt_search_tree_watched(pt_search *search, pt_node source, pt_watch *watch,
                                 pt_result **result);

/* A plain solve. Free `*result` in every case. */
pt_status pt_solve_from(const pt_finder *finder, pt_node source, pt_watch *watch,
                        pt_result **result);

/* Each gives a finder its potentials, or with PT_NEGATIVE_CYCLE a result that holds the cycle in
 * their place: a copy of `values`, or zeros for NULL; by a solve; from those of other weights. */
pt_status pt_set_potentials(pt_finder *finder, const pt_value *values, pt_watch *watch);
pt_status pt_find_potentials(pt_finder *finder, const pt_options *options, pt_watch *watch);
pt_status pt_reweigh_potentials(pt_finder *finder, const pt_finder *base, pt_watch *watch);

/* Gives the finder potentials that keep point queries local, or else leaves it without any. */
pt_status pt_find_balanced_potentials(pt_finder *finder, pt_watch *watch);

#endif
