/* Dijkstra's algorithm under potentials, in O(E log V) of the part that it explores.
 *
 * Distances are sums of the true weights. The potentials only order the heap, by distance -
 * potential, which no edge lowers. Each node is settled once, so the parent arcs are a tree
 * whatever round-off does. If an edge offers a settled node more than round-off explains, or a sum
 * might overflow, the outcome is PT_IN_DOUBT. */
#include "queries/finder/finder.h"
#include "solver/weights.h"

/* A node's place in the heap once it has left it. */
#define SETTLED PT_NONE

/* Distances up to this in magnitude can be extended by an edge and keyed without overflow. */
static double safe_distance(const pt_finder *finder) {
    return SAFE_MAGNITUDE - finder->graph->summary.largest_magnitude - finder->largest_potential;
}

/* No path that ends with a key up to `key` passes a key above the value returned. */
static int64_t horizon_of(const pt_finder *finder, double key) {
#if PT_FLOAT
    return key_of(key + finder->violation + 0x1p-50 * (fabs(key) + finder->largest_potential));
#else
    (void)finder;
    return fabs(key) < 0x1p52 ? (int64_t)key + 1 : INT64_MAX;
#endif
}

pt_status PT_DIJKSTRA_KERNEL(pt_search *search, pt_goal goal, pt_watch *watch, pt_result *tree) {
    const pt_finder *finder = search->finder;
    const pt_arc *const first = tree->topology->first;
    const pt_node *const head = tree->topology->head;
    const weight_t *const weight = (const weight_t *)(const void *)finder->graph->weight;
    const weight_t *const potential = (const weight_t *)(const void *)finder->potentials->distance;
    weight_t *const distance = (weight_t *)(void *)tree->distance;
    pt_parent_arc *const parent_arc = tree->parent_arc;
    pt_node *const reached = search->reached;
    pt_node_queue queue = search->queue;
    const double safe = safe_distance(finder);
    const bool keys_are_exact = !PT_FLOAT || finder->graph->summary.num_negative == 0;

    search->num_reached = 0;
    tree->stats = (pt_stats){0};
    if (potential[goal.source] == UNREACHED || !(safe > 0)) {
        return PT_IN_DOUBT;
    }
    distance[goal.source] = 0;
    parent_arc[goal.source] = (pt_parent_arc){PT_NONE, PT_NONE};
    reached[0] = goal.source;
    pt_queue_offer(&queue, goal.source, key_of(-potential[goal.source]), true);
    uint32_t num_reached = 1;
    int64_t horizon = horizon_of(finder, goal.limit + finder->largest_potential);
    int64_t edges_scanned = 0;
    pt_status status = PT_OK;

    while (queue.size > 0 && pt_queue_top_key(&queue) <= horizon && status == PT_OK) {
        const pt_node u = pt_queue_top(&queue);
        const weight_t from = distance[u];
        const pt_arc begin = first[u], end = first[u + 1];
        if (u == goal.target) {
            if (keys_are_exact) {
                break;
            }
            horizon = horizon_of(finder, (double)(from - potential[u]));
        }
        if (PT_UNLIKELY(!(fabs((double)from) < safe))) {
            status = PT_IN_DOUBT;
            break;
        }
        PT_PREFETCH(&head[begin]);
        PT_PREFETCH(&weight[begin]);
        pt_queue_pop(&queue);
        queue.heap.place[u] = SETTLED;
        edges_scanned += end - begin;
        status = pt_watch_step(watch, 4 + (int64_t)(end - begin));
        for (pt_arc a = begin; a < end && status == PT_OK; a++) {
            /* Most arcs of a dense graph offer nothing, and are passed in a tighter loop. */
            const pt_arc last = (a | (PT_POLL_STEPS - 1)) < end ? a | (PT_POLL_STEPS - 1) : end - 1;
            while (a < last && !(from + weight[a] < distance[head[a]])) {
                a++;
            }
            status = pt_watch_at(watch, a);
            const pt_node v = head[a];
            const weight_t offer = from + weight[a], old = distance[v];
            if (!(offer < old)) {
                continue;
            }
            if (PT_FLOAT && PT_UNLIKELY(old != UNREACHED && queue.heap.place[v] == SETTLED)) {
                if (status == PT_OK &&
                    !pt_is_round_off(finder, (double)from, (double)weight[a], (double)old)) {
                    status = PT_IN_DOUBT;
                }
                continue;
            }
            reached[num_reached] = v;
            num_reached += old == UNREACHED;
            distance[v] = offer;
            parent_arc[v] = (pt_parent_arc){u, a};
            PT_PREFETCH(&first[v]);
            pt_queue_offer(&queue, v, key_of(offer - potential[v]), old == UNREACHED);
        }
    }
    search->num_reached = num_reached;
    tree->stats = (pt_stats){"dijkstra", num_reached - queue.size, edges_scanned, 1};
    return status;
}
