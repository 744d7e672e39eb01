/* The hierarchy query. Both ends climb, and meet at a common ancestor, by the table of the top, or
 * in the core. */
#include "base/allocate.h"
#include "queries/index/landmarks.inc"
#include "queries/index/top.inc"

pt_status TYPED(pt_need_guide)(pt_index_search *search, pt_watch *watch) {
    const pt_index *index = search->index;
    void **slot = &((pt_index *)index)->guide;
    if (pt_atomic_load(slot) != NULL) {
        return PT_OK;
    }
    weight_t *made = pt_allocate(pt_guide_size(index->hierarchy), sizeof *made);
    const pt_status status = made == NULL ? PT_NO_MEMORY
                             : pt_core_size(index->hierarchy) > 0
                                 ? fill_landmarks(search, made, watch)
                                 : fill_top(index, made, watch);
    if (status != PT_OK || !pt_atomic_publish(slot, made)) {
        pt_free(made);
    }
    return status;
}

pt_status TYPED(pt_meet)(pt_index_search *search, pt_node source, pt_node target, bool trace,
                         pt_watch *watch) {
    const pt_index *index = search->index;
    const pt_hierarchy *h = index->hierarchy;
    /* After new weights the guide waits until queries have cost as much as making it, but not for a
     * path, which must not depend on when it is asked for. */
    const uint32_t patience = pt_core_size(h) > 0 ? 2 * PT_LANDMARKS : h->num_nodes - h->top_begin;
    if (trace || ++search->num_unguided > patience) {
        PT_TRY(TYPED(pt_need_guide)(search, watch));
    }
    const pt_value *guide = pt_atomic_load((void **)&index->guide);
    const pt_value *table = pt_core_size(h) == 0 ? guide : NULL;
    const pt_node ceiling = table != NULL ? h->top_begin : h->core_begin;
    for (int side = PT_UP; side <= PT_DOWN; side++) {
        if (trace) {
            climb(search, side, side == PT_UP ? source : target, ceiling, true);
        } else {
            climb(search, side, side == PT_UP ? source : target, ceiling, false);
        }
    }
    const pt_search_side *up = &search->sides[PT_UP], *down = &search->sides[PT_DOWN];
    *lengths_in(&search->best) = NO_PATH;
    search->meeting = PT_NONE;
    for (uint32_t i = 0; i < (table != NULL ? up->num_climbed : up->num_reached); i++) {
        meet_at(search, up->reached[i]);
    }
    if (table != NULL) {
        cross_top(search, (const weight_t *)(const void *)table, trace);
        return PT_OK;
    }
    const bool enter_core =
        up->num_reached > up->num_climbed && down->num_reached > down->num_climbed;
    return enter_core ? cross_core(search, guide, watch) : PT_OK;
}
