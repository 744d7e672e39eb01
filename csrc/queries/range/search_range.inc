/* Dijkstra's algorithm under potentials, with distances held between a floor and a ceiling.
 *
 * Exact keys settle each node once. Where keys were rounded or saturated, a settled node can get a
 * better offer. It then waits for another pass, so the passes are rounds of Bellman-Ford. An offer
 * that its path's round-off explains, or that comes from the node's own descendant, is refused: the
 * parent arcs stay a tree, and a tolerated cycle charges no battery.
 *
 * Most nodes of a road map have one way on. An exact offer passes through them at once, without the
 * heap, and again if a better one comes. */
#ifndef PT_SEARCH_RANGE_INC
#define PT_SEARCH_RANGE_INC

#include "queries/range/range.h"
#include "queries/saturating.h"

#include <float.h>

/* Places in the heap of nodes that have left it. */
#define SETTLED PT_NONE
#define PUT_OFF (PT_NONE - 1)
/* And of one that has had no need of it. */
#define PASSED (PT_NONE - 2)

/* How far an offer is passed along a road before it waits in the heap. */
enum {
    MAX_PASSED = 32
};

typedef struct bounds {
    weight_t start;
    weight_t floor;   /* a lower distance is raised to this */
    weight_t ceiling; /* a higher distance is refused */
    weight_t limit;   /* a higher distance is left out of the answer */
} bounds;

static bounds bounds_of(const pt_range_goal *goal) {
    if (!goal->has_battery) {
        return (bounds){0, MINUS_INFINITY, PT_FLOAT ? -LOWEST_DISTANCE : UNREACHED - 1,
                        weight_of(goal->limit)};
    }
    const weight_t floor = goal->has_capacity ? -weight_of(goal->capacity) : MINUS_INFINITY;
    return (bounds){-weight_of(goal->charge), floor, 0, 0};
}

/* A weight or a potential. A battery with a fraction makes floats of a graph's integers. */
PT_INLINE weight_t read_value(pt_value value, bool exact) {
    return PT_FLOAT && exact ? (weight_t)value.integer : weight_of(value);
}

PT_INLINE int64_t key_at(const pt_finder *finder, pt_node v, weight_t distance) {
    const weight_t potential = read_value(finder->potentials->distance[v], finder->graph->exact);
    return key_of(add_saturating(distance, -potential));
}

PT_INLINE weight_t offer_of(weight_t from, weight_t weight, weight_t floor) {
    const weight_t sum = add_saturating(from, weight);
    return sum < floor ? floor : sum;
}

/* No path that ends with a key up to `key` passes a key above the value returned. */
static int64_t horizon_of(const pt_finder *finder, double key) {
    const double horizon =
        key + finder->violation + PT_ROUND_OFF * (fabs(key) + finder->largest_potential);
#if PT_FLOAT
    return key == -INFINITY ? INT64_MIN : key_of(horizon);
#else
    return fabs(horizon) < 0x1p62 ? (int64_t)horizon + 1 : INT64_MAX;
#endif
}

/* The same, given the key with which the target came to the top. */
static int64_t horizon_behind(const pt_finder *finder, pt_node target, weight_t distance) {
#if PT_FLOAT
    const double key = distance - pt_result_distance(finder->potentials, (int32_t)target);
    return isfinite(key) ? horizon_of(finder, key) : INT64_MAX;
#else
    const int64_t key = key_at(finder, target, distance);
    return key == INT64_MIN ? key : key - 1;
#endif
}

/* A bound on the round-off in an offer from `u`, its weights' own included. The answer's values
 * hold those of the distances while the search runs. */
PT_INLINE double round_off_of(const pt_range *range, pt_node u, weight_t offer) {
    const double from = (double)weight_of(range->distance[u]);
    return range->values[u].real + DBL_EPSILON * (fabs(from) + fabs((double)offer));
}

/* Judges a lower offer to a node that has been scanned. */
PT_NOINLINE pt_status reopen(pt_range *range, pt_parent_arc parent_arc, pt_node v, weight_t offer,
                             pt_watch *watch) {
    weight_t *distance = (weight_t *)(void *)range->distance;
#if PT_FLOAT
    const double scale = fabs(distance[parent_arc.parent]) + fabs(offer) + fabs(distance[v]);
    const double round_off = round_off_of(range, parent_arc.parent, offer);
    if (distance[v] - offer <= PT_ROUND_OFF * scale + round_off) {
        return PT_OK;
    }
    for (pt_node above = parent_arc.parent; above != PT_NONE;
         above = range->parent_arc[above].parent) {
        PT_TRY(pt_watch_step(watch, 1));
        if (above == v) {
            return PT_OK;
        }
    }
    range->values[v].real = round_off;
#else
    (void)watch;
#endif
    distance[v] = offer;
    range->parent_arc[v] = parent_arc;
    const uint32_t place = range->queue.heap.place[v];
    if (place == SETTLED) {
        range->queue.heap.place[v] = PUT_OFF;
        range->put_off[range->num_put_off++] = v;
    } else if (place != PUT_OFF) {
        pt_queue_offer(&range->queue, v, key_at(range->finder, v, offer), false);
    }
    return PT_OK;
}

/* The arc out of `v` if it has just one, apart from one back to `before`; else PT_NONE. */
PT_INLINE pt_arc only_way_on(const pt_arc *first, const pt_node *head, pt_node v, pt_node before) {
    const pt_arc a = first[v], degree = first[v + 1] - a;
    if (degree != 2) {
        return degree == 1 ? a : PT_NONE;
    }
    const bool first_is_back = head[a] == before, second_is_back = head[a + 1] == before;
    return first_is_back || second_is_back ? a + first_is_back : PT_NONE;
}

/* After the first pass, a node in the heap may have been scanned too. */
static pt_status run_pass(pt_range *range, pt_node target, bounds b, bool is_first,
                          int64_t *horizon, pt_watch *watch) {
    const pt_finder *finder = range->finder;
    const pt_arc *const first = finder->graph->topology->first;
    const pt_node *const head = finder->graph->topology->head;
    const pt_value *const weight = finder->graph->weight;
    const pt_value *const potential = finder->potentials->distance;
    const bool exact = finder->graph->exact;
    pt_value *const distance = range->distance;
    pt_node_queue queue = range->queue;
    uint32_t num_reached = range->num_reached;
    pt_status status = PT_OK;

    while (queue.size > 0 && pt_queue_top_key(&queue) <= *horizon && status == PT_OK) {
        const pt_node u = pt_queue_top(&queue);
        const weight_t from = weight_of(distance[u]);
        const pt_arc begin = first[u], end = first[u + 1];
        if (PT_UNLIKELY(u == target)) {
            *horizon = horizon_behind(finder, u, from);
        }
        PT_PREFETCH(&head[begin]);
        PT_PREFETCH(&weight[begin]);
        queue.heap.place[pt_queue_pop(&queue)] = SETTLED;
        status = pt_watch_step(watch, 4);
        for (pt_arc a = begin; a < end && status == PT_OK; a++) {
            pt_parent_arc step = {u, a};
            weight_t offer = from;
            for (int num_passed = 0; status == PT_OK; num_passed++) {
                status = pt_watch_step(watch, 1);
                const pt_node v = head[step.arc];
                offer = offer_of(offer, read_value(weight[step.arc], exact), b.floor);
                if (offer >= weight_of(distance[v]) || offer > b.ceiling || status != PT_OK) {
                    break;
                }
                if (PT_UNLIKELY(offer == MINUS_INFINITY)) {
                    status = PT_OVERFLOW;
                    break;
                }
                const bool is_new = distance[v].integer == PT_RANGE_UNSEEN;
                const uint32_t place = is_new ? PASSED : queue.heap.place[v];
                if (PT_UNLIKELY(place >= PUT_OFF || (PT_FLOAT && !is_new && !is_first))) {
                    status = reopen(range, step, v, offer, watch);
                    break;
                }
                if (PT_FLOAT) {
                    range->values[v].real = offer == b.floor ? 0 : round_off_of(range, u, offer);
                }
                range->reached[num_reached] = v;
                num_reached += is_new;
                memcpy(&distance[v], &offer, sizeof offer);
                range->parent_arc[v] = step;
                const bool may_pass =
                    !PT_FLOAT && place == PASSED && num_passed < MAX_PASSED && v != target;
                step = (pt_parent_arc){v, may_pass ? only_way_on(first, head, v, step.parent)
                                                   : PT_NONE};
                if (step.arc == PT_NONE) {
                    const weight_t key = add_saturating(offer, -read_value(potential[v], exact));
                    pt_queue_offer(&queue, v, key_of(key), place == PASSED);
                    break;
                }
                queue.heap.place[v] = PASSED;
            }
        }
    }
    range->queue.size = queue.size;
    range->num_reached = num_reached;
    return status;
}

static pt_status label_range(pt_range *range, const pt_range_goal *goal, bounds b,
                             pt_watch *watch) {
    const pt_finder *finder = range->finder;
    int64_t horizon = goal->has_battery
                          ? INT64_MAX
                          : horizon_of(finder, (double)b.limit + finder->largest_potential);
    memcpy(&range->distance[goal->source], &b.start, sizeof b.start);
    range->parent_arc[goal->source] = (pt_parent_arc){PT_NONE, PT_NONE};
    range->values[goal->source].real = 0;
    range->reached[0] = range->put_off[0] = goal->source;
    range->num_reached = range->num_put_off = 1;
    pt_queue_clear(&range->queue);
    /* Only a tolerated cycle can still bring a gain after V passes. */
    const uint32_t num_nodes = finder->graph->topology->num_nodes;
    for (uint32_t pass = 0; pass < num_nodes && range->num_put_off > 0; pass++) {
        while (range->num_put_off > 0) {
            PT_TRY(pt_watch_step(watch, 4));
            const pt_node v = range->put_off[--range->num_put_off];
            const int64_t key = key_at(finder, v, weight_of(range->distance[v]));
            pt_queue_offer(&range->queue, v, key, true);
        }
        PT_TRY(run_pass(range, goal->target, b, pass == 0, &horizon, watch));
    }
    return PT_OK;
}

#endif
