/* One scan per node in topological order: O(V + E). The reachable part must be acyclic. */
#ifndef PT_DAG_INC
#define PT_DAG_INC

#include "solver/by_component.inc"
#include "solver/preconditions.inc"

static pt_status scan_unless_cyclic(solver *s) {
    PT_TRY(refuse_inner_arcs(s, false));
    return scan_lone_node(&s->view, member(s, 0));
}

static pt_status run_dag(solver *s) {
    const pt_components *components;
    PT_TRY(pt_components_of(s->graph->topology, s->watch, &components));
    s->passes++;
    return solve_by_component(s, components, scan_unless_cyclic,
                              components->acyclic ? NULL : scan_unless_cyclic);
}

#endif
