/* A first guess at the cycle of least mean. */
#ifndef PT_GUESS_H
#define PT_GUESS_H

#include "queries/means/problem.h"

/* Sets the arcs and the length of `lap`. The length may be zero even if there are cycles.
 * O(V + E). */
pt_status pt_guess_lap(const pt_mean_problem *problem, pt_lap *lap);

#endif
