/* Checks tables, trees and new weights against a solve for each source. Calls that fail are made
 * again, as in route_checks.h. */
#ifndef TESTS_TABLE_CHECKS_H
#define TESTS_TABLE_CHECKS_H

#include "routes/route_checks.h"

/* Rows in every instruction set, the nearest targets, pairs and trees. `index` may be NULL. */
void check_table(route_case *c, const pt_graph *graph, const pt_index *index, int32_t num_sources);

/* That, on indexes that are new, for some sources only, borrowed, and for changed weights. */
void check_tables(route_case *c, int num_sources);

#endif
