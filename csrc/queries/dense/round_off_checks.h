/* What round-off can spoil in a finished matrix of floats. Each check gives PT_IN_DOUBT if it may
 * have, in O(V^2 + E). */
#ifndef PT_ROUND_OFF_CHECKS_H
#define PT_ROUND_OFF_CHECKS_H

#include "queries/dense/floyd_warshall.h"

/* The algorithm also adds up walks that go round a cycle. If that weighs next to nothing, a walk
 * can win by the round-off of edges that are no part of any path, however large they are. */
pt_status pt_check_for_free_cycles(const pt_graph *graph, const pt_floyd_run *run);

/* Such a walk would leave the predecessors in a loop. */
pt_status pt_check_for_loops(const pt_floyd_run *run);

#endif
