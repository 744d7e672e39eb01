/* Resources made from a seed, and a check of the answer against a list of every simple path. */
#ifndef TESTS_LIMIT_CHECKS_H
#define TESTS_LIMIT_CHECKS_H

#include "problem.h"

/* Without `enumerate`, only checks that the paths are feasible. `*count` gets their number. */
pt_status check_constrained(const problem *p, const pt_graph *graph, uint64_t seed, bool enumerate,
                            pt_stop stop, int64_t *count);

#endif
