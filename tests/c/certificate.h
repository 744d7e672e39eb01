/* Judges answers from the problem's own edge list, without solving it. */
#ifndef TESTS_CERTIFICATE_H
#define TESTS_CERTIFICATE_H

#include "problem.h"

/* Aborts unless the status and the result prove themselves: optimal distances on a forest, a
 * reachable negative cycle, an edge that breaks the method's precondition, or overflow on a problem
 * heavy enough for it. */
void certify(const problem *p, pt_status status, const pt_result *result);

/* The part of the certificate that potentials pass too. */
void check_no_edge_improves(const problem *p, const pt_result *result);

/* Solves with p->options.method, certifies the answer and returns its status. */
pt_status solve_and_certify(const problem *p, const pt_graph *graph);

/* Solves with every method, certifies each answer and compares them. Returns PT_AUTO's status. */
pt_status compare_all_methods(problem *p, const pt_graph *graph);

double real_weight(const problem *p, int32_t edge);

/* Whether `edge` is switched on and leads from `tail` to `head`. */
bool joins(const problem *p, int32_t edge, int32_t tail, int32_t head);

/* Whether a sum of the problem's weights may leave the range of their type. */
bool may_overflow(const problem *p);

/* How far round-off and the tolerance may move a distance: zero where all sums are exact. */
double slack_of(const problem *p);

/* pt_find_negative_cycle agrees with a solve from every node. Gives the status that stopped it. */
pt_status check_any_cycle(const problem *p, const pt_graph *graph);

/* Three workers give the very result of one. */
void check_workers(const problem *p, const pt_graph *graph);

#endif
