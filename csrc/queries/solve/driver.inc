/* One solve from start to end: set the distances up, run the method, check what it could not. */
#include "auto/auto.inc"
#include "methods/bellman_ford.inc"
#include "methods/cantone_faro.inc"
#include "methods/dag.inc"
#include "methods/dijkstra.inc"
#include "methods/gor.inc"
#include "methods/gor1.inc"
#include "methods/pape.inc"
#include "methods/pot.inc"
#include "methods/pot1.inc"
#include "methods/saunders_takaoka.inc"
#include "methods/tarjan.inc"
#include "methods/thresh.inc"
#include "methods/two_levels.inc"
#include "methods/two_q.inc"
#include "queries/solve/hidden/hidden.h"
#include "queries/solve/solve.h"
#include "solver/round_off.inc"
#include "solver/start.inc"

static const method_fn METHODS[PT_NUM_METHODS] = {
    [PT_AUTO] = run_auto,
    [PT_POT] = run_pot,
    [PT_POT1] = run_pot1,
    [PT_BF] = run_bf,
    [PT_BFP] = run_bfp,
    [PT_PAPE] = run_pape,
    [PT_TWO_Q] = run_two_q,
    [PT_THRESH] = run_thresh,
    [PT_GOR] = run_gor,
    [PT_GOR1] = run_gor1,
    [PT_TARJAN] = run_tarjan,
    [PT_DIJKSTRA] = run_dijkstra,
    [PT_DAG] = run_dag,
    [PT_TWO_LEVELS] = run_two_levels,
    [PT_SAUNDERS_TAKAOKA] = run_saunders_takaoka,
    [PT_CANTONE_FARO] = run_cantone_faro,
};

/* An offer too high to represent is refused. That is harmless unless it was a node's only one. */
static pt_status check_nothing_was_refused(solver *s) {
    const view g = s->view;
    for (pt_node u = 0; u < s->graph->topology->num_nodes; u++) {
        PT_TRY(pt_watch_step(s->watch, 1 + (int64_t)(g.first[u + 1] - g.first[u])));
        for (pt_arc a = g.first[u]; g.distance[u] != UNREACHED && a < g.first[u + 1]; a++) {
            PT_TRY(poll_in_row(&g, a));
            if (g.distance[g.head[a]] == UNREACHED) {
                return PT_OVERFLOW;
            }
        }
    }
    return PT_OK;
}

static pt_status attempt(solver *s) {
    const method_fn method = METHODS[s->options->method];
    PT_TRY(start_from_sources(s));
    pt_status status = run_on_scope(s, method);
    if (status == PT_NEGATIVE_CYCLE && s->options->mark_negative_cycles) {
        /* One cycle settles a whole component, so going by component bounds the cycles to find. */
        PT_TRY(start_from_sources(s));
        status = solve_all_components(s, method, NULL);
    }
    return status;
}

#if PT_FLOAT
static pt_status find_hidden_cycles(solver *s, bool only_whole) {
    const pt_suspicion suspicion = {.graph = s->graph,
                                    .watch = s->watch,
                                    .result = s->result,
                                    .round_off = s->careful ? PT_FEW_ROUNDINGS : PT_ONE_ROUNDING,
                                    .slack = s->slack,
                                    .tolerance = only_whole ? 0 : s->options->tolerance,
                                    .only_whole = only_whole,
                                    .every_cycle = s->options->mark_negative_cycles};
    const pt_status status = pt_certify_no_cycle(&suspicion);
    if (status != PT_IN_DOUBT) {
        return status;
    }
    const pt_cycle *known = s->result->cycles;
    PT_TRY(pt_find_cycles_exactly(&suspicion));
    for (const pt_cycle *cycle = s->result->cycles; cycle != known; cycle = cycle->next) {
        PT_TRY(flood_minus_infinity(s, (pt_node)cycle->nodes[0]));
    }
    return PT_OK;
}

/* The distances are finished and show no cycle. Makes that the verdict of exact arithmetic. */
static pt_status confirm_verdict(solver *s) {
    const pt_weight_summary *summary = &s->graph->summary;
    if (summary->num_negative == 0 || !s->may_hide_cycle) {
        return PT_OK;
    }
    PT_TRY(find_hidden_cycles(s, false));
    /* A cycle of whole numbers loses at least one, which only a long one's tolerance can cover. */
    const double longest = s->graph->topology->num_nodes * summary->largest_whole;
    return longest * s->options->tolerance > 0.99 ? find_hidden_cycles(s, true) : PT_OK;
}
#endif

static pt_status solve(solver *s) {
    pt_status status = attempt(s);
#if PT_FLOAT
    while (status == PT_TOLERATED_CYCLE) {
        status = raise_slack(s) ? attempt(s) : PT_OVERFLOW;
    }
    if (status == PT_OK) {
        status = confirm_verdict(s);
    }
    if (status == PT_OK && s->careful) {
        status = remove_slack(s);
    }
#endif
    return status == PT_OK && s->may_overflow ? check_nothing_was_refused(s) : status;
}

pt_status PT_SOLVE(const pt_graph *graph, const pt_options *options, const pt_tuning *tuning,
                   pt_watch *watch, pt_result *result) {
    const pt_topology *topology = graph->topology;
    solver s = {.graph = graph,
                .options = options,
                .tuning = tuning,
                .watch = watch,
                .result = result,
                .workers = tuning->workers,
                .next_poll = PT_POLL_STEPS};
    s.view = (view){.first = topology->first,
                    .head = topology->head,
                    .weight = (const weight_t *)(const void *)graph->weight,
                    .distance = (weight_t *)(void *)result->distance,
                    .parent_arc = result->parent_arc,
                    .flags = pt_allocate(topology->num_nodes, 1),
                    .solver = &s};
    s.pending = pt_allocate((size_t)topology->num_nodes + 1, sizeof(pt_node));
    const char *name = pt_method_name(options->method);
    memcpy(result->stats.method, name, strlen(name) + 1);

    const pt_status status = s.view.flags && s.pending ? solve(&s) : PT_NO_MEMORY;

    result->stats.scans = s.scans;
    result->stats.edges_scanned = s.edges_scanned;
    result->stats.passes = s.passes;
    for (int i = 0; i < NUM_WORKSPACES; i++) {
        pt_free(s.workspaces[i]);
    }
    pt_thread_pool_free(s.pool);
    pt_heap_free(&s.heap);
    pt_free(s.pending);
    pt_free(s.view.flags);
    return status;
}
