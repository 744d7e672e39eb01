/* Lengths for a hierarchy. An arc's is the least of its edges' weights and of the ways over its
 * lower triangles. Of ways that tie the lowest wins, so no arc's path repeats a node. */
#include "base/allocate.h"
#include "queries/index/lengths.h"

#include <string.h>

typedef struct best_way {
    weight_t length;
    uint32_t via;
} best_way;

/* A finder for some sources only may have negative cycles among the nodes that they miss. */
PT_INLINE bool is_in_scope(const pt_finder *finder, pt_node v) {
    return weight_of(finder->potentials->distance[v]) != UNREACHED;
}

static pt_status place_edges(pt_index *index, const pt_value *weight, pt_watch *watch) {
    const pt_topology rows = *index->finder->graph->topology;
    const uint32_t *arc_of = index->hierarchy->arc_of;
    weight_t *length = lengths_in(index->length);
    uint32_t *via = index->via;
    const size_t num_arcs = 2 * (size_t)index->hierarchy->num_pairs;
    for (size_t begin = 0; begin < num_arcs; begin += PT_POLL_STEPS) {
        const size_t end = begin + PT_POLL_STEPS < num_arcs ? begin + PT_POLL_STEPS : num_arcs;
        for (size_t arc = begin; arc < end; arc++) {
            length[arc] = NO_PATH;
            via[arc] = PT_NONE;
        }
        PT_TRY(pt_watch_step(watch, (int64_t)(end - begin)));
    }
    const bool has_scope = index->finder->has_scope;
    for (pt_arc a = 0, u = 0; a < rows.num_arcs; a++) {
        PT_TRY(pt_watch_at(watch, a));
        while (has_scope && rows.first[u + 1] <= a) {
            u++;
        }
        const uint32_t edge = rows.edge[a] & ~PT_REVERSED;
        if (arc_of[edge] != PT_NONE && (!has_scope || is_in_scope(index->finder, u))) {
            const uint32_t arc = arc_of[edge] ^ (rows.edge[a] != edge);
            if (weight_of(weight[a]) < length[arc]) {
                length[arc] = weight_of(weight[a]);
                via[arc] = PT_ORIGINAL | edge;
            }
        }
    }
    return PT_OK;
}

/* Without a branch, which would go either way by chance. */
PT_INLINE void offer_way(weight_t *length, uint32_t *via, weight_t offer, pt_node middle) {
    const weight_t old = *length;
    const uint32_t keep = (uint32_t)(offer < old) - 1;
    *via = (*via & keep) | (middle & ~keep);
    *length = offer < old ? offer : old;
}

static pt_status relax_triangles(pt_index *index, uint32_t *place, pt_watch *watch) {
    const pt_hierarchy h = *index->hierarchy;
    weight_t *length = lengths_in(index->length);
    uint32_t *via = index->via;
    const bool can_drift = !PT_FLOAT && index->finder->graph->summary.num_negative > 0;
    PT_TRY(pt_watch_fill(watch, place, 0, h.num_nodes * sizeof *place));
    for (pt_node u = 0; u < h.num_nodes; u++) {
        const size_t begin = 2 * (size_t)h.first[u], end = 2 * (size_t)h.first[u + 1];
        for (size_t arc = begin; arc < end; arc += 2) {
            place[h.upper[arc / 2]] = (uint32_t)arc;
        }
        int64_t work = 4 + (int64_t)(end - begin);
        for (uint32_t i = h.first_lower[u]; i < h.first_lower[u + 1]; i++) {
            const pt_lower below = h.lower[i];
            if (below.node >= h.core_begin) {
                break;
            }
            const weight_t there = length[2 * (size_t)below.pair + PT_DOWN];
            const weight_t back = length[2 * (size_t)below.pair + PT_UP];
            const size_t last = h.first[below.node + 1];
            for (size_t p = (size_t)below.pair + 1; p < last; p++) {
                const size_t arc = place[h.upper[p]];
                offer_way(&length[arc + PT_UP], &via[arc + PT_UP],
                          add(there, length[2 * p + PT_UP]), below.node);
                offer_way(&length[arc + PT_DOWN], &via[arc + PT_DOWN],
                          add(length[2 * p + PT_DOWN], back), below.node);
            }
            work += (int64_t)(last - below.pair);
            if (PT_UNLIKELY(work > PT_POLL_STEPS)) {
                PT_TRY(pt_watch_step(watch, work));
                work = 0;
            }
        }
        for (size_t arc = begin; can_drift && arc < end; arc++) {
            const bool is_real = is_path(length[arc]);
            length[arc] = is_real ? length[arc] : NO_PATH;
            via[arc] |= (uint32_t)is_real - 1;
        }
        PT_TRY(pt_watch_step(watch, work));
    }
    return PT_OK;
}

pt_status TYPED(pt_customize)(pt_index *index, const pt_value *weight, pt_watch *watch) {
    PT_TRY(place_edges(index, weight, watch));
    uint32_t *place = pt_allocate(index->hierarchy->num_nodes, sizeof *place);
    const pt_status status = place != NULL ? relax_triangles(index, place, watch) : PT_NO_MEMORY;
    pt_free(place);
    return status;
}

/* ---- After a few changes ---- */

static best_way lightest_edge(const pt_index *index, pt_node tail, pt_node head, int64_t *work) {
    const pt_graph *graph = index->finder->graph;
    const pt_topology *rows = graph->topology;
    const pt_node u = index->hierarchy->node_of[tail], v = index->hierarchy->node_of[head];
    best_way best = {NO_PATH, PT_NONE};
    for (pt_arc a = rows->first[u]; a < rows->first[u + 1]; a++) {
        if (rows->head[a] == v && weight_of(graph->weight[a]) < best.length) {
            best = (best_way){weight_of(graph->weight[a]), PT_ORIGINAL | pt_edge_of(rows, a)};
        }
    }
    *work += 8 + (int64_t)(rows->first[u + 1] - rows->first[u]);
    return best;
}

/* Works both arcs of a pair out anew, and says whether a length changed. */
static bool recompute(pt_index *index, pt_node low, size_t pair, int64_t *work) {
    const pt_hierarchy *h = index->hierarchy;
    weight_t *length = lengths_in(index->length);
    const pt_node high = h->upper[pair];
    best_way best[2] = {[PT_UP] = lightest_edge(index, low, high, work),
                        [PT_DOWN] = lightest_edge(index, high, low, work)};
    const pt_lower *a = h->lower + h->first_lower[low], *a_end = h->lower + h->first_lower[low + 1];
    const pt_lower *b = h->lower + h->first_lower[high];
    const pt_lower *b_end = h->lower + h->first_lower[high + 1];
    *work += (a_end - a) + (b_end - b);
    for (; a < a_end && a->node < h->core_begin; a++) {
        while (b + 8 < b_end && b[8].node <= a->node) {
            b += 8;
        }
        while (b < b_end && b->node < a->node) {
            b++;
        }
        if (b < b_end && b->node == a->node) {
            const weight_t *to_low = length + 2 * (size_t)a->pair;
            const weight_t *to_high = length + 2 * (size_t)b->pair;
            offer_way(&best[PT_UP].length, &best[PT_UP].via, add(to_low[PT_DOWN], to_high[PT_UP]),
                      a->node);
            offer_way(&best[PT_DOWN].length, &best[PT_DOWN].via,
                      add(to_high[PT_DOWN], to_low[PT_UP]), a->node);
        }
    }
    bool changed = false;
    for (size_t side = PT_UP; side <= PT_DOWN; side++) {
        const best_way way = is_path(best[side].length) ? best[side] : (best_way){NO_PATH, PT_NONE};
        changed |= way.length != length[2 * pair + side];
        length[2 * pair + side] = way.length;
        index->via[2 * pair + side] = way.via;
    }
    return changed;
}

PT_INLINE void mark_stale(uint64_t *stale, size_t pair) {
    stale[pair / 64] |= (uint64_t)1 << pair % 64;
}

/* Marks the pairs above `v` that went by way of it, or now might. */
static void spread_change(const pt_index *index, pt_node v, uint32_t changed, uint64_t *stale) {
    const pt_hierarchy *h = index->hierarchy;
    const weight_t *length = lengths_in(index->length);
    for (uint32_t other = h->first[v]; other < h->first[v + 1]; other++) {
        if (other == changed) {
            continue;
        }
        const size_t low = other < changed ? other : changed, high = (size_t)other + changed - low;
        const size_t pair = pt_pair_of(h, h->upper[low], h->upper[high]);
        const weight_t up = add(length[2 * low + PT_DOWN], length[2 * high + PT_UP]);
        const weight_t down = add(length[2 * high + PT_DOWN], length[2 * low + PT_UP]);
        if (index->via[2 * pair + PT_UP] == v || index->via[2 * pair + PT_DOWN] == v ||
            (is_path(up) && up <= length[2 * pair + PT_UP]) ||
            (is_path(down) && down <= length[2 * pair + PT_DOWN])) {
            mark_stale(stale, pair);
        }
    }
}

static pt_status update_stale(pt_index *index, uint64_t *stale, pt_watch *watch) {
    const pt_hierarchy *h = index->hierarchy;
    /* About half of what starting afresh costs on roads, where that is cheapest. */
    int64_t budget = 1024 + 8 * (int64_t)h->num_pairs;
    for (size_t word = 0; word <= h->num_pairs / 64; word++) {
        for (; stale[word] != 0; stale[word] &= stale[word] - 1) {
            const uint32_t pair = (uint32_t)(64 * word + pt_lowest_bit(stale[word]));
            const pt_node v = pt_bisect(h->first, 0, h->num_nodes, pair);
            int64_t work = 16;
            if (recompute(index, v, pair, &work) && v < h->core_begin) {
                spread_change(index, v, pair, stale);
                work += 4 * (int64_t)(h->first[v + 1] - h->first[v]);
            }
            PT_TRY((budget -= work) < 0 ? PT_STALLED : pt_watch_step(watch, work));
        }
    }
    return PT_OK;
}

pt_status TYPED(pt_update)(pt_index *index, const pt_changes *changes, pt_watch *watch) {
    const pt_hierarchy *h = index->hierarchy;
    const size_t num_words = h->num_pairs / 64 + 1;
    uint64_t *stale = pt_allocate(num_words, sizeof *stale);
    if (stale == NULL) {
        return PT_NO_MEMORY;
    }
    memset(stale, 0, num_words * sizeof *stale);
    for (uint32_t i = 0; i < changes->count; i++) {
        const uint32_t arc = h->arc_of[changes->items[i].edge];
        if (arc != PT_NONE) {
            mark_stale(stale, arc / 2);
        }
    }
    const pt_status status = update_stale(index, stale, watch);
    pt_free(stale);
    return status;
}
