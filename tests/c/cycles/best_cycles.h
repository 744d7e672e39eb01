/* Runs the searches for the best cycles, and checks what they find. A failure is passed on. */
#ifndef TESTS_BEST_CYCLES_H
#define TESTS_BEST_CYCLES_H

#include "potentia.h"
#include "problem.h"

/* The cycles must be real, negative and in order. With `enumerate`, none may be missing. */
pt_status check_lightest(const problem *p, const pt_graph *graph, pt_cycle_options options,
                         bool enumerate);

/* `time_kind` chooses among none, small integers with zeros, huge integers and floats. */
pt_status check_best_mean(const problem *p, const pt_graph *graph, bool greatest,
                          unsigned time_kind, pt_stop stop);

#endif
