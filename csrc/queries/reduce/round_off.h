/* By how much float potentials may miss an edge. */
#ifndef PT_REDUCE_ROUND_OFF_H
#define PT_REDUCE_ROUND_OFF_H

#include "graph/edge_places.h"
#include "potentia.h"
#include "base/arith/rounding.h"

#include <float.h>

PT_INLINE double pt_real_potential(const pt_potentials *p, pt_node v) {
    if (p->type == PT_FLOAT64) {
        return ((const double *)p->values)[v];
    }
    const int64_t value = ((const int64_t *)p->values)[v];
    return value == PT_INT_UNREACHED ? INFINITY : (double)value;
}

/* That share of an edge's own three numbers, which are scaled first lest their sum overflow. */
PT_INLINE double pt_share_of(double share, double tail, double weight, double head) {
    return share * fabs(tail) + share * fabs(weight) + share * fabs(head) + 4 * DBL_TRUE_MIN;
}

/* PT_NEGATIVE_EDGE for an edge that misses by more than its own share and its tail's drift. No
 * edge leads from a reached node to an unreached one. */
pt_status pt_check_drift(const pt_graph *graph, const pt_potentials *p, pt_watch *watch,
                         int64_t *bad_edge);

/* PT_NEGATIVE_EDGE for the worst edge of a negative cycle among the reached nodes. */
pt_status pt_check_for_cycle(const pt_graph *graph, const pt_potentials *p, pt_watch *watch,
                             int64_t *bad_edge);

#endif
