/* Floats. Plain addition is tried first: it is monotone, so every method still ends, but round-off
 * can close a cycle of parent arcs that is not really negative. Then the solve starts again
 * carefully: each weight is raised by slack * |weight| and each sum is rounded up. A cycle of
 * parent arcs now has sum(w) < -slack * sum(|w|) exactly. The slack grows fourfold or more with
 * each restart and stops at the tolerance, where no cycle can be tolerated. docs/floats.md has the
 * argument. */
#ifndef PT_ROUND_OFF_INC
#define PT_ROUND_OFF_INC

#include "solver/tree.inc"

#if PT_FLOAT

/* False if the slack is at its limit already. */
static bool raise_slack(solver *s) {
    const double limit = s->options->tolerance;
    if (s->careful && s->slack == limit) {
        return false;
    }
    s->slack = fmin(limit, fmax(fmax(2 * s->tolerated_loss, 4 * s->slack), PT_ROUND_OFF));
    s->careful = true;
    s->view.doubt = INFINITY;
    return true;
}

/* A sum that overflows becomes NaN, and so do all below it. */
static inline void add_true_weight(const view *g, pt_node v, double from, double weight) {
    g->distance[v] = isfinite(from + weight) ? from + weight : NAN;
}

static void add_true_weights(void *tree, uint32_t begin, uint32_t end) {
    follow_parent_arcs(tree, begin, end, add_true_weight);
}

/* Replaces careful distances by the true weights summed down the tree. */
static pt_status remove_slack(solver *s) {
    s->members = NULL;
    s->size = s->graph->topology->num_nodes;
    parent_arc_tree tree;
    PT_TRY(order_tree(s, &tree));
    PT_TRY(walk_down(&tree, add_true_weights));
    for (pt_node v = 0; s->may_overflow && v < s->size; v++) {
        PT_TRY(isnan(s->view.distance[v]) ? PT_OVERFLOW : pt_watch_at(s->watch, v));
    }
    return PT_OK;
}

#endif

#endif
