/* The basis of the network simplex method: a spanning tree under an artificial root, threaded in
 * preorder. It is strongly feasible: the root can send flow down to every node. */
#ifndef PT_SPANNING_TREE_H
#define PT_SPANNING_TREE_H

#include "queries/flow/network.h"

typedef struct pt_tree_node {
    pt_node parent;
    uint32_t size;    /* of the subtree */
    pt_node last;     /* of the subtree, in preorder */
    uint32_t edge;    /* to the parent, or PT_NONE if that is the root */
    int64_t up, down; /* the room towards the parent, and from it */
} pt_tree_node;

typedef struct pt_spanning_tree {
    pt_node root; /* the number of real nodes */
    pt_tree_node *nodes;
    pt_node *after, *before; /* in preorder, as a ring */
    uint64_t *potential;     /* they may wrap round, since only differences count */
} pt_spanning_tree;

/* Free it whatever the outcome. */
pt_status pt_tree_init(pt_spanning_tree *tree, uint32_t num_nodes);
void pt_tree_free(pt_spanning_tree *tree);

/* The first basis, without flow on any edge. Nodes with a supply hang from the root, and the others
 * in a forest of shortest paths from those that have some to give. */
pt_status pt_tree_start(pt_spanning_tree *tree, const pt_network *net);

/* Cuts `top` from its parent, turns its subtree so that `inner` is on top, and hangs that from
 * `hook.parent` by the edge in `hook`. `apex` is the two parents' nearest common ancestor. */
void pt_tree_rehang(pt_spanning_tree *tree, pt_node top, pt_node inner, pt_tree_node hook,
                    pt_node apex);

/* Adds `change` to the potentials of a subtree, relative to the rest. Returns the work done. */
uint32_t pt_tree_shift(pt_spanning_tree *tree, pt_node top, uint64_t change);

/* Writes the tree into `sorted` with the nodes numbered in preorder, and each one's new number into
 * `number`. */
pt_status pt_tree_sort(const pt_spanning_tree *tree, pt_spanning_tree *sorted, pt_node *number,
                       pt_watch *watch);

#endif
