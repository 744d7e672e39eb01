/* Scanning many short rows at once. A batch lists all their arcs, compares them, and then applies
 * the gains, each in a loop of its own, so that few branches depend on the data. */
#ifndef PT_BATCH_INC
#define PT_BATCH_INC

#include "auto/thresholds.inc"
#include "solver/rows.inc"

#define BATCH_ARCS (BATCH_NODES * LONG_ROW)

typedef struct batch {
    size_t num_arcs;
    weight_t from[BATCH_NODES];
    pt_arc arcs[BATCH_ARCS + 8];
    uint8_t owners[BATCH_ARCS + 8]; /* each arc's place in `from` */
    uint64_t lowering[BATCH_ARCS / 64];
} batch;

/* Eight at a time whatever the degree, which is cheaper than mispredicting it. */
PT_INLINE size_t list_row(batch *b, size_t num_arcs, uint32_t owner, pt_arc begin, pt_arc degree) {
    pt_arc done = 0;
    do {
        for (pt_arc k = 0; k < 8; k++) {
            b->arcs[num_arcs + done + k] = begin + done + k;
        }
        memset(&b->owners[num_arcs + done], (int)owner, 8);
        done += 8;
    } while (done < degree);
    return num_arcs + degree;
}

/* Sets a bit of `lowering` for each listed arc that can lower its head. */
PT_INLINE void compare_arcs(const view *g, batch *b) {
    for (size_t i = 0; i < b->num_arcs; i++) {
        PT_PREFETCH(&g->distance[g->head[b->arcs[i]]]);
    }
    for (size_t base = 0; base < b->num_arcs; base += 64) {
        uint64_t mask = 0;
        for (size_t i = b->num_arcs - base < 64 ? b->num_arcs : base + 64; i-- > base;) {
            const pt_arc a = b->arcs[i];
            mask = 2 * mask + (add(b->from[b->owners[i]], g->weight[a]) < g->distance[g->head[a]]);
        }
        b->lowering[base / 64] = mask;
    }
}

/* The first arc from `a` on that can lower its head, or `end`. In a long row few can, so the
 * branches are predictable. AVX2 gathers took three times as long. */
PT_NOINLINE size_t next_lowering_arc(const view *g, weight_t from, size_t a, size_t end) {
    const pt_node *head = g->head;
    const weight_t *weight = g->weight, *distance = g->distance;
    for (; a + 8 <= end; a += 8) {
        /* The hardware's own prefetching stops at each page's end. */
        PT_PREFETCH_AHEAD(head + a, 1024);
        PT_PREFETCH_AHEAD(weight + a, 2048);
        for (size_t k = 0; k < 8; k++) {
            if (PT_UNLIKELY(add(from, weight[a + k]) < distance[head[a + k]])) {
                return a + k;
            }
        }
    }
    while (a < end && !(add(from, weight[a]) < distance[head[a]])) {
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
            if (relax(g, u, from, (pt_arc)a, v)) {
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
    batch b;
    size_t num_arcs = 0;
    int64_t edges = 0;
    for (uint32_t i = 0; i < count; i++) {
        PT_PREFETCH(&g->first[nodes[i]]);
        PT_PREFETCH(&g->distance[nodes[i]]);
    }
    for (uint32_t i = 0; i < count; i++) {
        const pt_node u = nodes[i];
        const pt_arc begin = g->first[u], degree = g->first[u + 1] - begin;
        const weight_t from = b.from[i] = g->distance[u];
        if (PT_UNLIKELY(from < s->distance_floor)) {
            PT_TRY(check_low_distance(s, u));
        }
        g->flags[u] = (uint8_t)((g->flags[u] & ~(LABELLED | cleared)) | set);
        edges += degree;
        if (degree > LONG_ROW) {
            PT_TRY(scan_long_row(g, u, from, on_lowered, stage));
        } else {
            prefetch_arcs(g, u);
            num_arcs = list_row(&b, num_arcs, i, begin, degree);
        }
    }
    s->scans += count;
    s->edges_scanned += edges;
    s->work += edges + count;

    b.num_arcs = num_arcs;
    compare_arcs(g, &b);
    for (size_t base = 0; base < num_arcs; base += 64) {
        for (uint64_t mask = b.lowering[base / 64]; mask != 0; mask &= mask - 1) {
            const size_t i = base + pt_lowest_bit(mask);
            const pt_node v = g->head[b.arcs[i]];
            PT_PREFETCH(&g->parent_arc[v]);
            if (relax(g, nodes[b.owners[i]], b.from[b.owners[i]], b.arcs[i], v)) {
                on_lowered(g, stage, v);
            }
        }
    }
    return PT_OK;
}

#endif
