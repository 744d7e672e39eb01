/* Repeated queries: potentials once, then Dijkstra's algorithm on the reduced weights. */
#ifndef PT_FINDER_H
#define PT_FINDER_H

#include "base/status.h"
#include "heaps/heap.h"
#include "solver/result.h"
#include "base/watch.h"

struct pt_finder {
    const pt_graph *graph;
    pt_result *potentials; /* unreached where the finder's sources do not lead */
    bool acyclic;          /* if known: whole rows then need no heap */
    double tolerance;
    double largest_potential; /* in magnitude */
    /* Floats: no path's negative reduced weights add up to more than this in magnitude. */
    double violation;
};

struct pt_search {
    const pt_finder *finder;
    pt_heap heap;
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

/* Fills in `tree`, which has no node reached, as far as the goal needs. */
pt_status pt_explore_int64(pt_search *search, pt_goal goal, pt_watch *watch, pt_result *tree);
pt_status pt_explore_float64(pt_search *search, pt_goal goal, pt_watch *watch, pt_result *tree);

pt_status pt_search_new_watched(const pt_finder *finder, pt_watch *watch, pt_search **search);
pt_status pt_search_path_watched(pt_search *search, int32_t source, int32_t target, pt_watch *watch,
                                 pt_path *path);

/* Gives the finder potentials that keep point queries local, or else leaves it without any. */
pt_status pt_find_balanced_potentials(pt_finder *finder, pt_watch *watch);

#endif
