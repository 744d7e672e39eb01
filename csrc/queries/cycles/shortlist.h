/* The lightest negative cycles met so far, judged and ranked by their true weights. */
#ifndef PT_SHORTLIST_H
#define PT_SHORTLIST_H

#include "potentia.h"
#include "queries/cycles/guides.h"
#include "queries/cycles/ranking.h"

typedef struct pt_leg {
    pt_node tail;
    pt_arc arc;
} pt_leg;

typedef struct pt_shortlist {
    const pt_graph *graph;
    const pt_cycle_options *options;
    pt_watch *watch;
    /* A heap once it is full. An entry's item is where its legs begin. */
    pt_ranked *entries;
    size_t size, room;
    /* The legs of evicted cycles stay until room runs out. */
    pt_leg *legs;
    size_t legs_used, legs_kept, legs_room;
    int64_t num_refused;
    double *weights; /* of the cycle being judged */
} pt_shortlist;

/* Call pt_shortlist_free whatever the outcome. */
pt_status pt_shortlist_init(pt_shortlist *list, const pt_graph *graph,
                            const pt_cycle_options *options, uint32_t max_edges, pt_watch *watch);
void pt_shortlist_free(pt_shortlist *list);

PT_INLINE bool pt_shortlist_is_full(const pt_shortlist *list) {
    return (int64_t)list->size == list->options->count;
}

PT_INLINE void pt_shortlist_clear(pt_shortlist *list) {
    list->size = list->legs_used = list->legs_kept = 0;
    list->num_refused = 0;
}

/* Keeps the cycle if it is negative, and there is room or a heavier one to evict. */
pt_status pt_shortlist_offer(pt_shortlist *list, const pt_leg *legs, uint32_t length);

/* What the guides of a cycle must sum to less than, for it to beat the heaviest of a full list. */
int64_t pt_shortlist_cutoff(const pt_shortlist *list, const pt_guides *guides);

/* The weight of the heaviest cycle of a full list of floats. */
double pt_shortlist_heaviest(const pt_shortlist *list);

/* Sorts and copies the cycles. Free `*published` whatever the outcome. */
pt_status pt_shortlist_publish(pt_shortlist *list, pt_cycle_list **published);

#endif
