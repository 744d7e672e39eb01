/* The lightest simple path within resource limits.
 *
 * If the arcs that feasible paths can take hold no negative cycle, a lightest walk is simple, and
 * one best-first pass finds it. Otherwise passes run forwards and backwards in turn. Each forbids
 * the cycles of the lightest walks of the one before, and takes its bounds from that one's labels;
 * beam searches between them supply the simple paths that make those bounds prune. */
#include "base/allocate.h"
#include "queries/resources/search.h"

#include <float.h>

/* Of the beams: the logarithm of the labels at a node, and the arcs from one. */
#define NARROW_BITS 3
#define NARROW_WIDTH 6
#define WIDE_BITS 5

static pt_status load_weights(pt_resource_search *s, const pt_graph *graph, pt_value *given) {
    const pt_limits *limits = s->limits;
    const pt_direction *d = &limits->directions[0];
    const bool are_floats = graph->weight_type == PT_FLOAT64;
    if (graph->topology != graph->structure || pt_has_whole_floats(graph)) {
        PT_TRY(pt_export_arc_weights(graph, graph->structure, graph->weight_type, s->watch, given));
    } else {
        given = graph->weight;
    }
    /* A simple path leaves each node at most once. */
    double longest = 0, lightest = 0;
    for (pt_node u = 0; u < limits->num_nodes; u++) {
        PT_TRY(pt_watch_step(s->watch, 1 + d->first[u + 1] - d->first[u]));
        double least = 0, largest = 0;
        for (pt_arc a = d->first[u]; a < d->first[u + 1]; a++) {
            const pt_value weight = given[limits->original[a]];
            const double real = s->real[a] = are_floats ? weight.real : (double)weight.integer;
            const bool is_closed = real > DBL_MAX;
            s->has_closed_arcs |= is_closed;
            s->weight[a] =
                are_floats && s->exact ? (pt_value){is_closed ? 0 : (int64_t)real} : weight;
            least = real < least ? real : least;
            largest = fabs(real) > largest && !is_closed ? fabs(real) : largest;
        }
        lightest += least;
        longest += largest;
    }
    s->round_off = s->exact && longest >= 0x1p50 ? longest * 0x1p-48 : 0;
    s->margin = s->exact ? s->round_off - 0.5 : 0;
    s->answer->bound = lightest * (1 + (s->exact && longest < 0x1p50 ? 0 : 0x1p-20));
    return longest <= (s->exact ? 0x1p62 : 1e300) ? PT_OK : PT_OVERFLOW;
}

static pt_status search_best_first(pt_resource_search *s) {
    s->wants_all = true;
    pt_set_cutoff(s);
    /* Multipliers cost a few solves, so they wait until the labels have cost about as much. */
    int64_t budget = 100 + (int64_t)s->limits->num_arcs / 4;
    for (;;) {
        const pt_status status = pt_label_all(s, 0, budget);
        if (status == PT_PAUSED) {
            PT_TRY(pt_bound_by_multipliers(s));
            if (s->options->heuristic) {
                return pt_beam_search(s, 0, NARROW_BITS, 0);
            }
            budget = INT64_MAX;
            continue;
        }
        bool is_proved = status == PT_OK;
        PT_TRY(is_proved              ? pt_learn_from_walks(s, &is_proved)
               : status == PT_STALLED ? PT_OK
                                      : status);
        if (is_proved) {
            s->answer->proved = true;
            return PT_OK;
        }
    }
}

static pt_status search_in_turns(pt_resource_search *s) {
    for (int direction = 0;;) {
        const pt_status status = pt_label_all(s, direction, INT64_MAX);
        if (status == PT_STALLED) {
            continue;
        }
        PT_TRY(status);
        PT_TRY(pt_learn_from_walks(s, &s->answer->proved));
        if (s->answer->proved) {
            return PT_OK;
        }
        PT_TRY(pt_bound_by_labels(s));
        direction = !direction;
        PT_TRY(pt_beam_search(s, direction, WIDE_BITS, 0));
    }
}

static pt_status search_quickly(pt_resource_search *s) {
    PT_TRY(pt_beam_search(s, 0, NARROW_BITS, NARROW_WIDTH));
    /* The callers who give no limit are still after a negative path. */
    for (int direction = 0; direction < 2; direction++) {
        if (s->found.worst_first.count == 0 || s->found.best >= 0) {
            PT_TRY(pt_beam_search(s, direction, WIDE_BITS, 0));
        }
    }
    return PT_OK;
}

static pt_status search(pt_resource_search *s) {
    const size_t n = s->limits->num_nodes;
    if (s->limits->num_arcs == 0) {
        s->answer->proved = true;
        return PT_OK;
    }
    PT_TRY(pt_watch_fill(s->watch, s->place, 0xFF, n * sizeof *s->place));
    pt_set_cutoff(s);
    const pt_status status = pt_bound_by_distances(s);
    if (status != PT_NEGATIVE_CYCLE) {
        return status == PT_OK ? search_best_first(s) : status;
    }
    PT_TRY(search_quickly(s));
    return s->options->heuristic ? PT_OK : search_in_turns(s);
}

/* The least cost that is not wanted. */
static int64_t limit_on_costs(const pt_resource_search *s) {
    const double below = s->options->below;
    if (!s->exact) {
        return pt_heap_key_of_double(below);
    }
    return fabs(below) <= 0x1p62 ? (int64_t)ceil(below)
           : below > 0           ? PT_COST_RANGE + 1
                                 : -PT_COST_RANGE;
}

static void free_search(pt_resource_search *s) {
    for (pt_node v = 0; v < s->limits->num_nodes && s->fronts != NULL; v++) {
        pt_free(s->fronts[v].items);
    }
    for (uint32_t i = 0; i < s->num_lagrangians; i++) {
        pt_free(s->lagrangians[i].distance);
    }
    void *blocks[] = {s->real,
                      s->first,
                      s->moves,
                      s->labels.items,
                      s->rows.items,
                      s->queue.items,
                      s->fronts,
                      s->is_taken,
                      s->walk.items,
                      s->place,
                      s->table,
                      s->shift,
                      s->sets.bit,
                      s->sets.neighbourhoods,
                      s->repeating.items,
                      s->found.hashes.items};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++) {
        pt_free(blocks[i]);
    }
}

pt_status pt_find_constrained_paths(const pt_limits *limits, const pt_graph *graph,
                                    const pt_constrained_options *options,
                                    pt_constrained_paths *answer) {
    *answer = (pt_constrained_paths){.bound = -INFINITY};
    if (!pt_limits_fit(limits, graph) || options->count < 1 || isnan(options->below) ||
        !(options->tolerance >= 0 && options->tolerance < 1)) {
        return PT_BAD_ARGUMENT;
    }
    const size_t n = limits->num_nodes, m = limits->num_arcs;
    pt_watch watch = pt_watch_start(&options->stop);
    pt_resource_search s = {.limits = limits,
                            .options = options,
                            .answer = answer,
                            .watch = &watch,
                            .exact = graph->exact,
                            .weight = pt_allocate(m, sizeof(pt_value)),
                            .real = pt_allocate(m, sizeof(double)),
                            .first = pt_allocate(n + 1, sizeof(pt_arc)),
                            .moves = pt_allocate(m + 1, sizeof(pt_move)),
                            .fronts = pt_allocate(n, sizeof(pt_words)),
                            .is_taken = pt_allocate(m, sizeof(bool)),
                            .place = pt_allocate(n, sizeof(uint32_t))};
    s.found.below = s.found.best = limit_on_costs(&s);
    if (s.fronts != NULL) {
        memset(s.fronts, 0, n * sizeof(pt_words));
    }
    pt_value *exported = pt_allocate(limits->structure->num_arcs, sizeof(pt_value));
    pt_status status =
        s.weight && s.real && s.first && s.moves && s.fronts && s.is_taken && s.place && exported
            ? load_weights(&s, graph, exported)
            : PT_NO_MEMORY;
    pt_free(exported);
    status = status == PT_OK ? search(&s) : status;
    const double best = pt_cost_as_real(&s, s.found.best);
    answer->bound = (answer->proved || best < answer->bound ? best : answer->bound) - s.round_off;
    answer->num_labels = s.num_labels;
    free_search(&s);
    const pt_status reported = status == PT_INTERRUPTED ? PT_OK : pt_report_paths(&s);
    pt_free(s.weight);
    pt_free(s.found.worst_first.items);
    pt_free(s.found.arcs.items);
    return reported == PT_OK ? status : reported;
}

void pt_constrained_paths_free(pt_constrained_paths *answer) {
    pt_free(answer->paths);
    answer->paths = NULL;
    answer->count = 0;
}
