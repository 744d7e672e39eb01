/* Chooses the method, and settles feasibility when a method doubts it. */
#include "queries/flow/network.h"

#include "base/allocate.h"

pt_status pt_network_init(pt_network *net, uint32_t num_nodes, uint32_t num_edges,
                          pt_watch *watch) {
    *net = (pt_network){.num_nodes = num_nodes,
                        .num_edges = num_edges,
                        .tail = pt_allocate(num_edges, sizeof(pt_node)),
                        .head = pt_allocate(num_edges, sizeof(pt_node)),
                        .cost = pt_allocate(num_edges, sizeof(int64_t)),
                        .capacity = pt_allocate(num_edges, sizeof(int64_t)),
                        .supply = pt_allocate(num_nodes, sizeof(int64_t)),
                        .flow = pt_allocate(num_edges, sizeof(int64_t)),
                        .potential = pt_allocate(num_nodes, sizeof(int64_t)),
                        .watch = watch};
    return net->tail && net->head && net->cost && net->capacity && net->supply && net->flow &&
                   net->potential
               ? PT_OK
               : PT_NO_MEMORY;
}

void pt_network_free(pt_network *net) {
    pt_free(net->tail);
    pt_free(net->head);
    pt_free(net->cost);
    pt_free(net->capacity);
    pt_free(net->supply);
    pt_free(net->flow);
    pt_free(net->potential);
}

static pt_status run(pt_network *net, pt_flow_method method, bool feasible) {
    const pt_status status =
        method == PT_FLOW_COST_SCALING ? pt_cost_scaling(net, feasible) : PT_STALLED;
    return status == PT_STALLED ? pt_network_simplex(net) : status;
}

pt_status pt_make_feasible(pt_network *net, int32_t *cut, int32_t *cut_size) {
    int64_t *excess = net->potential;
    PT_TRY(pt_watch_fill(net->watch, net->flow, 0, net->num_edges * sizeof(int64_t)));
    for (pt_node v = 0; v < net->num_nodes; v++) {
        PT_TRY(pt_watch_at(net->watch, v));
        excess[v] = net->supply[v];
    }
    PT_TRY(pt_route_excess(net, excess, PT_NONE, NULL, NULL));
    int64_t left_over = 0;
    for (pt_node v = 0; v < net->num_nodes; v++) {
        PT_TRY(pt_watch_at(net->watch, v));
        left_over += pt_greatest(excess[v], 0);
        net->supply[v] -= excess[v];
    }
    if (left_over <= net->slack) {
        return PT_OK;
    }
    PT_TRY(pt_route_excess(net, excess, PT_NONE, cut, cut_size));
    return PT_INFEASIBLE;
}

/* The simplex method's pivots grow dear with the number of nodes. It keeps ahead on dense networks,
 * and where few supplies travel far, as on roads and grids, which is the worst for scaling. */
static pt_status choose(const pt_network *net, pt_flow_method *method) {
    const uint64_t n = net->num_nodes, m = net->num_edges;
    uint64_t num_active = 0;
    for (pt_node v = 0; v < n; v++) {
        PT_TRY(pt_watch_at(net->watch, v));
        num_active += net->supply[v] != 0;
    }
    for (uint32_t e = 0; e < m && 8 * num_active <= n; e++) {
        PT_TRY(pt_watch_at(net->watch, e));
        num_active += net->cost[e] < 0;
    }
    const bool is_quiet = 8 * num_active <= n;
    const bool is_simplex = n <= 2000 || m >= 64 * n || (is_quiet && (n <= 16000 || m <= 5 * n));
    *method = is_simplex ? PT_FLOW_NETWORK_SIMPLEX : PT_FLOW_COST_SCALING;
    return PT_OK;
}

pt_status pt_solve_network(pt_network *net, pt_flow_method method, int32_t *cut,
                           int32_t *cut_size) {
    PT_TRY(method == PT_FLOW_AUTO ? choose(net, &method) : PT_OK);
    pt_status status = run(net, method, false);
    if (status == PT_INFEASIBLE) {
        status = pt_make_feasible(net, cut, cut_size);
        return status == PT_OK ? run(net, method, true) : status;
    }
    return status;
}
