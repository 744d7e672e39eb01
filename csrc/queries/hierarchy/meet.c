/* The two searches of a query climb the hierarchy until they meet, or cross the core to meet. */
#include "queries/hierarchy/index_search.h"

/* Below the core, its nodes are only noted as entrances. */
PT_INLINE void reach(pt_index_search *search, int side, pt_node v, double offer,
                     pt_parent_arc parent_arc, bool in_core) {
    pt_search_side *own = &search->sides[side];
    double *distance = search->distance[v];
    const bool is_new = distance[side] == INFINITY;
    distance[side] = offer;
    own->parent_arc[v] = parent_arc;
    own->reached[own->num_reached] = v;
    own->num_reached += is_new;
    if (distance[0] + distance[1] < search->best) {
        search->best = distance[0] + distance[1];
        search->ends[0] = search->ends[1] = v;
    }
    if (in_core || v < search->index->core_begin) {
        const uint32_t place = is_new ? own->heap.size++ : own->heap.dary.place[v];
        pt_dary_sift_up(&own->heap.dary, place, v, pt_heap_key_of_double(offer));
    } else {
        own->entrances[own->num_entrances] = v;
        own->num_entrances += is_new;
    }
}

/* Whether a higher node leads down to `u` by a shorter way, so that no shortest path climbs on. */
PT_INLINE bool is_stalled(const pt_index_search *search, int side, pt_node u) {
    const pt_index *index = search->index;
    const uint32_t *row = index->first + 2 * (size_t)u + !side;
    bool stalled = false;
    for (uint32_t a = row[0]; a < row[1]; a++) {
        stalled |=
            search->distance[index->other[a]][side] + index->length[a] < search->distance[u][side];
    }
    return stalled;
}

PT_INLINE pt_status settle_top(pt_index_search *search, int side, bool in_core, pt_watch *watch) {
    const pt_index *index = search->index;
    pt_heap *heap = &search->sides[side].heap;
    const pt_node u = heap->dary.nodes[0];
    const uint32_t *rows = index->first + 2 * (size_t)u;
    const uint32_t begin = rows[side], end = rows[side + 1];
    const double from = search->distance[u][side];
    pt_dary_pop(&heap->dary, --heap->size);
    /* Below a table, so few nodes are reached that stalling costs more than it saves. */
    if (in_core || index->table != NULL || !is_stalled(search, side, u)) {
        for (uint32_t a = begin; a < end; a++) {
            PT_TRY(pt_watch_at(watch, a));
            const pt_node v = index->other[a];
            const double offer = from + index->length[a];
            if (offer < search->distance[v][side]) {
                reach(search, side, v, offer, (pt_parent_arc){u, a}, in_core);
            }
        }
    }
    return pt_watch_step(watch, 4 + (int64_t)(rows[2] - rows[0]));
}

PT_INLINE double lowest_distance(const pt_index_search *search, int side) {
    const pt_heap *heap = &search->sides[side].heap;
    return heap->size > 0 ? search->distance[heap->dary.nodes[0]][side] : INFINITY;
}

static pt_status climb(pt_index_search *search, pt_watch *watch) {
    for (bool went_on = true; went_on;) {
        went_on = false;
        if (lowest_distance(search, PT_OUT) < search->best) {
            PT_TRY(settle_top(search, PT_OUT, false, watch));
            went_on = true;
        }
        if (lowest_distance(search, PT_IN) < search->best) {
            PT_TRY(settle_top(search, PT_IN, false, watch));
            went_on = true;
        }
    }
    return PT_OK;
}

static pt_status cross_by_table(pt_index_search *search, pt_watch *watch) {
    const pt_index *index = search->index;
    const pt_search_side *out = &search->sides[PT_OUT], *in = &search->sides[PT_IN];
    for (uint32_t i = 0; i < out->num_entrances; i++) {
        PT_TRY(pt_watch_step(watch, in->num_entrances));
        const pt_node u = out->entrances[i];
        const double from = search->distance[u][PT_OUT];
        const double *row = index->table + (size_t)(u - index->core_begin) * index->core_size;
        for (uint32_t j = 0; j < in->num_entrances; j++) {
            const pt_node v = in->entrances[j];
            const double length = from + row[v - index->core_begin] + search->distance[v][PT_IN];
            if (length < search->best) {
                search->best = length;
                search->ends[PT_OUT] = u;
                search->ends[PT_IN] = v;
            }
        }
    }
    return PT_OK;
}

static pt_status cross_by_search(pt_index_search *search, pt_watch *watch) {
    for (int side = PT_OUT; side <= PT_IN; side++) {
        pt_search_side *own = &search->sides[side];
        for (own->heap.size = 0; own->heap.size < own->num_entrances; own->heap.size++) {
            PT_TRY(pt_watch_step(watch, 4));
            const pt_node v = own->entrances[own->heap.size];
            pt_dary_sift_up(&own->heap.dary, own->heap.size, v,
                            pt_heap_key_of_double(search->distance[v][side]));
        }
    }
    uint64_t work[2] = {0, 0};
    while (lowest_distance(search, PT_OUT) + lowest_distance(search, PT_IN) < search->best) {
        const int side = work[PT_IN] < work[PT_OUT] ? PT_IN : PT_OUT;
        const pt_node u = search->sides[side].heap.dary.nodes[0];
        const uint32_t *row = search->index->first + 2 * (size_t)u + side;
        work[side] += 4 + (uint64_t)(row[1] - row[0]);
        PT_TRY(settle_top(search, side, true, watch));
    }
    return PT_OK;
}

pt_status pt_index_meet(pt_index_search *search, pt_node source, pt_node target, pt_watch *watch) {
    for (int side = PT_OUT; side <= PT_IN; side++) {
        pt_search_side *own = &search->sides[side];
        while (own->num_reached > 0) {
            search->distance[own->reached[--own->num_reached]][side] = INFINITY;
            PT_TRY(pt_watch_at(watch, own->num_reached));
        }
        own->heap.size = own->num_entrances = 0;
    }
    search->best = INFINITY;
    reach(search, PT_OUT, source, 0, (pt_parent_arc){PT_NONE, PT_NONE}, false);
    reach(search, PT_IN, target, 0, (pt_parent_arc){PT_NONE, PT_NONE}, false);
    PT_TRY(climb(search, watch));
    return search->index->table != NULL ? cross_by_table(search, watch)
                                        : cross_by_search(search, watch);
}
