/* Flow problems made from bytes, and a check of each outcome against its proof. */
#ifndef TESTS_FLOW_CHECKS_H
#define TESTS_FLOW_CHECKS_H

#include "problem.h"

/* Supplies and bounds follow from `seed`, and the goal and the kinds of bound from `variant`.
 * Solves by each method and from a warm start, and returns the status on which they agree, or the
 * first that is a fault. */
pt_status check_flows(const problem *p, const pt_graph *graph, uint64_t seed, unsigned variant,
                      pt_stop stop);

#endif
