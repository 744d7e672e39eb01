/* The lightest negative cycles of a graph that changes, by pt_negative_cycles on few of its edges.
 *
 * An answer leaves a standing query behind: the edges of somewhat more cycles than were asked for,
 * and a threshold below which no other cycle weighs. After some changes, a cycle below it lies on
 * those edges or has a changed one, and the short walks around a changed edge are few as a rule.
 * If enough cycles among all these are below the threshold, they are the answer. If not, or if
 * gathering the walks takes as long as a pass over the graph, all edges are searched again. */
#include "queries/dynamic/dynamic.h"

#include "base/arith/rounding.h"
#include "base/status.h"
#include "queries/cycles/top_k.h"

enum {
    /* Beyond this the walks around an edge are seldom few. It also bounds the recursion. */
    MOST_EDGES = 8,
    /* Cycles kept beyond those asked for, so that changes may spoil some; each costs time. */
    NUM_SPARE = 6,
    MOST_CYCLES = 1 << 16,
    /* The gathering may take so many steps even in a small graph. */
    FREE_STEPS = 256
};

typedef struct gathering {
    pt_dynamic *d;
    pt_watch *watch;
    pt_slots *slots; /* those that are marked */
    int64_t limit;   /* of d->work, and then PT_PAUSED */
} gathering;

static pt_status take(gathering *g, pt_slot slot) {
    pt_edge_record *edge = &g->d->edges.items[slot];
    if (!edge->marked && !pt_is_off(edge->weight)) {
        PT_TRY(PT_RESERVE_ONE_MORE(*g->slots));
        g->slots->items[g->slots->count++] = slot;
        edge->marked = true;
    }
    return PT_OK;
}

/* Takes the edges of all walks of 1 to `most` edges from `node` to `goal`; backwards, from `goal`.
 */
static pt_status take_walks(gathering *g, pt_side side, pt_node node, pt_node goal, int64_t most,
                            bool *found) {
    const pt_node_record *nodes = g->d->nodes.items;
    pt_neighbours list = nodes[node].neighbours[side];
    if (most == 1 && nodes[goal].neighbours[!side].count < list.count) {
        list = nodes[goal].neighbours[!side];
        goal = node;
    }
    PT_TRY(pt_spend(g->d, g->watch, 1 + (int64_t)(most == 1 ? list.count / 8 : list.count)));
    if (g->d->work > g->limit) {
        return PT_PAUSED;
    }
    for (uint32_t i = 0; i < list.count; i++) {
        bool leads_there = list.items[i].other == goal;
        if (most > 1 && !leads_there) {
            PT_TRY(take_walks(g, side, list.items[i].other, goal, most - 1, &leads_there));
        }
        if (leads_there) {
            PT_TRY(take(g, list.items[i].slot));
            *found = true;
        }
    }
    return PT_OK;
}

/* Takes the edges of every short cycle that has this one. */
static pt_status take_around(gathering *g, pt_slot slot, const pt_cycle_options *options) {
    const pt_edge_record *edge = &g->d->edges.items[slot];
    if (pt_is_off(edge->weight)) {
        return PT_OK;
    }
    const pt_neighbours *at_tail = g->d->nodes.items[edge->ends[0]].neighbours;
    const pt_neighbours *at_head = g->d->nodes.items[edge->ends[1]].neighbours;
    const pt_node hub = edge->ends[at_head[FORWARD].count > at_tail[BACKWARD].count];
    const pt_node root = options->through >= 0 ? (pt_node)options->through : hub;
    bool closes = true;
    for (int side = FORWARD; side <= BACKWARD && closes; side++) {
        const pt_node start = edge->ends[!side];
        const int64_t most = options->max_edges - 1 - (edge->ends[side] != root);
        closes = start == root;
        if (!closes && most > 0) {
            PT_TRY(take_walks(g, (pt_side)side, start, root, most, &closes));
        }
    }
    return closes ? take(g, slot) : PT_OK;
}

/* `before` is NULL for the walks through the options' node. */
static pt_status gather(gathering *g, const pt_standing_query *before,
                        const pt_cycle_options *options) {
    if (before == NULL) {
        bool found = false;
        const pt_node root = (pt_node)options->through;
        return take_walks(g, FORWARD, root, root, options->max_edges, &found);
    }
    for (uint32_t i = 0; i < before->edges.count; i++) {
        PT_TRY(take(g, before->edges.items[i]));
    }
    for (int64_t change = before->num_changes; change < g->d->num_changes; change++) {
        PT_TRY(take_around(g, g->d->recent[change % NUM_RECENT], options));
    }
    return PT_OK;
}

static void unmark(pt_dynamic *d, const pt_slots *slots) {
    for (uint32_t i = 0; i < slots->count; i++) {
        d->edges.items[slots->items[i]].marked = false;
    }
}

static pt_status take_some_edges(pt_dynamic *d, pt_watch *watch, const pt_standing_query *before,
                                 const pt_cycle_options *options, pt_snapshot *s) {
    gathering g = {d, watch, &s->slots, d->work + FREE_STEPS + pt_size_of(d)};
    const pt_status status = gather(&g, before, options);
    unmark(d, &s->slots);
    PT_TRY(status);
    pt_forget_visits(d);
    if (options->through >= 0) {
        PT_TRY(pt_take_node(d, (pt_node)options->through));
    }
    for (uint32_t i = 0; i < s->slots.count; i++) {
        PT_TRY(pt_watch_at(watch, i));
        PT_TRY(pt_take_node(d, d->edges.items[s->slots.items[i]].ends[0]));
        PT_TRY(pt_take_node(d, d->edges.items[s->slots.items[i]].ends[1]));
    }
    return PT_OK;
}

/* Writes the cycles in the graph's own terms. Without `through`, each starts at its lowest node. */
static pt_status keep_cycles(pt_dynamic *d, pt_watch *watch, const pt_snapshot *s,
                             const pt_cycle_list *list, bool has_root) {
    size_t num_steps = 0;
    for (const pt_cycle *cycle = pt_cycle_list_cycles(list); cycle != NULL; cycle = cycle->next) {
        num_steps += (size_t)cycle->length;
    }
    d->listed.count = d->cycles.count = 0;
    PT_TRY(PT_RESERVE(d->listed, num_steps));
    PT_TRY(PT_RESERVE(d->cycles, (size_t)pt_cycle_list_size(list)));
    for (const pt_cycle *cycle = pt_cycle_list_cycles(list); cycle != NULL; cycle = cycle->next) {
        PT_TRY(pt_watch_step(watch, 4 * (int64_t)cycle->length));
        int32_t at = 0;
        for (int32_t i = 1; i < cycle->length && !has_root; i++) {
            const pt_node node = pt_snapshot_node(d, s, cycle->nodes[i]);
            at = node < pt_snapshot_node(d, s, cycle->nodes[at]) ? i : at;
        }
        pt_dynamic_edge *steps = d->listed.items + d->listed.count;
        for (int32_t i = 0; i < cycle->length; i++, at = at + 1 < cycle->length ? at + 1 : 0) {
            const pt_edge_record *edge = &d->edges.items[s->slots.items[cycle->edges[at]]];
            steps[i] = pt_step_from(edge, pt_snapshot_node(d, s, cycle->nodes[at]));
        }
        d->listed.count += (uint32_t)cycle->length;
        d->cycles.items[d->cycles.count++] = (pt_dynamic_walk){cycle->length, steps};
    }
    return PT_OK;
}

static pt_status search(pt_dynamic *d, pt_watch *watch, pt_snapshot *s, pt_cycle_options options) {
    PT_TRY(pt_snapshot_build(d, watch, s));
    options.through = s->partial && options.through >= 0 ? 0 : options.through;
    pt_cycle_list *list;
    pt_status status = pt_negative_cycles_watched(s->graph, &options, watch, &list);
    status = status == PT_OK ? keep_cycles(d, watch, s, list, options.through >= 0) : status;
    pt_cycle_list_free(list);
    return status;
}

/* A bound on a short cycle's weight: from above if `sign` is 1, and from below if it is -1. */
static double bound_on(pt_dynamic_walk cycle, double sign) {
    double sum = 0, magnitude = 0;
    for (int32_t i = 0; i < cycle.length; i++) {
        sum += pt_real_of(cycle.edges[i].weight);
        magnitude += fabs(pt_real_of(cycle.edges[i].weight));
    }
    const double bound = sum + sign * 2 * (double)MOST_EDGES * PT_ROUND_OFF * magnitude;
    return isfinite(bound) ? bound : sign * INFINITY;
}

/* The cycles in hand are the lightest of all that weigh less than `threshold`. */
static pt_status let_stand(pt_dynamic *d, pt_standing_query *query, const pt_cycle_options *options,
                           double threshold) {
    if (d->cycles.count == options->count + NUM_SPARE) {
        threshold = fmin(threshold, bound_on(d->cycles.items[d->cycles.count - 1], -1));
    }
    *query = (pt_standing_query){.edges = query->edges};
    PT_TRY(PT_RESERVE(query->edges, d->listed.count));
    query->edges.count = d->listed.count;
    for (uint32_t i = 0; i < d->listed.count; i++) {
        query->edges.items[i] = pt_slot_of(d, d->listed.items[i].id);
    }
    *query =
        (pt_standing_query){options->max_edges, options->count, options->through, d->grid.exact,
                            d->num_changes,     threshold,      query->edges};
    return PT_OK;
}

static pt_standing_query *standing_query_for(pt_dynamic *d, const pt_cycle_options *options) {
    for (pt_standing_query *query = d->standing; query < d->standing + NUM_STANDING; query++) {
        if (query->max_edges == options->max_edges && query->count == options->count &&
            query->through == options->through) {
            return query;
        }
    }
    pt_standing_query *oldest = &d->standing[d->next_standing++ % NUM_STANDING];
    oldest->max_edges = 0;
    return oldest;
}

/* PT_PAUSED if these edges do not settle the question. */
static pt_status search_some_edges(pt_dynamic *d, pt_watch *watch, const pt_standing_query *before,
                                   const pt_cycle_options *options, int64_t num_needed) {
    pt_snapshot s = {.partial = true};
    pt_status status = take_some_edges(d, watch, before, options, &s);
    PT_TRY(pt_snapshot_finish(&s, status == PT_OK ? search(d, watch, &s, *options) : status));
    const bool is_settled = before == NULL || before->threshold == INFINITY ||
                            (d->cycles.count >= num_needed &&
                             bound_on(d->cycles.items[num_needed - 1], 1) < before->threshold);
    return is_settled ? PT_OK : PT_PAUSED;
}

static pt_status list_cycles(pt_dynamic *d, pt_watch *watch, const pt_cycle_options *options) {
    const bool is_local = !d->undirected && options->max_edges <= MOST_EDGES;
    const bool may_stand = is_local && options->count > 0 && options->count <= MOST_CYCLES;
    pt_standing_query *query = may_stand ? standing_query_for(d, options) : NULL;
    pt_cycle_options wider = *options;
    wider.tolerance = d->tolerance;
    wider.count += may_stand ? NUM_SPARE : 0;

    pt_status status = PT_PAUSED;
    if (may_stand && query->max_edges > 0 && query->exact == d->grid.exact &&
        d->num_changes - query->num_changes <= NUM_RECENT) {
        status = search_some_edges(d, watch, query, &wider, options->count);
    }
    const double threshold = status == PT_OK ? query->threshold : INFINITY;
    if (status == PT_PAUSED && is_local && options->through >= 0) {
        status = search_some_edges(d, watch, NULL, &wider, 0);
    }
    if (status == PT_PAUSED) {
        pt_snapshot s = {0};
        status = pt_snapshot_finish(&s, search(d, watch, &s, wider));
    }
    return status == PT_OK && may_stand ? let_stand(d, query, options, threshold) : status;
}

pt_status pt_dynamic_negative_cycles(pt_dynamic *d, const pt_cycle_options *options,
                                     const pt_dynamic_walk **cycles, int64_t *count) {
    *cycles = NULL;
    *count = 0;
    if (options->max_edges < 1) {
        return PT_BAD_ARGUMENT;
    }
    if (options->through < -1 || options->through >= (int64_t)d->nodes.count) {
        return PT_BAD_NODE;
    }
    pt_watch watch = pt_watch_start(&options->stop);
    if (d->misfit) {
        PT_TRY(pt_fit_grid(d, &watch));
    }
    PT_TRY(list_cycles(d, &watch, options));
    *cycles = d->cycles.items;
    *count =
        options->count >= 0 && options->count < d->cycles.count ? options->count : d->cycles.count;
    return PT_OK;
}
