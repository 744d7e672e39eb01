/* The half of an index that depends on the structure alone: a customizable contraction hierarchy
 * (Dibbelt, Strasser and Wagner).
 *
 * Nodes are eliminated one by one, and the neighbours of each are joined in pairs, whatever the
 * edges' directions. A node's rank is its turn. The core is what is left when the budget runs out.
 * Some shortest path then climbs in rank, crosses the core, and descends. A node's lowest upper
 * neighbour is its parent in the elimination tree, and all others are further ancestors. */
#ifndef PT_HIERARCHY_H
#define PT_HIERARCHY_H

#include "graph/graph.h"

/* A pair has an arc each way, seen from its lower node: arc 2 * pair + PT_UP or PT_DOWN. */
enum {
    PT_UP,
    PT_DOWN
};

/* No node is eliminated with more neighbours, or above this height in the tree. They bound the
 * cost of a climb, and how deeply a float sum is nested. */
#define PT_MOST_NEIGHBOURS 1024
#define PT_MOST_HEIGHT 2048

typedef struct pt_lower {
    pt_node node;
    uint32_t pair;
} pt_lower;

/* Nodes are named by rank, except in the index of `rank`. All lists ascend. */
typedef struct pt_hierarchy {
    long references;
    uint32_t num_nodes, num_edges, num_pairs, core_begin;
    uint32_t top_begin; /* without a core, the last ranks are the top; see top.inc */
    uint32_t *owned;    /* the block of the arrays below, unless it is borrowed */
    /* The block starts with these: the order as pt_index_words gives it. */
    const uint32_t *words;
    const pt_node *node_of, *rank;
    const uint32_t *first; /* node v is the lower one of pairs first[v] .. first[v + 1] - 1 */
    const pt_node *upper;  /* by pair */
    const uint32_t *first_lower;
    const pt_lower *lower;
    const uint32_t *arc_of; /* by edge, from its tail to its head; PT_NONE for a loop */
} pt_hierarchy;

/* The words before `node_of`: a mark that the released format cannot have, and `core_begin`. */
#define PT_ORDER_HEADER 2
#define PT_ORDER_MARK UINT32_MAX

/* A graph's edges, those that are switched off too. */
typedef struct pt_skeleton {
    uint32_t num_nodes, num_edges;
    const pt_node *tails, *heads;
} pt_skeleton;

/* What a hierarchy may cost, for each arc and node of the graph. */
typedef struct pt_budget {
    double pairs, triangles;
    uint32_t parts; /* in all, into which the core is cut to keep near nodes together */
} pt_budget;

PT_INLINE uint32_t pt_core_size(const pt_hierarchy *hierarchy) {
    return hierarchy->num_nodes - hierarchy->core_begin;
}

/* Its table takes about as much memory as three arrays by node. */
PT_INLINE uint32_t pt_top_begin(uint32_t num_nodes, uint32_t core_begin) {
    return core_begin < num_nodes ? num_nodes
                                  : num_nodes - (uint32_t)sqrt(3.0 * num_nodes) * (num_nodes > 3);
}

/* PT_NONE for a root. */
PT_INLINE pt_node pt_tree_parent(const pt_hierarchy *hierarchy, pt_node v) {
    const uint32_t pair = hierarchy->first[v];
    return pair < hierarchy->first[v + 1] ? hierarchy->upper[pair] : PT_NONE;
}

/* The last index in begin .. end - 1 whose item is at most `value`, or else `begin`. */
PT_INLINE uint32_t pt_bisect(const uint32_t *items, uint32_t begin, uint32_t end, uint32_t value) {
    for (uint32_t size = end - begin; size > 1; size -= size / 2) {
        begin += items[begin + size / 2] <= value ? size / 2 : 0;
    }
    return begin;
}

/* The pair of two neighbours. */
PT_INLINE uint32_t pt_pair_of(const pt_hierarchy *hierarchy, pt_node low, pt_node high) {
    return pt_bisect(hierarchy->upper, hierarchy->first[low], hierarchy->first[low + 1], high);
}

/* Fills in `node_of` by multiple minimum degree. The order makes at most `total.pairs` pairs,
 * unless the edges alone do. `*num_done` counts the nodes eliminated. */
pt_status pt_elimination_order(const pt_skeleton *skeleton, pt_budget total, pt_watch *watch,
                               int32_t *num_done, pt_node *node_of, uint32_t *core_begin);

/* Eliminates in the order of `words`, or if they are NULL in one that is found within `budget`.
 * PT_BAD_ARGUMENT if the words are no such order. */
pt_status pt_hierarchy_new(const pt_graph *graph, const uint32_t *words, size_t num_words,
                           pt_budget budget, pt_watch *watch, int32_t *num_done,
                           pt_hierarchy **hierarchy);

/* The words in the block of its arrays. */
size_t pt_hierarchy_size(const pt_hierarchy *hierarchy);

/* Points the arrays into such a block. The counts are set. */
void pt_hierarchy_lay_out(pt_hierarchy *hierarchy, const uint32_t *block);

/* Drops a reference. Accepts NULL. */
void pt_hierarchy_release(pt_hierarchy *hierarchy);

#endif
