/* Turns the distances of a range search into its answer. */
#include "queries/range/search_range.inc"

/* Below this share of all nodes, sorting those reached beats looking at every distance. */
enum {
    SPARSE = 32
};

/* A node with no distance because its distance is too great may still be within the limit, or lead
 * down to one that is. */
static pt_status rule_out_overflow(const pt_range *range, bounds b, pt_watch *watch) {
    const pt_graph *graph = range->finder->graph;
    const pt_topology *rows = graph->topology;
    if ((double)b.limit + 2 * range->finder->largest_potential < SAFE_MAGNITUDE ||
        graph->summary.magnitude_sum < SAFE_MAGNITUDE) {
        return PT_OK;
    }
    for (uint32_t i = 0; i < range->num_reached; i++) {
        const pt_node u = range->reached[i];
        for (pt_arc a = rows->first[u]; a < rows->first[u + 1]; a++) {
            PT_TRY(pt_watch_step(watch, 1));
            const weight_t weight = read_value(graph->weight[a], graph->exact);
            if (range->distance[rows->head[a]].integer == PT_RANGE_UNSEEN &&
                add_saturating(weight_of(range->distance[u]), weight) == UNREACHED) {
                return PT_OVERFLOW;
            }
        }
    }
    return PT_OK;
}

static pt_status list_nodes(pt_range *range, bounds b, bool as_charges, pt_watch *watch,
                            pt_reached *answer) {
    const uint32_t num_nodes = range->finder->graph->topology->num_nodes;
    const bool is_sparse = range->num_reached < num_nodes / SPARSE;
    const uint32_t num_tried = is_sparse ? range->num_reached : num_nodes;
    pt_queue_clear(&range->queue);
    for (uint32_t i = 0; is_sparse && i < num_tried; i++) {
        PT_TRY(pt_watch_at(watch, i));
        pt_queue_offer(&range->queue, range->reached[i], range->reached[i], true);
    }
    weight_t *values = (weight_t *)(void *)range->values;
    int32_t count = 0;
    for (uint32_t i = 0; i < num_tried; i++) {
        PT_TRY(pt_watch_at(watch, i));
        const pt_node v = is_sparse ? pt_queue_pop(&range->queue) : i;
        const pt_value distance = range->distance[v];
        range->nodes[count] = (int32_t)v;
        values[count] = as_charges ? 0 - weight_of(distance) : weight_of(distance);
        count += distance.integer != PT_RANGE_UNSEEN && weight_of(distance) <= b.limit;
    }
    answer->count = count;
    return PT_OK;
}

static pt_status trace_route(pt_range *range, pt_node target, bounds b, pt_watch *watch,
                             pt_reached *answer) {
    if (range->distance[target].integer == PT_RANGE_UNSEEN) {
        return PT_OK;
    }
    const pt_graph *graph = range->finder->graph;
    const pt_parent_arc *parent_arc = range->parent_arc;
    uint32_t length = 0;
    for (pt_node v = target; parent_arc[v].parent != PT_NONE; v = parent_arc[v].parent) {
        PT_TRY(pt_watch_at(watch, length++));
    }
    range->nodes[length] = (int32_t)target;
    for (uint32_t i = length; i-- > 0;) {
        PT_TRY(pt_watch_at(watch, i));
        const pt_parent_arc step = parent_arc[range->nodes[i + 1]];
        range->nodes[i] = (int32_t)step.parent;
        range->edges[i] = (int32_t)pt_edge_of(graph->topology, step.arc);
        range->weights[i] = graph->weight[step.arc];
    }
    /* Driven again, as a float distance may not have got an ancestor's last small gain. */
    weight_t *charges = (weight_t *)(void *)range->values, distance = b.start;
    charges[0] = 0 - distance;
    for (uint32_t i = 0; i < length; i++) {
        PT_TRY(pt_watch_at(watch, i));
        distance = offer_of(distance, read_value(range->weights[i], graph->exact), b.floor);
        if (distance == MINUS_INFINITY) {
            return PT_OVERFLOW;
        }
        charges[i + 1] = 0 - distance;
    }
    answer->count = (int32_t)length + 1;
    return PT_OK;
}

pt_status PT_SEARCH_RANGE(pt_range *range, const pt_range_goal *goal, pt_watch *watch,
                          pt_reached *answer) {
    const bounds b = bounds_of(goal);
    PT_TRY(label_range(range, goal, b, watch));
    if (goal->target != PT_NONE) {
        return trace_route(range, goal->target, b, watch, answer);
    }
    if (!goal->has_battery) {
        PT_TRY(rule_out_overflow(range, b, watch));
    }
    return list_nodes(range, b, goal->has_battery, watch, answer);
}
