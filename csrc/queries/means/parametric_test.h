/* Whether some cycle's mean is below a given one: take that mean times its time off each weight,
 * and solve. A negative cycle is such a cycle, and potentials prove that there is none. */
#ifndef PT_PARAMETRIC_TEST_H
#define PT_PARAMETRIC_TEST_H

#include "queries/means/problem.h"

/* PT_NEGATIVE_CYCLE sets the arcs and the length of `lap`, and PT_OK one kind of potentials. */
typedef struct pt_parametric_test {
    const pt_mean_problem *problem;
    pt_lap *lap;
    pt_value *potentials;     /* room for one per node */
    pt_wide *wide_potentials; /* allocated if integer ones do not suffice; the caller frees it */
} pt_parametric_test;

/* Looks for any cycle at all, or for one that takes no time. */
pt_status pt_test_for_any(pt_parametric_test *test);
pt_status pt_test_for_timeless(pt_parametric_test *test);

/* Exactly, for the mean that `lap` would have if it weighed `less` less. The potentials are over
 * its time. */
pt_status pt_test_exactly(pt_parametric_test *test, const pt_lap *lap, pt_wide less);

/* Each arc is first raised by `slack` times its terms, and by `margin` times one plus its time. */
pt_status pt_test_roughly(pt_parametric_test *test, double mean, double slack, double margin);

#endif
