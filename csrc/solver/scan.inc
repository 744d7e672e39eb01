/* The two steps of every method, starting a scan and lowering a distance, and the checks that ride
 * on them: interrupts, the work budget, negative cycles, overflow and round-off. */
#ifndef PT_SCAN_INC
#define PT_SCAN_INC

#include "solver/tree.inc"

static void schedule_checkpoint(solver *s) {
    int64_t due = s->next_poll < s->next_cycle_check ? s->next_poll : s->next_cycle_check;
    due = s->budget_end < due ? s->budget_end : due;
    s->checkpoint = s->tuning->scan_log != NULL ? 0 : due;
}

/* The running method pauses after `work` more. */
static void set_budget(solver *s, int64_t work) {
    s->budget_end = work >= NO_BUDGET - s->work ? NO_BUDGET : s->work + work;
    schedule_checkpoint(s);
}

/* After a walk of `steps` parent arcs. A step may cost as much as dozens of arcs. The gap also
 * grows with the work done, so the walks' share vanishes. A cycle is found late by an eighth of the
 * work so far, and a few dozen arcs for each parent arc of a walk. */
static void schedule_cycle_check(solver *s, int64_t steps) {
    const bool possible = s->graph->summary.num_negative > 0;
    s->next_cycle_check =
        possible ? s->work + 64 + 64 * steps + (s->work - s->scope_start) / 8 : INT64_MAX;
    schedule_checkpoint(s);
}

/* A distance this low is proof of a cycle above it, or is about to overflow. */
static pt_status check_low_distance(solver *s, pt_node u) {
    const view g = s->view;
    bool overflows = false;
    for (pt_arc a = g.first[u]; a < g.first[u + 1]; a++) {
        PT_TRY(poll_in_row(&g, a));
        overflows = overflows || underflows(g.distance[u], g.weight[a]);
    }
    if (overflows || g.distance[u] < s->path_bound) {
        int64_t steps = 0;
        PT_TRY(check_ancestors(s, u, &steps));
    }
    return overflows ? PT_OVERFLOW : PT_OK;
}

/* `u` is about to be scanned. One walk from a LABELLED node is a complete test for negative cycles
 * in the long run: once every simple path has been tried, whatever is lowered hangs from a cycle.
 */
PT_NOINLINE pt_status reach_checkpoint(solver *s, pt_node u) {
    if (s->view.distance[u] < s->distance_floor) {
        PT_TRY(check_low_distance(s, u));
    }
    if (s->work >= s->next_poll) {
        s->next_poll = s->work + PT_POLL_STEPS;
        PT_TRY(pt_watch_poll(s->watch));
    }
    if (s->work >= s->next_cycle_check && s->view.flags[u] & LABELLED) {
        int64_t steps = 0;
        PT_TRY(check_ancestors(s, u, &steps));
        schedule_cycle_check(s, steps);
    }
    if (s->work >= s->budget_end) {
        return PT_PAUSED;
    }
    if (s->scans < s->tuning->scan_log_size) {
        s->tuning->scan_log[s->scans] = (int32_t)u;
    }
    schedule_checkpoint(s);
    return PT_OK;
}

PT_INLINE void count_scan(const view *g, pt_node u) {
    solver *s = g->solver;
    const int64_t degree = g->first[u + 1] - g->first[u];
    s->scans++;
    s->edges_scanned += degree;
    s->work += degree + 1;
}

/* Call before relaxing u's arcs from its present distance, which is finite. */
PT_INLINE pt_status begin_scan(const view *g, pt_node u) {
    solver *s = g->solver;
    PT_ASSERT(is_finite_distance(g->distance[u]));
    if (PT_UNLIKELY(s->work >= s->checkpoint || g->distance[u] < s->distance_floor)) {
        PT_TRY(reach_checkpoint(s, u));
    }
    count_scan(g, u);
    clear_flags(g, u, LABELLED);
    return PT_OK;
}

/* The distance that `weight` offers from `from` on a second look; UNREACHED if it overflows. */
PT_INLINE weight_t careful_offer(const solver *s, weight_t from, weight_t weight) {
#if PT_FLOAT
    return s->careful ? add_with_slack(from, weight, s->slack) : from + weight;
#else
    (void)s;
    return weight > 0 && from > UNREACHED - weight ? UNREACHED : add(from, weight);
#endif
}

/* A SUSPECT's parent arcs are followed later, so only an offer that will be taken makes one. */
PT_NOINLINE weight_t second_look(solver *s, weight_t from, pt_arc arc) {
    const weight_t offer = careful_offer(s, from, s->view.weight[arc]);
    if (PT_FLOAT && offer < s->view.distance[s->view.head[arc]]) {
        set_flags(&s->view, s->view.head[arc], SUSPECT);
        if (!s->any_suspect) { /* which is set before threads come here */
            s->any_suspect = true;
        }
    }
    return offer;
}

/* Relaxes `arc`, from `u` at distance `from` to `v`, and says whether `v` was lowered. The caller
 * then flags it LABELLED. */
PT_INLINE bool relax(const view *g, pt_node u, weight_t from, pt_arc arc, pt_node v) {
    PT_ASSERT(g->first[u] <= arc && arc < g->first[u + 1] && g->head[arc] == v);
    weight_t offer = add(from, g->weight[arc]);
    const weight_t old = g->distance[v];
    if (!(offer < old)) {
        return false;
    }
#if PT_FLOAT
    const bool doubtful = old - offer <= g->doubt;
#else
    const bool doubtful = g->doubt > 0;
#endif
    if (PT_UNLIKELY(doubtful)) {
        offer = second_look(g->solver, from, arc);
        if (!(offer < old)) {
            return false;
        }
    }
    g->distance[v] = offer;
    g->parent_arc[v] = (pt_parent_arc){u, arc};
    return true;
}

/* Flags a lowered node, and says whether it has to join a queue; if so it is now QUEUED. */
PT_INLINE bool label_and_claim(const view *g, pt_node v) {
    const unsigned flags = g->flags[v];
    if (flags & (QUEUED | OUT_OF_SCOPE)) {
        g->flags[v] = (uint8_t)(flags | LABELLED);
        return false;
    }
    g->flags[v] = (uint8_t)(flags | LABELLED | QUEUED);
    return true;
}

/* Round-off can close a cycle of parent arcs that then stands still, and only by a SUSPECT step. */
static pt_status check_suspects(solver *s) {
    if (!s->any_suspect) {
        return PT_OK;
    }
    s->any_suspect = false;
    uint32_t count = 0;
    for (uint32_t i = 0; i < s->size; i++) {
        PT_TRY(pt_watch_at(s->watch, i));
        const pt_node v = member(s, i);
        s->pending[count] = v;
        count += (s->view.flags[v] & SUSPECT) != 0;
    }
    parent_arc_tree tree;
    return count > s->size / 8 + 64 ? order_tree(s, &tree)
                                    : check_all_ancestors(s, s->pending, count);
}

/* What a method must leave behind: no arc lowers its head, and each parent arc accounts for its
 * head's distance. Careful sums and those near overflow follow other rules. */
PT_INLINE bool is_settled(const solver *s) {
    const view g = s->view;
    bool holds = true;
    for (uint32_t i = 0; i < s->size && !s->careful && !s->may_overflow; i++) {
        const pt_node u = member(s, i);
        for (pt_arc a = g.first[u]; is_finite_distance(g.distance[u]) && a < g.first[u + 1]; a++) {
            const weight_t offer = add(g.distance[u], g.weight[a]), held = g.distance[g.head[a]];
            const bool is_parent = is_finite_distance(held) && g.parent_arc[g.head[a]].arc == a;
            holds &= is_parent ? held == offer : held <= offer;
        }
    }
    return holds;
}

/* Runs `method` to the end on the scope. */
static pt_status run_on_scope(solver *s, method_fn method) {
    s->scope_start = s->work;
    schedule_cycle_check(s, 0);
    PT_TRY(method(s));
    PT_ASSERT(is_settled(s));
    return check_suspects(s);
}

#endif
