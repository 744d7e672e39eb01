/* Checks for the methods that cannot solve every graph. Each names an edge at fault. */
#ifndef PT_PRECONDITIONS_INC
#define PT_PRECONDITIONS_INC

#include "solver/state.inc"

static pt_status blame_arc(solver *s, pt_arc arc, pt_status precondition) {
    s->result->bad_edge = (int32_t)pt_edge_of(s->graph->topology, arc);
    return precondition;
}

static pt_status require_non_negative(solver *s) {
    for (pt_arc a = 0; s->graph->summary.num_negative > 0 && a < s->graph->topology->num_arcs;
         a++) {
        PT_TRY(s->view.weight[a] < 0 ? blame_arc(s, a, PT_NEGATIVE_EDGE)
                                     : pt_watch_at(s->watch, a));
    }
    return PT_OK;
}

/* Blames an arc inside the component, or only a negative one: it lies on a cycle. */
static pt_status refuse_inner_arcs(solver *s, bool only_negative) {
    const view g = s->view;
    for (uint32_t i = 0; i < s->size; i++) {
        const pt_node u = member(s, i);
        PT_TRY(pt_watch_step(s->watch, 1 + (int64_t)(g.first[u + 1] - g.first[u])));
        for (pt_arc a = g.first[u]; a < g.first[u + 1]; a++) {
            PT_TRY(poll_in_row(&g, a));
            if ((!only_negative || g.weight[a] < 0) && !(g.flags[g.head[a]] & OUT_OF_SCOPE)) {
                return blame_arc(s, a,
                                 only_negative ? PT_NEGATIVE_EDGE_ON_CYCLE : PT_EDGE_ON_CYCLE);
            }
        }
    }
    return PT_OK;
}

#endif
