/* Setting the distances up for a solve. */
#ifndef PT_START_INC
#define PT_START_INC

#include "solver/scan.inc"

/* Derives the thresholds for overflow and round-off from the weight of the heaviest simple path. */
static void set_bounds(solver *s, double largest_start) {
    const pt_weight_summary *summary = &s->graph->summary;
    const double num_nodes = s->graph->topology->num_nodes;
    const double by_length = num_nodes * summary->largest_magnitude;
    const double path = by_length < summary->magnitude_sum ? by_length : summary->magnitude_sum;
    const double bound = (path + largest_start) * (1 + 1e-5);
    const double reach = bound + summary->largest_magnitude;
    s->may_overflow = !(reach < SAFE_MAGNITUDE);
    s->path_bound = bound < SAFE_MAGNITUDE ? (weight_t)-bound : LOWEST_DISTANCE;
    s->distance_floor = s->path_bound;
#if PT_FLOAT
    if (s->may_overflow) {
        s->distance_floor = UNREACHED;
    }
    if (!s->careful) {
        /* Several times the round-off that a lap of the longest cycle can gather. */
        s->view.doubt = summary->num_negative > 0 ? num_nodes * PT_ROUND_OFF * reach : -1;
    }
#else
    const weight_t last_safe = LOWEST_DISTANCE - summary->lowest.integer;
    s->distance_floor = last_safe > s->path_bound ? last_safe : s->path_bound;
    s->view.doubt = s->may_overflow;
#endif
}

/* Makes the whole graph the scope, with only the sources reached. */
static pt_status start_from_sources(solver *s) {
    const view g = s->view;
    const pt_options options = *s->options;
    const uint32_t num_nodes = s->graph->topology->num_nodes;
    pt_result_drop_cycles(s->result);
    s->members = NULL;
    s->size = num_nodes;
    s->any_suspect = false;
    s->may_hide_cycle = true;
    set_budget(s, NO_BUDGET);
    PT_TRY(pt_watch_fill(s->watch, g.flags, options.sources == NULL ? LABELLED : 0, num_nodes));
    for (pt_node begin = 0; options.sources != NULL && begin < num_nodes; begin += PT_POLL_STEPS) {
        const pt_node end = num_nodes - begin < PT_POLL_STEPS ? num_nodes : begin + PT_POLL_STEPS;
        for (pt_node v = begin; v < end; v++) {
            g.distance[v] = UNREACHED;
        }
        PT_TRY(pt_watch_step(s->watch, end - begin));
    }
    const uint32_t count = options.sources != NULL ? (uint32_t)options.num_sources : num_nodes;
    uint32_t num_pending = 0;
    weight_t lowest = 0, highest = 0;
    for (uint32_t i = 0; i < count; i++) {
        PT_TRY(pt_watch_at(s->watch, i));
        const weight_t start = start_of(&options, i);
        lowest = start < lowest ? start : lowest;
        highest = start > highest ? start : highest;
        pt_node v = i;
        if (options.sources != NULL) {
            v = (pt_node)options.sources[i];
            if (g.flags[v] & LABELLED) {
                g.distance[v] = start < g.distance[v] ? start : g.distance[v];
                continue;
            }
            g.flags[v] = LABELLED;
        }
        g.distance[v] = start;
        g.parent_arc[v] = (pt_parent_arc){PT_NONE, PT_NONE};
        s->pending[num_pending++] = v;
    }
    s->num_pending = num_pending;
    set_bounds(s, -(double)lowest > (double)highest ? -(double)lowest : (double)highest);
    return is_finite_distance(lowest) && is_finite_distance(highest) ? PT_OK : PT_OVERFLOW;
}

#endif
