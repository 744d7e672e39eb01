/* A tree as a doubly linked list in preorder, for Tarjan's subtree disassembly: a node's
 * descendants are the deeper nodes that follow it. */
#ifndef PT_PREORDER_H
#define PT_PREORDER_H

#include "graph/graph.h"

typedef struct pt_preorder_item {
    pt_node next, previous;
    uint32_t depth;
} pt_preorder_item;

/* Makes a tree of `root` alone. */
PT_INLINE void pt_preorder_plant(pt_preorder_item *tree, pt_node root) {
    tree[root] = (pt_preorder_item){root, root, 0};
}

PT_INLINE void pt_preorder_attach(pt_preorder_item *tree, pt_node v, pt_node parent) {
    const pt_node next = tree[parent].next;
    tree[v] = (pt_preorder_item){next, parent, tree[parent].depth + 1};
    tree[parent].next = tree[next].previous = v;
}

/* Takes out `v` and all up to, but without, `after`. */
PT_INLINE void pt_preorder_cut(pt_preorder_item *tree, pt_node v, pt_node after) {
    tree[tree[v].previous].next = after;
    tree[after].previous = tree[v].previous;
}

#endif
