/* `auto`: stages take turns on the shared distances, each under a budget of work. They are tried
 * from the cheapest to the most robust, and every decision rests on the graph and the work counted
 * so far, never on a clock. docs/auto.md has the reasons and the proof of the O(VE log V) bound. */
#ifndef PT_AUTO_INC
#define PT_AUTO_INC

#include "auto/radix_heap.inc"
#include "auto/samples.inc"
#include "auto/guided.inc"
#include "auto/topological_scan.inc"
#include "auto/bellman_ford_passes.inc"
#include "auto/two_queue.inc"
#include "methods/gor.inc"
#include "methods/gor1.inc"
#include "methods/pot.inc"
#include "methods/tarjan.inc"
#include "solver/by_component.inc"
#include "solver/start.inc"

typedef enum stage {
    COMPONENTS,
    RADIX_HEAP,
    TOPOLOGICAL_SCAN,
    GUIDED,
    TWO_QUEUE,
    PASSES,
    /* The rotation, in its order: */
    GOR1,
    POT,
    GOR,
    TARJAN,
    NUM_STAGES
} stage;

static const struct {
    const char *name;
    method_fn run;
} STAGES[NUM_STAGES] = {
    [COMPONENTS] = {"components", NULL},
    [RADIX_HEAP] = {"buckets", run_radix_heap},
    [TOPOLOGICAL_SCAN] = {"ranked", run_topological_scan},
    [GUIDED] = {"guided", run_guided},
    [TWO_QUEUE] = {"wavefront", run_two_queue_stage},
    [PASSES] = {"sweeps", run_passes},
    [GOR1] = {"gor1", run_gor1},
    [POT] = {"pot", run_pot},
    [GOR] = {"gor", run_gor},
    [TARJAN] = {"tarjan", run_tarjan},
};

/* Adds the stage to the result's list the first time it runs. */
static void note_stage(solver *s, stage which) {
    if (!(s->stages_run & 1u << which)) {
        char *end = s->result->stats.method + strlen(s->result->stats.method);
        *end = s->stages_run == 0 ? ':' : '+';
        memcpy(end + 1, STAGES[which].name, strlen(STAGES[which].name) + 1);
        s->stages_run |= 1u << which;
    }
}

PT_INLINE bool is_unfinished(pt_status status) {
    return status == PT_PAUSED || status == PT_STALLED;
}

/* Runs a stage for about `budget` work at most. If it is unfinished, any stage may follow. */
static pt_status take_turn(solver *s, stage which, int64_t budget) {
    note_stage(s, which);
    set_budget(s, budget);
    const pt_status status = STAGES[which].run(s);
    set_budget(s, NO_BUDGET);
    if (!is_unfinished(status)) {
        return status;
    }
    s->work += s->size / 16 + 1;
    PT_TRY(collect_pending(s));
    return s->num_pending > 0 ? status : PT_OK;
}

/* Wavefront and sweeps, changing over as the frontier widens and narrows. */
static pt_status run_batched(solver *s, int64_t unit, int64_t budget) {
    const int64_t start = s->work;
    pt_status status = PT_PAUSED;
    for (int64_t turns = 0; status == PT_PAUSED && s->work - start < budget; turns++) {
        /* A frontier that keeps flaring up is a hub lowered again and again. */
        if (turns >= MOST_CHANGES && s->work - start > MOST_CHANGES * unit) {
            return PT_STALLED;
        }
        const stage which = is_wide(s, s->num_pending) ? PASSES : TWO_QUEUE;
        status = take_turn(s, which, budget - (s->work - start));
    }
    return status;
}

/* Each of these methods is quadratic on some graph that another finds easy. */
static pt_status rotate(solver *s, int64_t unit) {
    pt_status status = PT_PAUSED;
    for (int64_t budget = tunable(s, ROTATION_UNITS * unit); is_unfinished(status);
         budget = budget < NO_BUDGET / 2 ? 2 * budget : NO_BUDGET) {
        for (int which = GOR1; which < NUM_STAGES && is_unfinished(status); which++) {
            status = take_turn(s, (stage)which, budget);
        }
        if (is_unfinished(status)) {
            status = run_batched(s, unit, budget);
        }
    }
    return status;
}

/* The stage that the signs of the weights suggest, or NUM_STAGES. */
static stage specialist(const solver *s) {
    const pt_graph *graph = s->graph;
    if (is_mostly_negative(s)) {
        return TOPOLOGICAL_SCAN;
    }
    if (graph->summary.num_negative == 0) {
        return RADIX_HEAP;
    }
    /* When every node is a source the lowest distances are at the ends of paths, not their starts.
     * And ids that follow the arcs are a cheaper guide than distances. */
    const bool distances_guide = graph->summary.negative_share < SLIGHTLY_NEGATIVE &&
                                 s->options->sources != NULL && !ids_follow_arcs(s);
    return distances_guide ? RADIX_HEAP : NUM_STAGES;
}

/* The opening distances this many nodes only by way of many sources or of a hub. In a dense graph,
 * or among many hubs, any front is wide. Where ids follow the arcs and gains do not run far, passes
 * are cheaper. */
static bool suits_guide(const solver *s) {
    const pt_graph *graph = s->graph;
    const bool dense =
        graph->topology->num_arcs / s->size > s->size / DENSE_SHARE + tunable(s, DENSE_DEGREE);
    return s->members == NULL && !s->may_overflow && graph->summary.num_negative > 0 &&
           !is_mostly_negative(s) && s->num_pending > s->size / GUIDED_SHARE && !dense &&
           !has_many_hubs(s) && !(ids_follow_arcs(s) && !has_negative_chains(s, SLOPE_CHAIN));
}

/* Few negative arcs, in long chains, along which a wide front would crawl a step a pass. */
static bool has_long_chains(const solver *s) {
    return s->members == NULL && s->options->sources != NULL && s->options->starts == NULL &&
           !is_mostly_negative(s) && is_wide(s, s->num_pending) &&
           has_negative_chains(s, tunable(s, LONG_CHAIN));
}

/* A short turn for a method that may need no wide front, if the graph suggests one. */
static pt_status try_narrow_front(solver *s, int64_t budget) {
    pt_status status = PT_PAUSED;
    if (has_long_chains(s)) {
        if (!ids_follow_arcs(s)) {
            /* gor's search runs down whole chains only while they are unreached. */
            PT_TRY(start_from_sources(s));
            status = take_turn(s, GOR, budget);
        }
    } else if (suits_guide(s) && most_have_arcs_within(s, s->size / BAND_SHARE)) {
        /* The order of the ids may be guide enough. If not, the rescans soon show it. */
        s->in_id_order = true;
        status = take_turn(s, TWO_QUEUE, budget);
        s->in_id_order = false;
    }
    return status;
}

static pt_status solve_large_scope(solver *s, int64_t unit) {
    const int64_t batched_budget = tunable(s, BATCHED_UNITS * unit);
    s->ranked = false;
    pt_status status = try_narrow_front(s, tunable(s, TRIAL_UNITS * unit));
    if (is_unfinished(status) && suits_guide(s)) {
        status = take_turn(s, GUIDED, tunable(s, GUIDED_UNITS * unit));
    }
    if (!is_unfinished(status)) {
        return status;
    }
    status = PT_PAUSED;
    /* While the frontier stays narrow, nothing beats the wavefront on negative weights. */
    if (s->graph->summary.num_negative > 0 && !is_wide(s, s->num_pending)) {
        status = take_turn(s, TWO_QUEUE, batched_budget);
    }
    const stage suggested = is_unfinished(status) ? specialist(s) : NUM_STAGES;
    if (suggested != NUM_STAGES) {
        status = take_turn(s, suggested, tunable(s, SPECIALIST_UNITS * unit));
    }
    if (status == PT_PAUSED) {
        status = run_batched(s, unit, batched_budget);
    }
    return is_unfinished(status) ? rotate(s, unit) : status;
}

static pt_status solve_one_component(solver *s) {
    int64_t unit = s->size;
    for (uint32_t i = 0; i < s->size; i++) {
        PT_TRY(pt_watch_at(s->watch, i));
        unit += s->view.first[member(s, i) + 1] - s->view.first[member(s, i)];
    }
    if (s->size > tunable(s, SMALL_COMPONENT)) {
        return solve_large_scope(s, unit);
    }
    const pt_status status = take_turn(s, POT, tunable(s, SMALL_COMPONENT_UNITS * unit));
    return is_unfinished(status) ? rotate(s, unit) : status;
}

static pt_status run_auto(solver *s) {
    if (s->members != NULL) {
        return solve_one_component(s);
    }
    /* A tiny graph, a source that reaches little and a warm start all end in this opening. */
    const int64_t unit = (int64_t)s->size + s->graph->topology->num_arcs;
    const int64_t opening = tunable(s, OPENING_WORK + s->size / OPENING_SHARE);
    pt_status status = PT_PAUSED;
    if (!is_wide(s, s->num_pending)) {
        status = take_turn(s, TWO_QUEUE, opening);
    } else if (s->options->starts != NULL || s->graph->summary.num_negative < opening) {
        status = run_batched(s, unit, unit + opening);
    }
    if (!is_unfinished(status)) {
        return status;
    }
    const pt_components *components = NULL;
    if (!s->tuning->whole_graph) {
        PT_TRY(pt_components_unless_giant(s->graph->topology, s->watch, &components));
    }
    if (components == NULL) {
        return solve_large_scope(s, unit);
    }
    note_stage(s, COMPONENTS);
    return solve_by_component(s, components, solve_one_component, NULL);
}

#endif
