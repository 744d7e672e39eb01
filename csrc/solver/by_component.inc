/* Solving one strongly connected component at a time, in topological order. No distance changes
 * once its component is done, so a node on no cycle is scanned once. */
#ifndef PT_BY_COMPONENT_INC
#define PT_BY_COMPONENT_INC

#include "solver/rows.inc"

/* Gives -inf to all that `node` reaches. Those nodes are never lowered or scanned again. */
static pt_status flood_minus_infinity(solver *s, pt_node node) {
    const view g = s->view;
    pt_node *stack = s->pending;
    uint32_t height = 0;
    g.distance[node] = MINUS_INFINITY;
    stack[height++] = node;
    while (height > 0) {
        const pt_node u = stack[--height];
        PT_TRY(pt_watch_step(s->watch, 1 + (int64_t)(g.first[u + 1] - g.first[u])));
        for (pt_arc a = g.first[u]; a < g.first[u + 1]; a++) {
            PT_TRY(poll_in_row(&g, a));
            const pt_node v = g.head[a];
            if (g.distance[v] != MINUS_INFINITY) {
                g.distance[v] = MINUS_INFINITY;
                stack[height++] = v;
            }
        }
    }
    return PT_OK;
}

static inline void leave_for_later(const view *g, void *stage, pt_node v) {
    (void)g, (void)stage, (void)v;
}

/* Loads what the nodes after order[index] will need, each step when the last has arrived. */
PT_INLINE void prefetch_in_order(const view *g, const pt_node *order, uint32_t index) {
    const pt_node last = order[index + LOOKAHEAD] & ~PT_CONTINUES;
    PT_PREFETCH(&g->first[last]);
    PT_PREFETCH(&g->distance[last]);
    const pt_node next = order[index + LOOKAHEAD / 2] & ~PT_CONTINUES;
    const size_t begin = g->first[next], end = g->first[next + 1];
    PT_PREFETCH(&g->head[begin]);
    PT_PREFETCH(&g->head[end]);
    PT_PREFETCH(&g->weight[begin]);
    PT_PREFETCH(&g->weight[(2 * begin + end) / 3]);
    PT_PREFETCH(&g->weight[(begin + 2 * end) / 3]);
    PT_PREFETCH(&g->weight[end]);
}

/* Arcs between components need no second look. */
PT_INLINE bool relax_plainly(const view *g, pt_node u, weight_t from, pt_arc a) {
    const pt_node v = g->head[a];
    const weight_t offer = add(from, g->weight[a]);
    if (!(offer < g->distance[v])) {
        return false;
    }
    g->distance[v] = offer;
    g->parent_arc[v] = (pt_parent_arc){u, a};
    return true;
}

/* Scans a node that is a component by itself. While `trend` is positive, nearly all recent arcs
 * have lowered their heads and a branch for each is predictable; otherwise a mask is cheaper. */
PT_INLINE pt_status scan_lone_node(const view *g, pt_node u) {
    PT_TRY(begin_scan(g, u));
    const weight_t from = g->distance[u];
    const pt_arc begin = g->first[u], end = g->first[u + 1];
    int64_t num_lowered = 0, *trend = &g->solver->lowering_trend;
    if (PT_UNLIKELY(g->solver->careful || g->solver->may_overflow || end - begin > PT_POLL_STEPS)) {
        PT_TRY(relax_row(g, u, from, leave_for_later, NULL));
    } else if (*trend > 0 || end - begin > 64) {
        for (pt_arc a = begin; a < end; a++) {
            num_lowered += relax_plainly(g, u, from, a);
        }
    } else {
        uint64_t lowering = 0;
        for (pt_arc a = end; a-- > begin;) {
            lowering = 2 * lowering + (add(from, g->weight[a]) < g->distance[g->head[a]]);
        }
        for (; lowering != 0; lowering &= lowering - 1) {
            num_lowered += relax_plainly(g, u, from, begin + pt_lowest_bit(lowering));
        }
    }
    *trend += 8 * num_lowered - PREDICTABLE_EIGHTHS * (int64_t)(end - begin) - *trend / 32;
    /* An earlier stage may have followed a self-loop until round-off hid its gain. */
    const bool looped =
        g->distance[u] < from || (g->flags[u] & SUSPECT && g->parent_arc[u].parent == u);
    return PT_UNLIKELY(looped) ? report_cycle(g->solver, u) : PT_OK;
}

PT_NOINLINE pt_status scan_acyclic(solver *s, const pt_node *order) {
    const view g = s->view;
    const uint32_t num_nodes = s->graph->topology->num_nodes;
    s->next_cycle_check = INT64_MAX;
    for (uint32_t i = 0; i < num_nodes; i++) {
        if (i + LOOKAHEAD < num_nodes) {
            prefetch_in_order(&g, order, i);
        }
        PT_TRY(is_finite_distance(g.distance[order[i]]) ? scan_lone_node(&g, order[i])
                                                        : pt_watch_at(s->watch, i));
    }
    s->any_suspect = false;
    return PT_OK;
}

static pt_status note_negative_inner_arcs(solver *s) {
    const view g = s->view;
    for (uint32_t i = 0; i < s->size && !s->may_hide_cycle; i++) {
        const pt_arc begin = g.first[member(s, i)], end = g.first[member(s, i) + 1];
        PT_TRY(pt_watch_step(s->watch, 1 + (int64_t)(end - begin)));
        bool found = false;
        for (pt_arc a = begin; a < end; a++) {
            found |= (g.weight[a] < 0) & !(g.flags[g.head[a]] & OUT_OF_SCOPE);
        }
        s->may_hide_cycle = found;
    }
    return PT_OK;
}

static pt_status solve_component(solver *s, const pt_node *members, uint32_t size,
                                 method_fn method) {
    const view g = s->view;
    s->members = members;
    s->size = size;
    s->num_pending = 0;
    for (uint32_t i = 0; i < size; i++) {
        PT_TRY(pt_watch_step(s->watch, 1));
        const pt_node v = member(s, i);
        const bool finite = is_finite_distance(g.distance[v]);
        g.flags[v] = (uint8_t)((g.flags[v] & SUSPECT) | (finite ? LABELLED : 0));
        s->any_suspect = s->any_suspect || g.flags[v] & SUSPECT;
        s->pending[s->num_pending] = v;
        s->num_pending += finite;
    }
    const bool reached = s->num_pending > 0;
    const pt_status status = reached ? run_on_scope(s, method) : PT_OK;
    if (PT_FLOAT && reached && status == PT_OK) {
        PT_TRY(note_negative_inner_arcs(s));
    }
    for (uint32_t i = 0; i < size; i++) {
        PT_TRY(pt_watch_at(s->watch, i));
        g.flags[member(s, i)] = OUT_OF_SCOPE;
    }
    return status;
}

/* Runs `method` on each reached component of two or more nodes, from whatever the distances are. If
 * `lone_method` is not NULL, lone nodes go to it in the same way. */
static pt_status solve_by_component(solver *s, const pt_components *components, method_fn method,
                                    method_fn lone_method) {
    const view g = s->view;
    const uint32_t num_nodes = s->graph->topology->num_nodes;
    const pt_node *order = components->order;
    for (pt_node v = 0; v < num_nodes; v++) {
        PT_TRY(pt_watch_at(s->watch, v));
        g.flags[v] = (uint8_t)((g.flags[v] & SUSPECT) | OUT_OF_SCOPE);
    }
    s->may_hide_cycle = false;
    if (components->acyclic && lone_method == NULL) {
        return scan_acyclic(s, order);
    }
    for (uint32_t begin = 0, end = 0; begin < num_nodes; begin = end) {
        do {
            PT_TRY(pt_watch_at(s->watch, end));
            if (end + LOOKAHEAD < num_nodes && end - begin < CACHED_COMPONENT) {
                prefetch_in_order(&g, order, end);
            }
        } while (order[end++] & PT_CONTINUES);

        const pt_node last = order[end - 1];
        pt_status status = PT_OK;
        if (end - begin > 1 || lone_method != NULL) {
            status = solve_component(s, order + begin, end - begin,
                                     end - begin > 1 ? method : lone_method);
        } else if (is_finite_distance(g.distance[last])) {
            status = scan_lone_node(&g, last);
            if (PT_FLOAT && pt_has_loop(s->graph->topology, last)) {
                s->may_hide_cycle = true;
            }
            s->next_cycle_check =
                INT64_MAX; /* OUT_OF_SCOPE nodes have no parent arcs in scope to check */
        }
        if (status == PT_NEGATIVE_CYCLE && s->options->mark_negative_cycles) {
            status = flood_minus_infinity(s, last);
        }
        PT_TRY(status);
    }
    s->any_suspect = false;
    return PT_OK;
}

static pt_status solve_all_components(solver *s, method_fn method, method_fn lone_method) {
    const pt_components *components;
    PT_TRY(pt_components_of(s->graph->topology, s->watch, &components));
    return solve_by_component(s, components, method, lone_method);
}

#endif
