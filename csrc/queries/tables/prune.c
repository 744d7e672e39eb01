/* A hierarchy keeps every arc that some weights might need. For the weights at hand most of a
 * grid's core are beaten by two others, and each block of rows would scan them several times. Such
 * an arc lies on no shortest path, so all can be dropped at once. */
#include "base/allocate.h"
#include "queries/tables/table.h"

enum {
    /* On an expander hardly any arc is beaten, which so many of them show. */
    TRIAL_ARCS = 4096
};

typedef struct pruning {
    pt_plan *plan;
    uint32_t most_tried;
    double margin; /* floats: the most by which round-off can make a way seem shorter */
    pt_value
        *best; /* by slot: the shortest way known from the node at hand, if that has an arc there */
    uint8_t *is_beaten;
} pruning;

PT_INLINE bool is_beaten(const pruning *p, bool exact, uint32_t arc) {
    const pt_value best = p->best[p->plan->other[arc]], length = p->plan->length[arc];
    return exact ? best.integer < length.integer : best.real + p->margin < length.real;
}

/* Returns the work done. */
PT_INLINE int64_t prune_row(pruning *p, bool exact, uint32_t u, uint64_t *num_beaten) {
    const pt_plan plan = *p->plan;
    const uint32_t begin = plan.first[u], end = plan.first[u + 1];
    pt_value *best = p->best;
    int64_t work = 4;
    for (uint32_t arc = begin; arc < end; arc++) {
        best[plan.other[arc]] = plan.length[arc];
    }
    uint32_t tried = 0;
    for (uint32_t first = begin; first < end && tried < p->most_tried; first++) {
        if (is_beaten(p, exact, first)) {
            continue;
        }
        const uint32_t v = plan.other[first];
        const pt_value from = best[v];
        for (uint32_t second = plan.first[v], last = plan.first[v + 1]; second < last; second++) {
            pt_value *old = &best[plan.other[second]];
            if (exact) {
                const int64_t offer = from.integer + plan.length[second].integer;
                old->integer = offer < old->integer ? offer : old->integer;
            } else {
                const double offer = from.real + plan.length[second].real;
                old->real = offer < old->real ? offer : old->real;
            }
        }
        work += plan.first[v + 1] - plan.first[v];
        tried++;
    }
    for (uint32_t arc = begin; arc < end; arc++) {
        *num_beaten += p->is_beaten[arc] = is_beaten(p, exact, arc);
    }
    return work;
}

static pt_status prune_rows(pruning *p, bool exact, pt_watch *watch) {
    pt_plan *plan = p->plan;
    PT_TRY(pt_watch_fill(watch, p->best, 0, plan->core_size * sizeof *p->best));
    PT_TRY(pt_watch_fill(watch, p->is_beaten, 0, plan->first[plan->core_size]));
    uint64_t num_beaten = 0;
    for (uint32_t u = 0;
         u < plan->core_size && (plan->first[u] < TRIAL_ARCS || 16 * num_beaten > plan->first[u]);
         u++) {
        PT_TRY(pt_watch_step(watch, exact ? prune_row(p, true, u, &num_beaten)
                                          : prune_row(p, false, u, &num_beaten)));
    }
    uint32_t count = 0;
    for (uint32_t u = 0; u < plan->core_size; u++) {
        const uint32_t begin = plan->first[u], end = plan->first[u + 1];
        plan->first[u] = count;
        for (uint32_t arc = begin; arc < end; arc++) {
            plan->other[count] = plan->other[arc];
            plan->length[count] = plan->length[arc];
            count += !p->is_beaten[arc];
        }
        PT_TRY(pt_watch_step(watch, 1 + (int64_t)(end - begin)));
    }
    plan->first[plan->core_size] = count;
    return PT_OK;
}

pt_status pt_prune_core(pt_plan *plan, uint32_t most_tried, const pt_finder *finder,
                        pt_watch *watch) {
    pruning p = {plan, most_tried, finder->graph->exact ? 0 : pt_zero_cycle_margin(finder),
                 pt_allocate(plan->core_size, sizeof *p.best),
                 pt_allocate(plan->first[plan->core_size], 1)};
    const pt_status status = p.best != NULL && p.is_beaten != NULL
                                 ? prune_rows(&p, finder->graph->exact, watch)
                                 : PT_NO_MEMORY;
    pt_free(p.best);
    pt_free(p.is_beaten);
    return status;
}
