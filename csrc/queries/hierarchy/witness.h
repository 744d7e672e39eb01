/* Which shortcuts must stand in for a node: one for each way through it, unless a search finds a
 * witness, a way round that is no longer. A search that gives up early only adds a shortcut. */
#ifndef PT_WITNESS_H
#define PT_WITNESS_H

#include "queries/hierarchy/remaining.h"

/* A node with more ways through it stays in the core. */
#define PT_MAX_WAYS 2048

typedef struct pt_witness_search {
    pt_heap heap;
    double *distance; /* infinite between searches */
    pt_node *reached;
    pt_shortcut *shortcuts; /* the answer */
    uint32_t num_shortcuts;
} pt_witness_search;

/* Free it whatever the outcome. */
pt_status pt_witness_search_init(pt_witness_search *search, uint32_t num_nodes, pt_watch *watch);
void pt_witness_search_free(pt_witness_search *search);

/* `v` has at most PT_MAX_WAYS. Each search from a neighbour scans about `effort` arcs. */
pt_status pt_find_shortcuts(pt_witness_search *search, pt_remaining *graph, pt_node v,
                            uint32_t effort);

#endif
