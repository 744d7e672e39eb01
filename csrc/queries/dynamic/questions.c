/* What can be asked of a graph that changes. */
#include "queries/dynamic/dynamic.h"

/* A cost with this many bits holds all of its float. */
enum {
    FLOAT_BITS = 53
};

pt_dynamic_info pt_dynamic_describe(const pt_dynamic *d) {
    return (pt_dynamic_info){.num_nodes = (int32_t)d->nodes.count,
                             .num_edges = (int32_t)d->num_edges,
                             .depth = (int32_t)d->pushes.count,
                             .integers = d->num_non_integers == 0,
                             .floats = d->num_floats > 0,
                             .checked = d->checked || (!d->misfit && d->pending.count == 0),
                             .denominator = d->grid.exact ? d->grid.denominator : 0,
                             .rounded = !d->grid.exact && d->num_beyond_floats > 0,
                             .work = d->work};
}

pt_status pt_dynamic_check(pt_dynamic *d, const pt_stop *stop, pt_dynamic_walk *cycle) {
    pt_watch watch = pt_watch_start(stop);
    const pt_status status = pt_check(d, &watch);
    *cycle = (pt_dynamic_walk){status == PT_NEGATIVE_CYCLE ? (int32_t)d->cycle.count : 0,
                               d->cycle.items};
    return status;
}

/* Checks, on a grid that is no longer too coarse for the weights if it was. */
static pt_status check_on_fitted_grid(pt_dynamic *d, pt_watch *watch) {
    PT_TRY(pt_fit_grid(d, watch));
    return pt_check(d, watch);
}

/* Repairs move potentials for good, so they are brought back when they stray beyond the weights
 * or beyond 64 bits, and also whenever the work since has paid for it. */
static pt_status undo_drift(pt_dynamic *d, pt_watch *watch) {
    const bool coarse = d->num_floats > 0 ? wide_less(d->cost_sum, wide_power(FLOAT_BITS))
                                          : d->grid.shift > COST_BITS;
    if (coarse) {
        PT_TRY(check_on_fitted_grid(d, watch));
    }
    int64_t integer;
    const bool strayed = wide_less(d->cost_sum, d->extreme) ||
                         (d->grid.exact && !wide_to_integer(d->extreme, d->grid.shift, &integer));
    if (strayed || d->work - d->work_when_centred > 8 * pt_size_of(d)) {
        PT_TRY(pt_centre(d, watch));
    }
    d->centred = true;
    return PT_OK;
}

pt_status pt_dynamic_potential(pt_dynamic *d, int32_t node, const pt_stop *stop,
                               pt_number *potential) {
    if ((uint32_t)node >= d->nodes.count) {
        return PT_BAD_NODE;
    }
    pt_watch watch = pt_watch_start(stop);
    PT_TRY(pt_check(d, &watch));
    if (!d->centred) {
        PT_TRY(undo_drift(d, &watch));
    }
    if (d->pending.count > 0) {
        if (d->solved_potentials == NULL) {
            PT_TRY(pt_solve_potentials(d, &watch));
        }
        *potential = (pt_number){.real = d->solved_potentials[node]};
        return PT_OK;
    }
    const pt_int128 value = d->nodes.items[node].potential;
    if (d->grid.exact) {
        /* Rounding down keeps potentials feasible for whole weights. */
        potential->denominator = d->grid.denominator;
        return wide_to_integer(value, d->grid.shift, &potential->numerator) ? PT_OK : PT_OVERFLOW;
    }
    *potential = (pt_number){.real = wide_to_double(value, d->grid.shift)};
    return isfinite(potential->real) ? PT_OK : PT_OVERFLOW;
}

/* Whether the path in hand weighs what it costs, up to round-off. No path weighs less than it
 * costs but for the slack, so this one is then a shortest. */
static bool costs_are_faithful(const pt_dynamic *d) {
    double magnitudes = 0, rounded = 0;
    for (uint32_t i = 0; i < d->path.count && !d->grid.exact; i++) {
        const double size = fabs(pt_real_of(d->path.items[i].weight));
        const double steps = ldexp(size, d->grid.shift);
        magnitudes += steps;
        rounded += size > 0 && (steps < 1 || steps != floor(steps));
    }
    return ldexp(rounded, FLOAT_BITS) <= magnitudes;
}

/* `*sure` is false if the costs cannot settle the matter. */
static pt_status search_path(pt_dynamic *d, pt_watch *watch, pt_node source, pt_node target,
                             bool *found, bool *sure) {
    *sure = false;
    if (d->pending.count > 0) {
        return PT_OK;
    }
    pt_meeting meeting;
    PT_TRY(pt_meet(d, watch, source, target, wide_power(CAP_BITS + 2), SCAN_HUBS, &meeting));
    *found = meeting.node != PT_NONE;
    if (*found) {
        PT_TRY(pt_trace(d, meeting.node, &d->path));
    }
    *sure = !*found || (wide_less(meeting.length, wide_power(FAR_BITS)) && costs_are_faithful(d));
    return PT_OK;
}

pt_status pt_dynamic_path(pt_dynamic *d, int32_t source, int32_t target, const pt_stop *stop,
                          pt_dynamic_walk *path) {
    if ((uint32_t)source >= d->nodes.count || (uint32_t)target >= d->nodes.count) {
        return PT_BAD_NODE;
    }
    pt_watch watch = pt_watch_start(stop);
    bool found = false, sure;
    PT_TRY(pt_check(d, &watch));
    PT_TRY(search_path(d, &watch, (pt_node)source, (pt_node)target, &found, &sure));
    if (!sure) {
        if (pt_may_fit_grid(d)) {
            PT_TRY(check_on_fitted_grid(d, &watch));
        }
        PT_TRY(pt_solve_path(d, &watch, (pt_node)source, (pt_node)target, &found));
    }
    *path = (pt_dynamic_walk){found ? (int32_t)d->path.count : -1, d->path.items};
    return PT_OK;
}

void pt_dynamic_be_thorough(pt_dynamic *d, bool is_thorough) {
    d->is_thorough = is_thorough;
}
