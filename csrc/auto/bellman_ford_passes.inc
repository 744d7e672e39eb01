/* The stage `sweeps`, for wide frontiers, as on random graphs: Bellman-Ford passes that take the
 * labelled nodes in id order, so the arcs stream from memory and there is no queue. Pauses when the
 * frontier has narrowed, and stalls when the distances' fall shows no sign of ending. */
#ifndef PT_BELLMAN_FORD_PASSES_INC
#define PT_BELLMAN_FORD_PASSES_INC

#include "auto/rounds.inc"
#include "auto/samples.inc"
#include "solver/tree.inc"

/* One node at a time, so that a gain runs along consecutive ids within the pass. Passes go up and
 * down in turn, as in Yen's method. */
static pt_status pass_in_order(solver *s, bool downwards) {
    const view g = s->view;
    const uint32_t num_nodes = s->graph->topology->num_nodes;
    s->work += num_nodes / 4;
    for (uint32_t i = 0; i < num_nodes; i++) {
        PT_TRY(pt_watch_at(s->watch, i));
        const pt_node u = downwards ? num_nodes - 1 - i : i;
        if ((g.flags[u] & (LABELLED | OUT_OF_SCOPE)) != LABELLED) {
            continue;
        }
        PT_TRY(begin_scan(&g, u));
        const weight_t from = g.distance[u];
        if (g.first[u + 1] - g.first[u] > LONG_ROW) {
            PT_TRY(scan_long_row(&g, u, from, label_only, NULL));
            continue;
        }
        for (pt_arc a = g.first[u], end = g.first[u + 1]; a < end; a++) {
            if (relax(&g, u, from, a, g.head[a])) {
                set_flags(&g, g.head[a], LABELLED);
            }
        }
    }
    return PT_OK;
}

/* The parent arcs stay as they are and hold no cycle, so no gain needs a second look. */
static inline void take_gain(const view *g, pt_node v, weight_t from, weight_t weight) {
    const bool careful = PT_FLOAT && g->doubt == UNREACHED;
    const weight_t offer = careful ? careful_offer(g->solver, from, weight) : add(from, weight),
                   old = g->distance[v];
    g->distance[v] = offer < old ? offer : old;
    set_flags(g, v, (offer < old) * LABELLED);
}

static void take_gains(void *tree, uint32_t begin, uint32_t end) {
    follow_parent_arcs(tree, begin, end, take_gain);
}

/* Passes every pending gain down the whole tree, where scans would move it one level a pass.
 * Skipping the leaves would triple the scans on adversarial graphs. */
static pt_status update_tree(solver *s) {
    parent_arc_tree tree;
    s->work += 2 * (int64_t)s->size;
    PT_TRY(order_tree(s, &tree));
    return s->may_overflow ? PT_OK : walk_down(&tree, take_gains);
}

typedef struct distance_totals {
    double sum;
    uint32_t count;
} distance_totals;

/* The finite distances of the same few thousand nodes each time. */
static distance_totals sample_distances(const solver *s) {
    distance_totals totals = {0, 0};
    for (uint32_t i = 0; i < s->size; i += s->size / SAMPLED_DISTANCES + 1) {
        const weight_t distance = s->view.distance[member(s, i)];
        totals.sum += distance != UNREACHED ? (double)distance : 0;
        totals.count += distance != UNREACHED;
    }
    return totals;
}

/* Where sweeps suit a graph, the distances fall by less in each round than in the last. */
typedef struct progress {
    distance_totals totals;
    double fall;
    int setbacks;
} progress;

static bool has_stalled(progress *seen, distance_totals totals) {
    const bool comparable = totals.count == seen->totals.count;
    const double fall = comparable ? seen->totals.sum - totals.sum : INFINITY;
    seen->setbacks += comparable && fall > SLOW_FALL * seen->fall;
    seen->totals = totals;
    seen->fall = fall;
    return seen->setbacks >= 2;
}

static pt_status run_passes(solver *s) {
    int64_t next_update = s->work + tunable(s, FIRST_UPDATE_AFTER * (int64_t)s->size);
    progress seen = {{0, 0}, 0, 0};
    const uint32_t num_nodes = s->graph->topology->num_nodes;
    const bool in_order = ids_follow_arcs(s);
    for (bool downwards = false;; downwards = !downwards) {
        const int64_t scans_before = s->scans;
        s->passes++;
        s->work += num_nodes / 16;
        PT_TRY(in_order      ? pass_in_order(s, downwards)
               : is_large(s) ? pass_in_rounds(s)
                             : pass_in_batches(s, 0, num_nodes));
        const int64_t scanned = s->scans - scans_before;
        if (scanned == 0) {
            return PT_OK;
        }
        /* Well below the threshold, so that the two stages do not alternate at every pass. */
        if (!is_wide(s, 4 * scanned)) {
            return PT_PAUSED;
        }
        if (s->work >= next_update) {
            const distance_totals totals = sample_distances(s);
            PT_TRY(update_tree(s));
            if (has_stalled(&seen, totals)) {
                return PT_STALLED;
            }
            next_update = s->work + tunable(s, UPDATE_EVERY * (int64_t)s->size);
        }
    }
}

#endif
