/* What the steps towards the best mean share. They always seek the least: for the greatest, every
 * weight is negated as it is read. */
#ifndef PT_MEAN_PROBLEM_H
#define PT_MEAN_PROBLEM_H

#include "graph/graph.h"
#include "base/arith/wide.h"

typedef struct pt_mean_problem {
    const pt_graph *graph;
    pt_watch *watch;
    int sign;       /* of the weights */
    pt_value *time; /* by arc, or NULL for ones */
    double longest_time;
    bool real_times;
    bool exact; /* whether weights and times are both integers */
} pt_mean_problem;

/* A cycle, with room for one through every node. */
typedef struct pt_lap {
    uint32_t length;
    pt_arc *arcs;
    double mean;          /* within a relative 2^-49 */
    pt_wide weight, time; /* if the problem is exact */
} pt_lap;

PT_INLINE double pt_signed_weight(const pt_mean_problem *p, pt_arc arc) {
    return p->sign * pt_real_weight(p->graph, arc);
}

PT_INLINE int64_t pt_integer_time(const pt_mean_problem *p, pt_arc arc) {
    return p->time != NULL ? p->time[arc].integer : 1;
}

PT_INLINE double pt_real_time(const pt_mean_problem *p, pt_arc arc) {
    return p->real_times ? p->time[arc].real : (double)pt_integer_time(p, arc);
}

#endif
