/* A contraction hierarchy (Geisberger, Sanders, Schultes and Delling) on the reduced weights.
 *
 * Nodes are taken out of the graph one by one, and shortcuts keep the distances among the rest. A
 * node's rank is its turn. Some shortest path then climbs in rank, crosses the core of nodes that
 * were never taken out, and descends. A small core has a table of its distances. A large one, left
 * when the budget ran out, is searched from both ends.
 *
 * Lengths are doubles for both weight types. They are exact for integers up to `ceiling`, and a
 * query that reaches it is answered without the index. */
#ifndef PT_HIERARCHY_H
#define PT_HIERARCHY_H

#include "potentia.h"
#include "queries/finder/finder.h"

/* Set in `via` on an arc of the graph. Otherwise `via` is the node that a shortcut passes. */
#define PT_ORIGINAL 0x80000000u

/* A node has a row of arcs for each, and a query a search that follows each. */
enum {
    PT_OUT,
    PT_IN
};

/* All nodes here are named by rank. A row holds the arcs that its node had when it was taken out,
 * or in the core those that it has still. */
struct pt_index {
    const pt_finder *finder;
    /* The size of the core, then the four arrays below. Pickles hold these, so the layout stays. */
    uint32_t *words;
    size_t num_words;
    const uint32_t *rank;  /* by node of the graph */
    const uint32_t *first; /* by row, which is 2 * node + PT_OUT or PT_IN */
    const uint32_t *other, *via;
    double *length;
    uint32_t num_nodes, num_arcs, core_begin, core_size;
    /* By pair of core nodes, or NULL: the distance, and the last node but one on the way. */
    double *table;
    uint16_t *before;
    double ceiling;
    double clamped; /* floats: the sum of what reduced weights were below zero */
};

PT_INLINE size_t pt_index_num_words(size_t num_nodes, size_t num_arcs) {
    return 2 + 3 * num_nodes + 2 * num_arcs;
}

PT_INLINE double pt_index_ceiling(const pt_graph *graph) {
    return graph->exact ? 0x1p53 : 0x1p900;
}

/* At most the ceiling. Below zero only by the round-off of floats. */
PT_INLINE double pt_reduced_weight(const pt_finder *finder, pt_node tail, pt_arc arc) {
    const pt_graph *graph = finder->graph;
    const pt_value from = finder->potentials->distance[tail], weight = graph->weight[arc];
    const pt_value to = finder->potentials->distance[graph->topology->head[arc]];
    double reduced = graph->exact
                         ? (double)from.integer - (double)to.integer + (double)weight.integer
                         : from.real - to.real + weight.real;
    if (graph->exact && reduced < 0x1p62) {
        reduced =
            (double)((uint64_t)from.integer - (uint64_t)to.integer + (uint64_t)weight.integer);
    }
    return reduced < pt_index_ceiling(graph) ? reduced : pt_index_ceiling(graph);
}

/* The arc of a row that has `other` at its far end, or PT_NONE. */
PT_INLINE uint32_t pt_index_find(const pt_index *index, pt_node node, int side, pt_node other) {
    const uint32_t *row = index->first + 2 * (size_t)node + side;
    for (uint32_t a = row[0]; a < row[1]; a++) {
        if (index->other[a] == other) {
            return a;
        }
    }
    return PT_NONE;
}

/* Whether a table for the core is within the budgets of memory and time. Both counts are of places
 * in rows, of which an arc of the core has two. */
bool pt_core_table_fits(const pt_graph *graph, size_t core_size, size_t num_arcs,
                        size_t num_core_arcs);

/* Sets `*words`, which the caller frees, to those of a new index. */
pt_status pt_contract(const pt_finder *finder, pt_watch *watch, int32_t *num_done, uint32_t **words,
                      size_t *num_words);

#endif
