/* Checks a batch, in every instruction set, against a solve of each scenario. */
#ifndef TESTS_BATCH_CHECKS_H
#define TESTS_BATCH_CHECKS_H

#include "routes/route_checks.h"

/* Scenarios are the problem's weights, some of them changed. Adds those that lanes answered. */
void check_batch(route_case *c, int num_scenarios);

extern int64_t num_answered_by_lanes;

#endif
