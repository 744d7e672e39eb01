/* Floats. Plain addition is tried first: it is monotone, so every method still ends, but round-off
 * can close a cycle of links that is not really negative. Then the solve starts again carefully:
 * each weight is raised by slack * |weight| and each sum is rounded up. A cycle of links now has
 * sum(w) < -slack * sum(|w|) exactly. The slack grows fourfold or more with each restart and stops
 * at the tolerance, where no cycle can be tolerated. docs/floats.md has the argument. */
#ifndef PT_ROUND_OFF_INC
#define PT_ROUND_OFF_INC

#include "solver/state.inc"

#if PT_FLOAT

/* False if the slack is at its limit already. */
static bool raise_slack(solver *s) {
    const double limit = s->options->tolerance;
    if (s->careful && s->slack == limit) {
        return false;
    }
    s->slack = fmin(limit, fmax(fmax(2 * s->tolerated_loss, 4 * s->slack), 0x1p-50));
    s->careful = true;
    s->view.doubt = INFINITY;
    return true;
}

/* Replaces careful labels by the true weights summed down the tree. */
static pt_status remove_slack(solver *s) {
    const view g = s->view;
    const uint32_t num_nodes = s->graph->topology->num_nodes;
    pt_node *stack = s->pending;
    for (pt_node start = 0; start < num_nodes; start++) {
        PT_TRY(pt_watch_at(s->watch, start));
        uint32_t height = 0;
        for (pt_node v = start;
             is_finite_label(g.label[v]) && g.link[v].parent != PT_NONE && !(g.flags[v] & WALKED);
             v = g.link[v].parent) {
            PT_TRY(pt_watch_step(s->watch, 2));
            set_flags(&g, v, WALKED);
            stack[height++] = v;
        }
        while (height > 0) {
            PT_TRY(pt_watch_at(s->watch, height));
            const pt_node v = stack[--height];
            g.label[v] = g.label[g.link[v].parent] + g.weight[g.link[v].arc];
            if (!is_finite_label(g.label[v])) {
                return PT_OVERFLOW;
            }
        }
    }
    return PT_OK;
}

#endif

#endif
