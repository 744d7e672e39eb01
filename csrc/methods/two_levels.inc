/* Cantone and Faro's Two-Levels-Greedy: components in topological order, Dijkstra inside each. No
 * reachable cycle may hold a negative arc. One scan per node: O(E + V log V). */
#ifndef PT_TWO_LEVELS_INC
#define PT_TWO_LEVELS_INC

#include "solver/by_component.inc"
#include "solver/heap_steps.inc"
#include "solver/preconditions.inc"

static pt_status scan_non_negative_component(solver *s) {
    PT_TRY(refuse_inner_arcs(s, true));
    return s->size == 1 ? scan_lone_node(&s->view, member(s, 0)) : scan_by_distance(s);
}

static pt_status run_two_levels(solver *s) {
    const pt_components *components;
    PT_TRY(pt_components_of(s->graph->topology, s->watch, &components));
    return solve_by_component(s, components, scan_non_negative_component,
                              components->acyclic ? NULL : scan_non_negative_component);
}

#endif
