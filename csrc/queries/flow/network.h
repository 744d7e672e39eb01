/* The one problem that the flow methods solve: integers only, no lower bounds, every capacity
 * finite. flow.c brings each caller's problem to this form. */
#ifndef PT_NETWORK_H
#define PT_NETWORK_H

#include "base/status.h"
#include "graph/graph.h"

/* Costs are small enough if (V + 1) times the largest is below 2 to this power. */
#define PT_COST_BITS 59

typedef struct pt_network {
    uint32_t num_nodes, num_edges;
    pt_node *tail, *head;
    int64_t *cost;
    int64_t *capacity;    /* zero for a loop */
    int64_t *supply;      /* they sum to zero, and the positive ones to less than INT64_MAX */
    int64_t largest_cost; /* in magnitude */
    int64_t *flow, *potential;
    /* Floats only: so much supply may be left unrouted. */
    int64_t slack;
    const char *method; /* the one that ran last */
    pt_watch *watch;
} pt_network;

/* Free it whatever the outcome. */
pt_status pt_network_init(pt_network *net, uint32_t num_nodes, uint32_t num_edges, pt_watch *watch);
void pt_network_free(pt_network *net);

PT_INLINE int64_t pt_reduced_cost(const pt_network *net, uint32_t e) {
    return net->cost[e] + net->potential[net->tail[e]] - net->potential[net->head[e]];
}

/* For amounts that are not negative. */
PT_INLINE int64_t pt_capped_sum(int64_t a, int64_t b) {
    return a > INT64_MAX - b ? INT64_MAX : a + b;
}

/* False, with nothing changed, unless the sum lies strictly between the ends of int64_t. */
PT_INLINE bool pt_add_to(int64_t *sum, int64_t term) {
    if (term > 0 ? *sum >= INT64_MAX - term : *sum <= INT64_MIN - term) {
        return false;
    }
    *sum += term;
    return true;
}

PT_INLINE int64_t pt_least(int64_t a, int64_t b) {
    return a < b ? a : b;
}

PT_INLINE int64_t pt_greatest(int64_t a, int64_t b) {
    return a > b ? a : b;
}

/* Each of these three sets an optimal flow and its potentials. PT_STALLED leaves both undefined. */

/* Or PT_INFEASIBLE. */
pt_status pt_network_simplex(pt_network *net);

/* Unless the problem is known to be `feasible`, PT_INFEASIBLE says that it may not be. It stalls if
 * its numbers outgrow 64 bits. */
pt_status pt_cost_scaling(pt_network *net, bool feasible);

/* Starts from any flow within the capacities and any potentials below 2^PT_COST_BITS. It stalls if
 * they are so far from optimal that starting afresh is quicker, or if the problem is infeasible. */
pt_status pt_successive_paths(pt_network *net);

/* Routes as much of `excess` as the capacities allow, on top of the flow, and leaves the rest in
 * it. `cut` gets the `*cut_size` nodes that the rest, or any more from `source`, can still reach.
 * `source` may be PT_NONE, and `cut` NULL. */
pt_status pt_route_excess(pt_network *net, int64_t *excess, pt_node source, int32_t *cut,
                          int32_t *cut_size);

/* Sets any feasible flow, or with PT_INFEASIBLE the cut. If no more than the slack is left over,
 * that is taken off the supplies. */
pt_status pt_make_feasible(pt_network *net, int32_t *cut, int32_t *cut_size);

/* Solves by the method that suits, unless `method` names one. PT_INFEASIBLE sets `cut`. */
pt_status pt_solve_network(pt_network *net, pt_flow_method method, int32_t *cut, int32_t *cut_size);

#endif
