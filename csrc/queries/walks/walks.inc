/* Bellman-Ford in strict rounds: after round k each distance is the weight of the lightest walk of
 * at most k edges. A round scans the nodes that the one before lowered, from the distances they had
 * then, so it costs O(E) at most, and the rounds end early once nothing is lowered.
 *
 * A walk may pass a node twice, so there is no tree: each node lowered in a round is one step.
 *
 * Floats: walks are ranked by their weight plus tolerance * sum(|w|), rounded up, so that a lap of
 * a cycle that is zero up to round-off never pays; whole weights add nothing to that margin.
 * Distances are still sums of the true weights. */
#include "base/allocate.h"
#include "queries/walks/beyond.inc"
#include "queries/walks/walks.h"
#include "solver/weights.h"

/* How a node was lowered in this round. */
typedef struct lowering {
    pt_node node;
    pt_arc arc; /* PT_NONE for a source */
    int64_t previous_step;
} lowering;

typedef struct walker {
    const pt_graph *graph;
    pt_walks *walks;
    pt_watch *watch;
    pt_stats *stats;
    double slack;
    weight_t *distance, *rank; /* one array, unless `slack` is in use */
    uint32_t *slot;            /* by node: its place in `lowered`, or PT_NONE */
    lowering *lowered;
    uint32_t num_lowered;
    walk_end *ends;
    uint32_t num_ends;
    walk_end *beyond; /* by node, for those without a distance; NULL until one is needed */
} walker;

PT_INLINE void record(walker *w, lowering how, weight_t distance, weight_t rank) {
    w->distance[how.node] = distance;
    w->rank[how.node] = rank;
    if (w->slot[how.node] == PT_NONE) {
        w->slot[how.node] = w->num_lowered++;
    }
    w->lowered[w->slot[how.node]] = how;
}

static pt_status start_walks(walker *w, const pt_options *options) {
    const uint32_t num_nodes = w->graph->topology->num_nodes;
    for (pt_node v = 0; v < num_nodes; v++) {
        PT_TRY(pt_watch_at(w->watch, v));
        w->distance[v] = w->rank[v] = UNREACHED;
        w->slot[v] = PT_NONE;
        if (w->walks->last_steps != NULL) {
            w->walks->last_steps[v] = -1;
        }
    }
    const uint32_t count = options->sources != NULL ? (uint32_t)options->num_sources : num_nodes;
    for (uint32_t i = 0; i < count; i++) {
        PT_TRY(pt_watch_at(w->watch, i));
        const pt_node v = options->sources != NULL ? (pt_node)options->sources[i] : i;
        const weight_t start = start_of(options, i);
        if (!is_finite_distance(start)) {
            return PT_OVERFLOW;
        }
        if (start < w->distance[v]) {
            record(w, (lowering){v, PT_NONE, -1}, start, start);
        }
    }
    return PT_OK;
}

/* Turns what was lowered into steps, and into the ends that the next round extends. */
static pt_status end_round(walker *w) {
    pt_walks *walks = w->walks;
    for (uint32_t i = 0; i < w->num_lowered; i++) {
        PT_TRY(pt_watch_step(w->watch, 4));
        const lowering how = w->lowered[i];
        const int64_t step = walks->num_steps++;
        if (step < walks->capacity) {
            const int32_t edge =
                how.arc == PT_NONE ? -1 : (int32_t)pt_edge_of(w->graph->topology, how.arc);
            walks->steps[step] = (pt_step){how.previous_step, (int32_t)how.node, edge};
        }
        if (walks->last_steps != NULL) {
            walks->last_steps[how.node] = step;
        }
        w->slot[how.node] = PT_NONE;
        w->ends[i] = (walk_end){w->distance[how.node], w->rank[how.node], step, how.node, 0};
        if (PT_UNLIKELY(w->ends[i].distance == UNREACHED)) {
            const walk_end high = w->beyond[how.node];
            w->ends[i] = (walk_end){high.distance, high.rank, step, how.node, high.excess};
        }
    }
    w->num_ends = w->num_lowered;
    w->num_lowered = 0;
    return PT_OK;
}

static pt_status extend_beyond(walker *w, walk_end end, lowering how, weight_t weight) {
    const walk_end next = add_beyond(end, weight, w->rank != w->distance, w->slack);
    if (next.excess < 0) {
        return PT_OVERFLOW;
    }
    if (next.excess == 0 && next.rank < w->rank[how.node]) {
        record(w, how, next.distance, next.rank);
    }
    if (w->distance[how.node] != UNREACHED) {
        return PT_OK;
    }
    if (w->beyond == NULL) {
        const size_t num_nodes = w->graph->topology->num_nodes;
        if ((w->beyond = pt_allocate(num_nodes, sizeof *w->beyond)) == NULL) {
            return PT_NO_MEMORY;
        }
        PT_TRY(pt_watch_fill(w->watch, w->beyond, 0, num_nodes * sizeof *w->beyond));
    }
    walk_end *best = &w->beyond[how.node];
    if (best->excess == 0 || next.excess < best->excess ||
        (next.excess == best->excess && next.rank < best->rank)) {
        *best = next;
        record(w, how, UNREACHED, UNREACHED);
    }
    return PT_OK;
}

static pt_status extend(walker *w, walk_end end) {
    const pt_topology *rows = w->graph->topology;
    const weight_t *weights = (const weight_t *)(const void *)w->graph->weight;
    const pt_arc begin = rows->first[end.node], stop = rows->first[end.node + 1];
    w->stats->scans++;
    w->stats->edges_scanned += stop - begin;
    for (pt_arc a = begin; a < stop; a++) {
        PT_TRY(pt_watch_at(w->watch, a));
        const pt_node v = rows->head[a];
        const weight_t weight = weights[a], distance = add(end.distance, weight);
        weight_t rank = add(end.rank, weight);
        if (PT_UNLIKELY(end.excess > 0 || leaves_range(end.distance, weight))) {
            PT_TRY(extend_beyond(w, end, (lowering){v, a, end.step}, weight));
            continue;
        }
#if PT_FLOAT
        if (w->rank != w->distance && rank <= w->rank[v]) {
            rank = fmin(add_with_slack(end.rank, weight, slack_for(weight, w->slack)), DBL_MAX);
        }
#endif
        if (rank < w->rank[v]) {
            record(w, (lowering){v, a, end.step}, distance, rank);
        }
    }
    return pt_watch_step(w->watch, 1 + (int64_t)(stop - begin));
}

static pt_status run_rounds(walker *w, const pt_options *options) {
    PT_TRY(start_walks(w, options));
    PT_TRY(end_round(w));
    for (; w->num_ends > 0 && w->stats->passes < w->walks->max_edges; w->stats->passes++) {
        for (uint32_t i = 0; i < w->num_ends; i++) {
            if (i + 8 < w->num_ends) {
                const pt_arc soon = w->graph->topology->first[w->ends[i + 8].node];
                PT_PREFETCH(&w->graph->topology->head[soon]);
                PT_PREFETCH(&w->graph->weight[soon]);
            }
            PT_TRY(extend(w, w->ends[i]));
        }
        PT_TRY(end_round(w));
    }
    for (pt_node v = 0; w->beyond != NULL && v < w->graph->topology->num_nodes; v++) {
        PT_TRY(pt_watch_at(w->watch, v));
        if (w->distance[v] == UNREACHED && w->beyond[v].excess > 0) {
            return PT_OVERFLOW;
        }
    }
    return PT_OK;
}

pt_status PT_WALK(const pt_graph *graph, const pt_options *options, pt_walks *walks,
                  pt_watch *watch, pt_result *result) {
    const size_t num_nodes = graph->topology->num_nodes;
    const bool ranked = PT_FLOAT && graph->summary.num_negative > 0;
    walker w = {.graph = graph,
                .walks = walks,
                .watch = watch,
                .stats = &result->stats,
                .slack = options->tolerance,
                .distance = (weight_t *)(void *)result->distance,
                .slot = pt_allocate(num_nodes, sizeof *w.slot),
                .lowered = pt_allocate(num_nodes, sizeof *w.lowered),
                .ends = pt_allocate(num_nodes, sizeof *w.ends)};
    w.rank = ranked ? pt_allocate(num_nodes, sizeof *w.rank) : w.distance;
    result->stats = (pt_stats){.method = "bf"};
    walks->num_steps = 0;
    pt_status status = PT_NO_MEMORY;
    if (w.slot && w.lowered && w.ends && w.rank) {
        status = pt_watch_fill(watch, result->parent_arc, 0xff, num_nodes * sizeof(pt_parent_arc));
    }
    if (status == PT_OK) {
        status = run_rounds(&w, options);
    }
    pt_free(ranked ? w.rank : NULL);
    pt_free(w.slot);
    pt_free(w.lowered);
    pt_free(w.ends);
    pt_free(w.beyond);
    return status;
}
