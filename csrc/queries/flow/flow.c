/* Minimum-cost flow. The caller's problem becomes a pt_network (quantities.c, costs.c), which one
 * of three methods solves (network.c). */
#include "base/allocate.h"
#include "base/arith/rounding.h"
#include "queries/flow/problem.h"

/* An edge is two arcs, whose numbers leave a bit free. */
#define MOST_EDGES ((UINT32_C(1) << 30) - 2)

static bool is_valid(const pt_graph *graph, const pt_flow_problem *problem) {
    return !graph->topology->undirected && graph->topology->num_edges <= MOST_EDGES &&
           (problem->type == PT_INT64 || problem->type == PT_FLOAT64) &&
           (unsigned)problem->goal <= PT_FLOW_GREATEST_AMOUNT &&
           (unsigned)problem->method <= PT_FLOW_COST_SCALING && problem->tolerance >= 0 &&
           problem->tolerance < 1 &&
           (problem->initial_amounts == NULL) == (problem->initial_potentials == NULL) &&
           (problem->goal == PT_FLOW_SUPPLIES || problem->source != problem->target);
}

static pt_status load_edges(pt_flow_job *job) {
    pt_network *net = &job->net;
    const uint32_t m = job->return_edge;
    const bool has_ends = job->problem->goal != PT_FLOW_SUPPLIES;
    PT_TRY(pt_graph_edges_watched(job->graph, net->watch, (int32_t *)net->tail,
                                  (int32_t *)net->head, job->weight));
    net->tail[m] = has_ends ? (pt_node)job->problem->target : 0;
    net->head[m] = has_ends ? (pt_node)job->problem->source : 0;
    job->weight[m].integer = 0;
    for (uint32_t e = 0; e < m && job->is_off != NULL; e++) {
        PT_TRY(pt_watch_at(net->watch, e));
        job->is_off[e] = job->weight[e].real == INFINITY;
        job->weight[e].real = job->is_off[e] ? 0 : job->weight[e].real;
        if (job->graph->exact) {
            job->weight[e].integer = (int64_t)job->weight[e].real;
        }
    }
    return PT_OK;
}

static pt_status add_up_cost(const pt_flow_job *job) {
    pt_flow *answer = job->answer;
    const pt_value *amounts = answer->amounts;
    const bool whole_weights = job->graph->exact, whole_amounts = job->problem->type == PT_INT64;
    double sum = 0, error = 0, magnitude = 0;
    uint64_t wrapped = 0;
    for (uint32_t e = 0; e < job->return_edge; e++) {
        PT_TRY(pt_watch_at(job->net.watch, e));
        const pt_value weight = job->weight[e], amount = amounts[e];
        if (amount.integer != 0) {
            const double term = (whole_weights ? (double)weight.integer : weight.real) *
                                (whole_amounts ? (double)amount.integer : amount.real);
            error += pt_rounding_error(sum, term);
            sum += term;
            magnitude += fabs(term);
            wrapped += (uint64_t)weight.integer * (uint64_t)amount.integer;
        }
    }
    answer->cost = sum + error;
    answer->exact = whole_weights && whole_amounts && magnitude < ldexp(1, 62);
    answer->int_cost = answer->exact ? (int64_t)wrapped : 0;
    return PT_OK;
}

static pt_status solve(pt_flow_job *job) {
    pt_flow *answer = job->answer;
    PT_TRY(load_edges(job));
    PT_TRY(pt_check_quantities(job));
    const pt_status verdict = pt_rule_out_unbounded(job);
    if (verdict != PT_OK && verdict != PT_NEGATIVE_CYCLE) {
        return verdict;
    }
    if (verdict == PT_NEGATIVE_CYCLE) {
        /* Only a problem that has a flow is unbounded. Costs and goals play no part in that. */
        const pt_flow_problem *given = job->problem;
        pt_flow_problem plain = *given;
        plain.goal = plain.goal == PT_FLOW_SUPPLIES ? plain.goal : PT_FLOW_CHEAPEST_AMOUNT;
        job->problem = &plain;
        const pt_status loaded = pt_load_quantities(job, 0);
        job->problem = given;
        PT_TRY(loaded);
        PT_TRY(pt_make_feasible(&job->net, answer->proof, &answer->proof_size));
        return pt_rule_out_unbounded(job);
    }
    for (double limit = INFINITY, before = 0; limit != before;) {
        before = limit;
        PT_TRY(pt_load_quantities(job, limit));
        PT_TRY(pt_optimise(job));
        PT_TRY(pt_store_amounts(job, &limit));
    }
    answer->method = job->net.method;
    PT_TRY(job->has_raised_weights ? load_edges(job) : PT_OK);
    return add_up_cost(job);
}

pt_status pt_min_cost_flow(const pt_graph *graph, const pt_flow_problem *problem, pt_flow *flow) {
    const uint32_t n = graph->topology->num_nodes, m = graph->topology->num_edges;
    *flow = (pt_flow){flow->amounts, flow->potentials, flow->proof, .bad_edge = -1, .method = ""};
    if (problem->goal != PT_FLOW_SUPPLIES &&
        ((uint32_t)problem->source >= n || (uint32_t)problem->target >= n)) {
        return PT_BAD_NODE;
    }
    if (!is_valid(graph, problem)) {
        return PT_BAD_ARGUMENT;
    }
    if (n == 0) {
        flow->exact = graph->exact && problem->type == PT_INT64;
        return PT_OK;
    }
    pt_watch watch = pt_watch_start(&problem->stop);
    pt_flow_job job = {.graph = graph, .problem = problem, .answer = flow, .return_edge = m};
    pt_status status = pt_network_init(&job.net, n, m + 1, &watch);
    const bool is_rounded = pt_needs_rounding(graph), may_be_off = graph->weight_type == PT_FLOAT64;
    job.weight = is_rounded ? pt_allocate(m + 1, sizeof(pt_value)) : (pt_value *)job.net.cost;
    job.is_off = may_be_off ? pt_allocate(m, sizeof(bool)) : NULL;
    if (status == PT_OK) {
        status = job.weight && (job.is_off || !may_be_off) ? solve(&job) : PT_NO_MEMORY;
    }
    pt_network_free(&job.net);
    pt_free(is_rounded ? job.weight : NULL);
    pt_free(job.is_off);
    return status;
}
