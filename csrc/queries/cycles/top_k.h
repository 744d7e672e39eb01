/* The lightest negative cycles met so far, judged and ranked by their true weights. */
#ifndef PT_TOP_K_H
#define PT_TOP_K_H

#include "potentia.h"
#include "queries/cycles/scaled_weights.h"
#include "queries/cycles/ranking.h"

typedef struct pt_leg {
    pt_node tail;
    pt_arc arc;
} pt_leg;

typedef struct pt_top_k {
    const pt_graph *graph;
    const pt_cycle_options *options;
    pt_watch *watch;
    /* A heap once it is full. An entry's item is where its legs begin. */
    pt_ranking entries;
    /* The legs of evicted cycles stay until room runs out. */
    pt_leg *legs;
    size_t legs_used, legs_kept, legs_room;
    int64_t num_refused;
    double *weights; /* of the cycle being judged */
} pt_top_k;

/* Call pt_top_k_free whatever the outcome. */
pt_status pt_top_k_init(pt_top_k *list, const pt_graph *graph, const pt_cycle_options *options,
                        uint32_t max_edges, pt_watch *watch);
void pt_top_k_free(pt_top_k *list);

PT_INLINE bool pt_top_k_is_full(const pt_top_k *list) {
    return (int64_t)list->entries.count == list->options->count;
}

PT_INLINE void pt_top_k_clear(pt_top_k *list) {
    list->entries.count = 0;
    list->legs_used = list->legs_kept = 0;
    list->num_refused = 0;
}

/* Keeps the cycle if it is negative, and there is room or a heavier one to evict. */
pt_status pt_top_k_offer(pt_top_k *list, const pt_leg *legs, uint32_t length);

/* What the scaled weights of a cycle must sum to less than, for it to beat the heaviest of a full
 * list. */
int64_t pt_top_k_cutoff(const pt_top_k *list, const pt_scaled_weights *scaled);

/* The weight of the heaviest cycle of a full list of floats. */
double pt_top_k_heaviest(const pt_top_k *list);

/* Sorts and copies the cycles. Free `*published` whatever the outcome. */
pt_status pt_top_k_publish(pt_top_k *list, pt_cycle_list **published);

pt_status pt_negative_cycles_watched(const pt_graph *graph, const pt_cycle_options *options,
                                     pt_watch *watch, pt_cycle_list **list);

#endif
