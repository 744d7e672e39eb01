/* The simple paths from a source to a target, lightest first.
 *
 * The paths not yet found are split into branches, as Yen and Lawler do: a branch follows a found
 * path up to one of its nodes, the spur, and leaves it by an arc that no found path took there.
 * Branches wait in a queue under a lower bound, and most are never searched to the end.
 *
 * One solve gives every node's distance to the target, and a tree of such paths. The distances
 * are potentials that steer the search of a branch, so negative weights do no harm. The search
 * ends at the first node whose tree path avoids the part before the spur. */
#ifndef PT_SIMPLE_PATHS_H
#define PT_SIMPLE_PATHS_H

#include "heaps/node_queue.h"
#include "potentia.h"
#include "solver/result.h"

typedef struct pt_found_path {
    struct pt_found_path *older;        /* the list of all, for freeing */
    const struct pt_found_path *parent; /* from which it branched; NULL for the first */
    pt_value weight;
    uint32_t spur; /* how many arcs it shares with its parent */
    uint32_t length;
    pt_arc arcs[];
} pt_found_path;

typedef struct pt_branch {
    int64_t key; /* of a weight that none of its paths is below */
    const pt_found_path *path;
    uint32_t spur;
    uint32_t effort; /* arcs that its next search scans before it may give way to another */
} pt_branch;

#define PT_HEAP pt_branch_queue
#define PT_HEAP_ITEM pt_branch
#define PT_HEAP_BEFORE(a, b) ((a).key < (b).key)
#define PT_HEAP_SINKS_PAST(a, b) ((a).key >= (b).key) /* pickles count on the order of ties */
#include "heaps/binary_heap.h"

typedef struct pt_path_node {
    pt_value to_target; /* unreached if the node is on no walk from the source to the target */
    pt_arc onward;      /* in the tree */
    uint32_t position;  /* on the loaded path, if that has this node there */
    /* If `load` is the current one, the lowest position on the node's tree path. */
    uint64_t load;
    uint32_t rejoins;
    /* If `search` is the current one, how that reached the node. */
    pt_parent_arc parent_arc;
    uint64_t search;
    pt_value distance;
} pt_path_node;

struct pt_simple_paths {
    const pt_graph *graph;
    pt_node source, target;
    double tolerance;
    bool shortcuts; /* see start.h */
    pt_path_node *nodes;
    bool *taken; /* by arc: those that the branch being searched may not start with */
    pt_node_queue queue;
    uint64_t num_loads, num_searches;
    int64_t steps; /* the watch's, so that many short calls poll as one long call does */

    pt_branch_queue branches;
    pt_branch_queue waiting; /* paths found and not yet given out, under their weights */
    pt_found_path *newest;
    uint32_t next_spur; /* of the newest path; its branches from here on are not yet queued */
    bool has_tree;      /* false while the first path is all that is known */
    bool has_first;     /* whether a path is still to be found without any branch */
    size_t num_given;
    double largest_magnitude; /* floats: of any found path's absolute weights, summed */

    /* One path spelt out, for its branches' searches or for the caller. */
    const pt_found_path *loaded;
    int32_t *path_nodes, *path_edges;
    pt_value *path_weights, *path_distances;
    uint32_t *trail; /* scratch for a node or an arc per node */
};

/* Sets `has_first`, and either `has_tree` or the parent arcs along that path. */
pt_status pt_find_first_path(pt_simple_paths *paths, pt_watch *watch, pt_result **failure);

/* Sets each node's `to_target` and `onward`, and `has_tree`. */
pt_status pt_find_tree_to_target(pt_simple_paths *paths, pt_watch *watch, pt_result **failure);

pt_status pt_next_path_int64(pt_simple_paths *paths, pt_watch *watch, pt_route *route);
pt_status pt_next_path_float64(pt_simple_paths *paths, pt_watch *watch, pt_route *route);

#endif
