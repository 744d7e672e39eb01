/* A caller's problem on its way to becoming a pt_network, and back. */
#ifndef PT_FLOW_PROBLEM_H
#define PT_FLOW_PROBLEM_H

#include "queries/flow/network.h"

/* The network has the graph's edges by id, and then one from the target back to the source. */
typedef struct pt_flow_job {
    const pt_graph *graph;
    const pt_flow_problem *problem;
    pt_flow *answer;
    pt_network net;
    uint32_t return_edge;
    /* By edge, as the graph stores them, but zero where switched off. The network's costs are these
     * or, if they are floats or too large, a rounded copy. */
    pt_value *weight;
    bool has_raised_weights; /* see costs.c */
    bool *is_off;            /* or NULL, if no edge can be */
    /* No edge needs more than this, so greater capacities are cut down to it. */
    int64_t ample;
    int exponent; /* float quantities are counted in units of 2 to this power */
} pt_flow_job;

/* ---- quantities.c ---- */

PT_INLINE bool pt_is_unlimited(const pt_flow_job *job, uint32_t e) {
    const pt_value *capacities = job->problem->capacities;
    if (e == job->return_edge) {
        return job->problem->goal == PT_FLOW_CHEAPEST_AMOUNT;
    }
    return (job->is_off == NULL || !job->is_off[e]) &&
           (capacities == NULL ||
            (job->problem->type == PT_INT64 ? capacities[e].integer == INT64_MAX
                                            : capacities[e].real == INFINITY));
}

PT_INLINE bool pt_is_negative(const pt_flow_job *job, uint32_t e) {
    return job->graph->exact ? job->weight[e].integer < 0 : job->weight[e].real < 0;
}

/* PT_BAD_ARGUMENT unless the supplies and the bounds are as potentia.h asks. */
pt_status pt_check_quantities(const pt_flow_job *job);

/* Sets the network's supplies and capacities, and settles the greatest amount if that is the goal.
 * `limit` is a bound on float amounts that an earlier, coarser solve has shown, or infinity. */
pt_status pt_load_quantities(pt_flow_job *job, double limit);

/* Sets the network's flow from the initial amounts. */
pt_status pt_load_amounts(const pt_flow_job *job);

/* Writes the answer's amounts and cost. If float amounts are so small beside the capacities that
 * they lost precision, it lowers `*limit` for another solve. */
pt_status pt_store_amounts(pt_flow_job *job, double *limit);

/* ---- costs.c ---- */

bool pt_needs_rounding(const pt_graph *graph);

/* PT_NEGATIVE_CYCLE, with the cycle in the answer, if unlimited edges form one. */
pt_status pt_rule_out_unbounded(pt_flow_job *job);

/* Finds the network's optimal flow for the weights, and writes the answer's potentials. */
pt_status pt_optimise(pt_flow_job *job);

#endif
