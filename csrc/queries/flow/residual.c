#include "queries/flow/residual.h"

#include "base/allocate.h"

pt_status pt_residual_init(pt_residual *residual, const pt_network *net) {
    residual->first = pt_allocate((size_t)net->num_nodes + 2, sizeof(pt_arc));
    residual->arcs = pt_allocate(2 * (size_t)net->num_edges, sizeof(pt_residual_arc));
    residual->place = pt_allocate(net->num_edges, sizeof(pt_arc));
    return residual->first && residual->arcs && residual->place ? PT_OK : PT_NO_MEMORY;
}

void pt_residual_free(pt_residual *residual) {
    pt_free(residual->first);
    pt_free(residual->arcs);
    pt_free(residual->place);
}

PT_INLINE bool is_in_reach(const pt_network *net, uint32_t e, int64_t scale, int64_t reach) {
    const int64_t reduced =
        net->cost[e] * scale + net->potential[net->tail[e]] - net->potential[net->head[e]];
    return ((reduced <= reach) | (net->flow[e] > 0)) &
           ((reduced >= -reach) | (net->flow[e] < net->capacity[e]));
}

pt_status pt_residual_build(pt_residual *residual, const pt_network *net, int64_t scale,
                            int64_t reach) {
    const pt_network n = *net;
    pt_arc *first = residual->first, *place = residual->place;
    PT_TRY(pt_watch_fill(n.watch, first, 0, ((size_t)n.num_nodes + 2) * sizeof *first));
    for (uint32_t e = 0; e < n.num_edges; e++) {
        PT_TRY(pt_watch_at(n.watch, e));
        const uint32_t kept =
            (n.capacity[e] > 0) & (reach == INT64_MAX || is_in_reach(&n, e, scale, reach));
        place[e] = kept - 1;
        if (kept) {
            first[n.tail[e] + 2]++;
            first[n.head[e] + 2]++;
        }
    }
    for (pt_node v = 0; v < n.num_nodes; v++) {
        PT_TRY(pt_watch_at(n.watch, v));
        first[v + 2] += first[v + 1];
    }
    for (uint32_t e = 0; e < n.num_edges; e++) {
        PT_TRY(pt_watch_at(n.watch, e));
        if (place[e] != PT_NONE) {
            const pt_arc forward = first[n.tail[e] + 1]++, backward = first[n.head[e] + 1]++;
            const int64_t flow = n.flow[e], room = n.capacity[e] - flow, cost = n.cost[e] * scale;
            residual->arcs[forward] =
                (pt_residual_arc){n.head[e], backward | (flow > 0 ? PT_TWIN_OPEN : 0), room, cost};
            residual->arcs[backward] =
                (pt_residual_arc){n.tail[e], forward | (room > 0 ? PT_TWIN_OPEN : 0), flow, -cost};
            place[e] = forward;
        }
    }
    return PT_OK;
}

pt_status pt_residual_store(const pt_residual *residual, pt_network *net) {
    const pt_network n = *net;
    const pt_residual r = *residual;
    for (uint32_t e = 0; e < n.num_edges; e++) {
        PT_TRY(pt_watch_at(n.watch, e));
        if (r.place[e] != PT_NONE) {
            n.flow[e] = n.capacity[e] - r.arcs[r.place[e]].room;
        }
    }
    return PT_OK;
}
