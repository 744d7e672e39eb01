/* Lower bounds on the cost of the rest of a path. */
#include "base/allocate.h"
#include "queries/resources/search.h"
#include "queries/solve/solve.h"

#define TABLE_BITS 7
/* Bounds by multipliers give up this share of their terms, which covers any round-off. */
#define SAFETY 0x1p-30

/* Adds a bound from the distances to the target under `weights`, and leaves a shortest path from
 * the source in `walk`; that is empty if there is none. */
static pt_status add_bound(pt_resource_search *s, pt_type type, const void *weights,
                           pt_lagrangian bound) {
    const pt_limits *limits = s->limits;
    const pt_direction *forward = &limits->directions[0];
    const int32_t target = (int32_t)forward->end;
    pt_options options = pt_default_options();
    options.sources = &target;
    options.num_sources = 1;
    options.tolerance = bound.multiplier > 0 ? SAFETY / 4 : s->options->tolerance;
    pt_graph *graph = NULL;
    pt_result *result = NULL;
    pt_status status =
        pt_graph_with_weights_watched(limits->reversed, type, weights, s->watch, &graph, NULL);
    status = status == PT_OK ? pt_solve_watched(graph, options, s->watch, &result) : status;
    if (status == PT_OK) {
        bound.distance = pt_allocate(limits->num_nodes, sizeof(double));
        s->lagrangians[s->num_lagrangians] = bound;
        s->num_lagrangians += bound.distance != NULL;
        s->walk.count = 0;
        status = bound.distance ? PT_RESERVE_COUNTED(s, s->walk, limits->num_nodes) : PT_NO_MEMORY;
    }
    for (pt_node v = 0; v < limits->num_nodes && status == PT_OK; v++) {
        bound.distance[v] = pt_result_distance(result, (int32_t)v);
        status = pt_watch_at(s->watch, v);
    }
    for (int32_t v = (int32_t)forward->start, arc;
         status == PT_OK && (arc = pt_result_predecessor_edge(result, v)) >= 0;
         v = (int32_t)forward->head[arc]) {
        s->walk.items[s->walk.count++] = (pt_arc)arc;
    }
    pt_result_free(result);
    pt_graph_free(graph);
    return status;
}

static pt_status offer_if_feasible(pt_resource_search *s) {
    const pt_direction *d = &s->limits->directions[0];
    const size_t count = s->limits->num_resources;
    for (size_t r = 0; r < count; r++) {
        int64_t value = d->low[d->start * count + r];
        for (uint32_t i = 0; i < s->walk.count; i++) {
            const size_t arc = s->walk.items[i], at = d->head[arc] * count + r;
            value += s->limits->use[arc * count + r];
            value = value > d->low[at] ? value : d->low[at];
            if (value > d->high[at]) {
                return PT_OK;
            }
        }
    }
    return s->walk.count > 0 ? pt_offer_path(s) : PT_OK;
}

pt_status pt_bound_by_distances(pt_resource_search *s) {
    /* Doubles can switch arcs off, and hold the integers of any graph that has such arcs. */
    const bool as_integers = s->exact && !s->has_closed_arcs;
    PT_TRY(add_bound(s, as_integers ? PT_INT64 : PT_FLOAT64,
                     as_integers ? (const void *)s->weight : s->real, (pt_lagrangian){0}));
    return offer_if_feasible(s);
}

/* Bisects the logarithm of one resource's multiplier, by whether the shortest path uses too much.
 */
static pt_status relax_resource(pt_resource_search *s, uint32_t r, uint32_t steps,
                                double *weights) {
    const pt_limits *limits = s->limits;
    const pt_direction *d = &limits->directions[0];
    const size_t count = limits->num_resources;
    const int64_t *use = limits->use + r;
    const double room = (double)(d->high[d->end * count + r] - d->low[d->start * count + r]);
    double total_weight = 0, total_use = 0;
    for (pt_arc a = 0; a < limits->num_arcs; a++) {
        PT_TRY(pt_watch_at(s->watch, a));
        total_weight += isinf(s->real[a]) ? 0 : fabs(s->real[a]);
        total_use += (double)use[a * count];
    }
    double multiplier = total_weight / total_use, too_low = 0, too_high = 0;
    for (; steps > 0 && multiplier > 0 && multiplier * (room + total_use) < 1e300; steps--) {
        for (pt_arc a = 0; a < limits->num_arcs; a++) {
            PT_TRY(pt_watch_at(s->watch, a));
            const double weight = s->real[a] * (s->real[a] > 0 ? 1 - SAFETY : 1);
            weights[a] = weight + multiplier * (double)use[a * count];
        }
        const pt_status status =
            add_bound(s, PT_FLOAT64, weights, (pt_lagrangian){NULL, multiplier * (1 + SAFETY), r});
        if (status != PT_OK) {
            return status == PT_NEGATIVE_CYCLE ? PT_OK : status;
        }
        PT_TRY(offer_if_feasible(s));
        double used = 0;
        for (uint32_t i = 0; i < s->walk.count; i++) {
            used += (double)use[s->walk.items[i] * count];
        }
        *(used > room ? &too_low : &too_high) = multiplier;
        multiplier = too_high == 0  ? 4 * too_low
                     : too_low == 0 ? too_high / 4
                                    : sqrt(too_low) * sqrt(too_high);
    }
    return PT_OK;
}

pt_status pt_bound_by_multipliers(pt_resource_search *s) {
    const uint32_t count = s->limits->num_resources < 3 ? s->limits->num_resources : 3;
    const uint32_t steps = count == 1 ? PT_MOST_MULTIPLIERS / 2 : PT_MOST_MULTIPLIERS / count;
    double *weights = pt_allocate(s->limits->num_arcs, sizeof(double));
    pt_status status = weights ? PT_OK : PT_NO_MEMORY;
    for (uint32_t r = 0; r < count && status == PT_OK; r++) {
        status = relax_resource(s, r, steps, weights);
    }
    pt_free(weights);
    return status;
}

/* Each better path's labels were dominated by some in the fronts, and took only arcs that were
 * taken. A label serves the values up to minus its own. */
pt_status pt_bound_by_labels(pt_resource_search *s) {
    const pt_limits *limits = s->limits;
    const pt_direction *next = &limits->directions[!s->direction];
    const size_t count = limits->num_resources, size = (size_t)s->row_size + 1;
    if (s->table == NULL) {
        s->bucket_bits = pt_affordable_bits(s, TABLE_BITS);
        s->table = pt_allocate(limits->num_nodes * count << s->bucket_bits, sizeof(double));
        s->shift = pt_allocate(limits->num_nodes, count);
        if (!s->table || !s->shift) {
            return PT_NO_MEMORY;
        }
    }
    const size_t num_buckets = (size_t)1 << s->bucket_bits;
    for (pt_node v = 0; v < limits->num_nodes; v++) {
        const pt_words *front = &s->fronts[v];
        for (size_t r = 0, at = v * count; r < count; r++, at++) {
            PT_TRY(pt_watch_step(s->watch, (int64_t)(num_buckets + front->count / size)));
            double *buckets = s->table + at * num_buckets;
            s->shift[at] = pt_shift_for(next->low[at], next->high[at], s->bucket_bits);
            size_t filled = 0;
            for (size_t row = 0; row < front->count; row += size) {
                const uint64_t value = (uint64_t)(-front->items[row + 1 + r] - next->low[at]);
                for (; filled <= value >> s->shift[at]; filled++) {
                    buckets[filled] = pt_cost_as_real(s, front->items[row]);
                }
            }
            for (; filled < num_buckets; filled++) {
                buckets[filled] = v == next->end ? 0 : (double)INFINITY;
            }
        }
    }
    for (pt_arc a = 0; a < limits->num_arcs; a++) {
        PT_TRY(pt_watch_at(s->watch, a));
        s->real[a] = s->is_taken[a] ? s->real[a] : (double)INFINITY;
    }
    return PT_OK;
}
