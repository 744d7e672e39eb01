/* Routes excess to deficits whatever the cost: Goldberg and Tarjan's push-relabel method, first in,
 * first out, with global relabelling. O(V^3).
 *
 * A node's height is at most its number of arcs from a deficit, and V if it reaches none. */
#include "base/allocate.h"
#include "queries/flow/residual.h"

typedef struct router {
    pt_residual residual;
    uint32_t num_nodes;
    pt_node source;
    int64_t *excess;
    uint32_t *height;
    pt_arc *current;
    pt_ring active;
    int64_t work; /* since the heights were exact */
    pt_watch *watch;
} router;

/* Breadth first from the deficits, or `forward` from the excesses. Leaves the nodes reached in the
 * queue's array, and their number in `*count`. */
static pt_status measure_heights(router *r, bool forward, uint32_t *count) {
    const pt_arc *first = r->residual.first;
    pt_node *reached = r->active.nodes;
    *count = 0;
    for (pt_node v = 0; v < r->num_nodes; v++) {
        PT_TRY(pt_watch_at(r->watch, v));
        r->current[v] = first[v];
        r->height[v] = r->num_nodes;
        if (forward ? r->excess[v] > 0 || v == r->source : r->excess[v] < 0) {
            r->height[v] = 0;
            reached[(*count)++] = v;
        }
    }
    for (uint32_t i = 0; i < *count; i++) {
        const pt_node u = reached[i];
        PT_TRY(pt_watch_step(r->watch, 1 + first[u + 1] - first[u]));
        for (pt_arc a = first[u]; a < first[u + 1]; a++) {
            const pt_residual_arc *arc = &r->residual.arcs[a];
            if ((forward ? arc->room > 0 : (arc->twin & PT_TWIN_OPEN) != 0) &&
                r->height[arc->head] == r->num_nodes) {
                r->height[arc->head] = r->height[u] + 1;
                reached[(*count)++] = arc->head;
            }
        }
    }
    return PT_OK;
}

static pt_status relabel_globally(router *r) {
    uint32_t count;
    PT_TRY(measure_heights(r, false, &count));
    r->active.front = r->active.count = 0;
    r->work = 0;
    for (pt_node v = 0; v < r->num_nodes; v++) {
        PT_TRY(pt_watch_at(r->watch, v));
        if (r->excess[v] > 0 && r->height[v] < r->num_nodes) {
            pt_ring_push(&r->active, v);
        }
    }
    return PT_OK;
}

static pt_status discharge(router *r, pt_node u) {
    pt_residual_arc *arcs = r->residual.arcs;
    const pt_arc begin = r->residual.first[u], end = r->residual.first[u + 1];
    while (r->height[u] < r->num_nodes) {
        for (pt_arc a = r->current[u]; a < end; a++) {
            const pt_node v = arcs[a].head;
            if (arcs[a].room > 0 && r->height[v] < r->height[u]) {
                const int64_t amount = pt_least(r->excess[u], arcs[a].room);
                pt_push(arcs, &arcs[a], amount);
                if (r->excess[v] <= 0 && r->excess[v] + amount > 0) {
                    pt_ring_push(&r->active, v);
                }
                r->excess[v] += amount;
                if ((r->excess[u] -= amount) == 0) {
                    r->current[u] = a;
                    return pt_watch_step(r->watch, 8);
                }
            }
        }
        uint32_t height = r->num_nodes;
        for (pt_arc a = begin; a < end; a++) {
            if (arcs[a].room > 0 && r->height[arcs[a].head] + 1 < height) {
                height = r->height[arcs[a].head] + 1;
            }
        }
        r->height[u] = height;
        r->current[u] = begin;
        r->work += 8 + end - begin;
        PT_TRY(pt_watch_step(r->watch, 8 + end - begin));
    }
    return PT_OK;
}

static pt_status list_cut(router *r, int32_t *cut, int32_t *cut_size) {
    uint32_t count;
    PT_TRY(measure_heights(r, true, &count));
    *cut_size = 0;
    for (pt_node v = 0; v < r->num_nodes; v++) {
        PT_TRY(pt_watch_at(r->watch, v));
        if (r->height[v] < r->num_nodes) {
            cut[(*cut_size)++] = (int32_t)v;
        }
    }
    return PT_OK;
}

static pt_status route(router *r, pt_network *net, int32_t *cut, int32_t *cut_size) {
    PT_TRY(pt_residual_build(&r->residual, net, 0, INT64_MAX));
    PT_TRY(relabel_globally(r));
    while (r->active.count > 0) {
        PT_TRY(discharge(r, pt_ring_pop(&r->active)));
        if (r->work > 4 * (int64_t)net->num_nodes + net->num_edges) {
            PT_TRY(relabel_globally(r));
        }
    }
    PT_TRY(cut == NULL ? PT_OK : list_cut(r, cut, cut_size));
    return pt_residual_store(&r->residual, net);
}

pt_status pt_route_excess(pt_network *net, int64_t *excess, pt_node source, int32_t *cut,
                          int32_t *cut_size) {
    const uint32_t n = net->num_nodes;
    router r = {.num_nodes = n,
                .source = source,
                .excess = excess,
                .height = pt_allocate(n, sizeof(uint32_t)),
                .current = pt_allocate(n, sizeof(pt_arc)),
                .active = {pt_allocate(n, sizeof(pt_node)), n, 0, 0},
                .watch = net->watch};
    pt_status status = pt_residual_init(&r.residual, net);
    if (status == PT_OK) {
        status =
            r.height && r.current && r.active.nodes ? route(&r, net, cut, cut_size) : PT_NO_MEMORY;
    }
    pt_residual_free(&r.residual);
    pt_free(r.height);
    pt_free(r.current);
    pt_free(r.active.nodes);
    return status;
}
