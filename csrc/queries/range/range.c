/* The workspace of range queries, and their arguments. */
#include "queries/range/range.h"

#include "base/allocate.h"

static pt_status allocate_range(pt_range *range, pt_watch *watch) {
    const size_t num_nodes = range->finder->graph->topology->num_nodes;
    PT_TRY(pt_queue_init(&range->queue, (uint32_t)num_nodes));
    range->distance = pt_allocate(num_nodes, 2 * sizeof(pt_value));
    range->parent_arc = pt_allocate(num_nodes, sizeof(pt_parent_arc));
    range->reached = pt_allocate(num_nodes + 1, 3 * sizeof(pt_node));
    if (range->distance == NULL || range->parent_arc == NULL || range->reached == NULL) {
        return PT_NO_MEMORY;
    }
    range->values = range->distance + num_nodes;
    range->put_off = range->reached + num_nodes + 1;
    range->nodes = (int32_t *)range->put_off + num_nodes + 1;
    /* A route is written once the search is over. */
    range->edges = (int32_t *)range->put_off;
    range->weights = (pt_value *)(void *)range->queue.heap.keys;
    for (size_t v = 0; v < num_nodes; v++) {
        PT_TRY(pt_watch_at(watch, v));
        range->distance[v].integer = PT_RANGE_UNSEEN;
    }
    return PT_OK;
}

pt_status pt_range_new(const pt_finder *finder, const pt_stop *stop, pt_range **created) {
    pt_range *range = *created = pt_allocate(1, sizeof *range);
    if (range == NULL) {
        return PT_NO_MEMORY;
    }
    *range = (pt_range){.finder = finder};
    pt_watch watch = pt_watch_start(stop);
    const pt_status status = allocate_range(range, &watch);
    if (status != PT_OK) {
        pt_range_free(range);
        *created = NULL;
    }
    return status;
}

void pt_range_free(pt_range *range) {
    if (range != NULL) {
        pt_queue_free(&range->queue);
        pt_free(range->distance);
        pt_free(range->parent_arc);
        pt_free(range->reached);
        pt_free(range);
    }
}

static bool has_node(const pt_range *range, int32_t node) {
    return (uint32_t)node < range->finder->graph->topology->num_nodes;
}

static bool is_exact(const pt_range *range, pt_type type) {
    return type == PT_INT64 && range->finder->graph->exact;
}

/* The number in the search's type; false if it is none. */
static bool read_number(pt_type type, const void *number, bool exact, pt_value *value) {
    if (number == NULL || (type != PT_INT64 && type != PT_FLOAT64)) {
        return false;
    }
    memcpy(value, number, sizeof *value);
    if (type == PT_INT64 && !exact) {
        value->real = (double)value->integer;
    }
    return exact || !isnan(value->real);
}

static pt_status search(pt_range *range, const pt_range_goal *goal, bool exact, const pt_stop *stop,
                        pt_reached *answer) {
    if (!has_node(range, (int32_t)goal->source)) {
        return PT_BAD_NODE;
    }
    if (pt_result_distance(range->finder->potentials, (int32_t)goal->source) == INFINITY) {
        return PT_BAD_ARGUMENT;
    }
    pt_watch watch = pt_watch_start(stop);
    while (range->num_reached > 0) {
        range->distance[range->reached[--range->num_reached]].integer = PT_RANGE_UNSEEN;
        PT_TRY(pt_watch_at(&watch, range->num_reached));
    }
    *answer = (pt_reached){0, range->nodes, exact, range->values};
    return (exact ? pt_search_range_int64 : pt_search_range_float64)(range, goal, &watch, answer);
}

pt_status pt_range_within(pt_range *range, int32_t source, pt_type type, const void *limit,
                          const pt_stop *stop, pt_reached *distances) {
    pt_range_goal goal = {.source = (pt_node)source, .target = PT_NONE};
    const bool exact = is_exact(range, type);
    if (!read_number(type, limit, exact, &goal.limit)) {
        return PT_BAD_ARGUMENT;
    }
    return search(range, &goal, exact, stop, distances);
}

static pt_status drive(pt_range *range, int32_t source, pt_node target, const pt_battery *battery,
                       const pt_stop *stop, pt_reached *charges) {
    const bool exact = is_exact(range, battery->type), has_capacity = battery->capacity != NULL;
    pt_range_goal goal = {.source = (pt_node)source,
                          .target = target,
                          .has_battery = true,
                          .has_capacity = has_capacity};
    const void *capacity = has_capacity ? battery->capacity : battery->charge;
    if (!read_number(battery->type, battery->charge, exact, &goal.charge) ||
        !read_number(battery->type, capacity, exact, &goal.capacity)) {
        return PT_BAD_ARGUMENT;
    }
    const pt_value now = goal.charge, full = goal.capacity;
    const bool fits = exact ? now.integer >= 0 && now.integer <= full.integer
                            : now.real >= 0 && now.real <= full.real && full.real < INFINITY;
    return fits ? search(range, &goal, exact, stop, charges) : PT_BAD_ARGUMENT;
}

pt_status pt_range_charges(pt_range *range, int32_t source, const pt_battery *battery,
                           const pt_stop *stop, pt_reached *charges) {
    return drive(range, source, PT_NONE, battery, stop, charges);
}

pt_status pt_range_route(pt_range *range, int32_t source, int32_t target, const pt_battery *battery,
                         const pt_stop *stop, pt_route *route, pt_reached *charges) {
    if (!has_node(range, target)) {
        return PT_BAD_NODE;
    }
    PT_TRY(drive(range, source, (pt_node)target, battery, stop, charges));
    *route = (pt_route){charges->count - 1, range->nodes, range->edges, range->finder->graph->exact,
                        range->weights};
    return PT_OK;
}
