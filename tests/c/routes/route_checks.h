/* Checks the route queries against plain references. A call that runs out of memory or is
 * interrupted is made again, so the checks also show that nothing was lost or spoilt. */
#ifndef TESTS_ROUTE_CHECKS_H
#define TESTS_ROUTE_CHECKS_H

#include "potentia.h"
#include "problem.h"

typedef struct route_case {
    const problem *p;
    const pt_graph *graph;
    pt_stop stop;
    uint64_t random;
    long num_repeats; /* of calls that failed */
} route_case;

#define REPEATED(c, status, call)                                                                  \
    while (((status) = (call)) == PT_NO_MEMORY || (status) == PT_INTERRUPTED) {                    \
        (c)->num_repeats++;                                                                        \
    }

/* Two-way and wrapped round, with no negative cycle if the kind is a shifted one. */
problem problem_grid(uint64_t *random, uint32_t side, weight_kind kind);

/* Each asks about nodes drawn from `random`. */
void check_simple_paths(route_case *c, int most);
void check_ranges(route_case *c, const pt_finder *finder);
void check_index(route_case *c, const pt_finder *finder, const pt_index *index, int num_queries);

/* All of the above, and stored indexes, sound and damaged. */
void check_routes(route_case *c, int num_queries);

#endif
