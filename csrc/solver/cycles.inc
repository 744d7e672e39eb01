/* Finding cycles among the parent arcs, and judging them. */
#ifndef PT_CYCLES_INC
#define PT_CYCLES_INC

#include "solver/state.inc"
#include "base/arith/exact_sum.h"

/* The parent of `node` if that is in scope, else PT_NONE. A cycle never leaves a component. */
PT_INLINE pt_node parent_in_scope(const view *g, pt_node node) {
    const pt_node parent = g->parent_arc[node].parent;
    return parent == PT_NONE || g->flags[parent] & OUT_OF_SCOPE ? PT_NONE : parent;
}

#if PT_FLOAT
/* About -sum(w) / sum(|w|), or zero if that is less. */
static double loss_of(const double *weights, size_t length) {
    pt_exact_sum sum = {{0}}, magnitude = {{0}};
    for (size_t i = 0; i < length; i++) {
        pt_exact_sum_add(&sum, weights[i]);
        pt_exact_sum_add(&magnitude, fabs(weights[i]));
    }
    int sum_exponent, magnitude_exponent;
    const double loss = -pt_exact_sum_value(&sum, &sum_exponent);
    const double scale = pt_exact_sum_value(&magnitude, &magnitude_exponent);
    return loss > 0 ? ldexp(loss / scale, sum_exponent - magnitude_exponent) : 0;
}
#endif

/* Adds the cycle of parent arcs through `node` to the result and returns PT_NEGATIVE_CYCLE, unless
 * it is a PT_TOLERATED_CYCLE. */
static pt_status report_cycle(solver *s, pt_node node) {
    PT_TRY(pt_result_add_cycle(s->result, s->graph, s->view.parent_arc, node, s->watch));
#if PT_FLOAT
    const double *weights = s->result->cycles->weights;
    const size_t length = (size_t)s->result->cycles->length;
    if (!pt_cycle_is_negative(weights, length, s->options->tolerance)) {
        s->tolerated_loss = loss_of(weights, length);
        return PT_TOLERATED_CYCLE;
    }
#endif
    return PT_NEGATIVE_CYCLE;
}

/* Follows the parent arcs up from `node` with Brent's method, which writes nothing, and reports a
 * cycle if they end in one. Adds the length of the walk to `*steps`. */
static pt_status check_ancestors(solver *s, pt_node node, int64_t *steps) {
    const view g = s->view;
    pt_node anchor = node;
    size_t taken = 0;
    while ((node = parent_in_scope(&g, node)) != PT_NONE) {
        if (node == anchor) {
            return report_cycle(s, node);
        }
        PT_TRY(pt_watch_at(s->watch, taken++));
        if ((taken & (taken - 1)) == 0) {
            anchor = node;
        }
    }
    *steps += (int64_t)taken;
    return PT_OK;
}

/* Walks up from all `nodes` in step, so that their misses overlap, until each ends or meets a walk.
 * Sets `meets` of each to the start of that walk, or PT_NONE. */
static pt_status walk_in_step(solver *s, const pt_node *nodes, uint32_t count, pt_node *meets) {
    const view g = s->view;
    pt_node *start_of_walk = workspace_of(s, LIST_A), *walked = workspace_of(s, LIST_C);
    if (start_of_walk == NULL || walked == NULL) {
        return PT_NO_MEMORY;
    }
    for (uint32_t i = 0; i < count; i++) {
        PT_TRY(pt_watch_at(s->watch, i));
        walked[i] = start_of_walk[nodes[i]] = nodes[i];
        set_flags(&g, nodes[i], WALKED);
    }
    for (uint32_t i = 0; i < count; i++) {
        PT_TRY(pt_watch_at(s->watch, i));
        const pt_node v = walked[i], parent = parent_in_scope(&g, v);
        if (parent == PT_NONE || g.flags[parent] & WALKED) {
            meets[start_of_walk[v]] = parent == PT_NONE ? PT_NONE : start_of_walk[parent];
            continue;
        }
        PT_PREFETCH(&g.parent_arc[parent]);
        set_flags(&g, parent, WALKED);
        start_of_walk[parent] = start_of_walk[v];
        walked[count++] = parent;
    }
    for (uint32_t i = 0; i < count; i++) {
        PT_TRY(pt_watch_at(s->watch, i));
        clear_flags(&g, walked[i], WALKED);
    }
    return PT_OK;
}

/* check_ancestors for many distinct nodes, in time linear in the number of their ancestors. They
 * are in scope and have finite distances. */
PT_INLINE pt_status check_all_ancestors(solver *s, const pt_node *nodes, uint32_t count) {
    pt_node *meets = workspace_of(s, LIST_B);
    PT_TRY(meets != NULL ? walk_in_step(s, nodes, count, meets) : PT_NO_MEMORY);
    /* A cycle of parent arcs is now one of walks. Each that is passed is marked with its origin. */
    const pt_node passed = 0x80000000u;
    for (uint32_t i = 0; i < count; i++) {
        pt_node v = nodes[i];
        while (meets[v] < passed) {
            PT_TRY(pt_watch_step(s->watch, 1));
            const pt_node next = meets[v];
            meets[v] = passed | i;
            v = next;
        }
        if (meets[v] == (passed | i)) {
            int64_t steps = 0;
            return check_ancestors(s, v, &steps);
        }
    }
    return PT_OK;
}

#endif
