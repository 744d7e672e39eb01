/* Reading rows faster than one arc after another allows.
 *
 * A scan waits for three cache misses in a row, and cannot predict which arcs lower their heads. So
 * rows are fetched ahead, and comparisons are gathered in a bit mask. Listing them instead, as in
 * `found[n] = i; n += condition`, takes up to three times as long: each store's address waits for a
 * miss, and later loads wait for the store. */
#ifndef PT_ROWS_INC
#define PT_ROWS_INC

#include "solver/scan.inc"

/* Told of each lowered node; must flag it LABELLED. */
typedef void (*lowered_fn)(const view *g, void *stage, pt_node v);

static inline void label_only(const view *g, void *stage, pt_node v) {
    (void)stage;
    set_flags(g, v, LABELLED);
}

PT_INLINE void prefetch_arcs(const view *g, pt_node u) {
    const size_t begin = g->first[u], end = g->first[u + 1];
    PT_PREFETCH(&g->head[begin]);
    PT_PREFETCH(&g->weight[begin]);
    PT_PREFETCH_AHEAD(&g->head[end], -1);
    PT_PREFETCH_AHEAD(&g->weight[end], -1);
}

/* Called for each of `nodes` in turn, this starts each miss when the one before has been served. */
PT_INLINE void look_ahead(const view *g, const pt_node *nodes, size_t index, size_t count) {
    const size_t last = count - 1;
    PT_PREFETCH(&g->first[nodes[index + 24 < last ? index + 24 : last]]);
    const pt_node soon = nodes[index + 16 < last ? index + 16 : last];
    prefetch_arcs(g, soon);
    PT_PREFETCH(&g->distance[soon]);
    const pt_node *heads = &g->head[g->first[nodes[index + 8 < last ? index + 8 : last]]];
    for (size_t k = 0; k < PT_SPARE_HEADS; k++) {
        prefetch_node(g, heads[k]);
    }
}

/* A bit for each of `count` arcs from `begin`, at most 64, that can lower its head. */
PT_INLINE uint64_t lowering_arcs(const view *g, weight_t from, size_t begin, size_t count) {
    uint64_t mask = 0;
    for (size_t i = 0; i < count; i++) {
        mask |= (uint64_t)(add(from, g->weight[begin + i]) < g->distance[g->head[begin + i]]) << i;
    }
    return mask;
}

/* Relaxes u's arcs, in their order. */
PT_INLINE pt_status relax_row(const view *g, pt_node u, weight_t from, lowered_fn on_lowered,
                              void *stage) {
    const pt_arc begin = g->first[u], end = g->first[u + 1];
    if (end - begin <= SHORT_ROW) {
        for (pt_arc a = begin; a < end; a++) {
            const pt_node v = g->head[a];
            if (relax(g, u, from, a, v)) {
                on_lowered(g, stage, v);
            }
        }
        return PT_OK;
    }
    for (size_t base = begin; base < end; base += 64) {
        if (end - base > 64) {
            PT_TRY(pt_watch_step(g->solver->watch, 64));
        }
        uint64_t mask = lowering_arcs(g, from, base, end - base < 64 ? end - base : 64);
        for (; mask != 0; mask &= mask - 1) {
            const pt_arc a = (pt_arc)base + pt_lowest_bit(mask);
            const pt_node v = g->head[a];
            if (relax(g, u, from, a, v)) {
                on_lowered(g, stage, v);
            }
        }
    }
    return PT_OK;
}

#endif
