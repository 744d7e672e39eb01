/* Scanning many nodes at once. One scan waits for three cache misses in a row and mispredicts
 * several branches. A batch goes through the same steps in separate loops with no dependent
 * branches, so the misses of different nodes overlap. */
#ifndef PT_BATCH_INC
#define PT_BATCH_INC

#include "solver/scan.inc"

enum {
    BATCH_NODES = 64,
    LONG_ROW = 24, /* longer rows have enough parallel work of their own */
    BATCH_ARCS = BATCH_NODES * LONG_ROW,
    CACHED_LABELS = 1 << 18 /* with more, a loop of prefetches alone gains 15% */
};

/* Told of each lowered node; must flag it LABELLED. */
typedef void (*lowered_fn)(const view *g, void *stage, pt_node v);

/* The first arc from `a` on that can lower its head, or `end`. In a long row few can, so the
 * branches are predictable. AVX2 gathers took three times as long. */
PT_NOINLINE size_t next_lowering_arc(const view *g, weight_t from, size_t a, size_t end) {
    const pt_node *head = g->head;
    const weight_t *weight = g->weight, *label = g->label;
    for (; a + 8 <= end; a += 8) {
        /* The hardware's own prefetching stops at each page's end. */
        PT_PREFETCH_AHEAD(head + a, 1024);
        PT_PREFETCH_AHEAD(weight + a, 2048);
        for (size_t k = 0; k < 8; k++) {
            if (PT_UNLIKELY(add(from, weight[a + k]) < label[head[a + k]])) {
                return a + k;
            }
        }
    }
    while (a < end && !(add(from, weight[a]) < label[head[a]])) {
        a++;
    }
    return a;
}

PT_INLINE pt_status scan_long_row(const view *g, pt_node u, weight_t from, lowered_fn on_lowered,
                                  void *stage) {
    const view *shared = &g->solver->view; /* taking g's address would spill it from registers */
    for (size_t a = g->first[u], row_end = g->first[u + 1], end; a < row_end; a = end) {
        end = row_end - a > PT_POLL_STEPS ? a + PT_POLL_STEPS : row_end;
        PT_TRY(pt_watch_step(g->solver->watch, (int64_t)(end - a)));
        for (; (a = next_lowering_arc(shared, from, a, end)) < end; a++) {
            const pt_node v = g->head[a];
            if (lower(g, u, from, (pt_arc)a, v)) {
                on_lowered(g, stage, v);
            }
        }
    }
    return PT_OK;
}

/* Scans `count` distinct LABELLED nodes, at least one and at most BATCH_NODES. Their flags lose
 * `cleared` and gain `set`. */
PT_INLINE pt_status scan_batch(const view *g, const pt_node *nodes, uint32_t count,
                               unsigned cleared, unsigned set, lowered_fn on_lowered, void *stage) {
    solver *s = g->solver;
    if (PT_UNLIKELY(s->work >= s->checkpoint)) {
        PT_TRY(reach_checkpoint(s, nodes[0]));
    }
    weight_t from[BATCH_NODES];
    pt_arc arcs[BATCH_ARCS + 8];
    uint8_t owners[BATCH_ARCS + 8]; /* each arc's place in `nodes` */
    size_t num_arcs = 0;
    int64_t edges = 0;
    for (uint32_t i = 0; i < count; i++) {
        PT_PREFETCH(&g->first[nodes[i]]);
        PT_PREFETCH(&g->label[nodes[i]]);
    }
    for (uint32_t i = 0; i < count; i++) {
        const pt_node u = nodes[i];
        const pt_arc begin = g->first[u], degree = g->first[u + 1] - begin;
        from[i] = g->label[u];
        if (PT_UNLIKELY(from[i] < s->label_floor)) {
            PT_TRY(check_low_label(s, u));
        }
        g->flags[u] = (uint8_t)((g->flags[u] & ~(LABELLED | cleared)) | set);
        edges += degree;
        if (degree > LONG_ROW) {
            PT_TRY(scan_long_row(g, u, from[i], on_lowered, stage));
            continue;
        }
        PT_PREFETCH(&g->head[begin]);
        PT_PREFETCH(&g->weight[begin]);
        PT_PREFETCH(&g->weight[begin + degree]);
        /* Eight at a time whatever the degree, which is cheaper than mispredicting it. */
        pt_arc done = 0;
        do {
            for (pt_arc k = 0; k < 8; k++) {
                arcs[num_arcs + done + k] = begin + done + k;
            }
            memset(&owners[num_arcs + done], (int)i, 8);
            done += 8;
        } while (done < degree);
        num_arcs += degree;
    }
    s->scans += count;
    s->edges_scanned += edges;
    s->work += edges + count;

    if (s->size > CACHED_LABELS) {
        for (size_t i = 0; i < num_arcs; i++) {
            PT_PREFETCH(&g->label[g->head[arcs[i]]]);
        }
    }
    uint16_t found[BATCH_ARCS];
    size_t num_found = 0;
    for (size_t i = 0; i < num_arcs; i++) {
        found[num_found] = (uint16_t)i;
        num_found += add(from[owners[i]], g->weight[arcs[i]]) < g->label[g->head[arcs[i]]];
    }
    for (size_t i = 0; i < num_found; i++) {
        const pt_arc a = arcs[found[i]];
        const size_t owner = owners[found[i]];
        const pt_node v = g->head[a];
        PT_PREFETCH(&g->link[v]);
        if (lower(g, nodes[owner], from[owner], a, v)) {
            on_lowered(g, stage, v);
        }
    }
    return PT_OK;
}

#endif
