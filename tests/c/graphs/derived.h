/* Checks the graphs that are made from a problem's graph against its list of edges. */
#ifndef TESTS_DERIVED_H
#define TESTS_DERIVED_H

#include "problem.h"

/* PT_OK, or the status of the failed allocation or the interruption that cut a call short. */
pt_status check_derived_graphs(const problem *p, const pt_graph *graph);

#endif
