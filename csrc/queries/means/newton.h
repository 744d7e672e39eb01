/* From any cycle to the one of least mean. */
#ifndef PT_NEWTON_H
#define PT_NEWTON_H

#include "queries/means/parametric_test.h"

/* Replaces `best`, of which the arcs are set, until the test's potentials prove it. */
pt_status pt_descend(pt_parametric_test *test, pt_lap *best, double tolerance);

#endif
