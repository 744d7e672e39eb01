#include "queries/means/parametric_test.h"

#include "base/allocate.h"
#include "base/arith/rounding.h"
#include "queries/solve/solve.h"

#include <float.h>

/* Each round leaves round-off a float's digits smaller, and floats span 40 times those. */
enum {
    MOST_ROUNDS = 40
};

static pt_status copy_cycle(pt_parametric_test *test, const pt_cycle *cycle) {
    const pt_topology *rows = test->problem->graph->topology;
    test->lap->length = (uint32_t)cycle->length;
    for (int32_t i = 0; i < cycle->length; i++) {
        pt_arc a = rows->first[cycle->nodes[i]];
        for (; pt_edge_of(rows, a) != (uint32_t)cycle->edges[i]; a++) {
            PT_TRY(pt_watch_at(test->problem->watch, a));
        }
        test->lap->arcs[i] = a;
        PT_TRY(pt_watch_step(test->problem->watch, 2));
    }
    return PT_NEGATIVE_CYCLE;
}

static pt_status copy_potentials(pt_parametric_test *test, pt_type type, const pt_result *result) {
    const pt_value *distances = pt_result_distances(result);
    const bool whole_floats = type == PT_FLOAT64 && pt_result_is_exact(result);
    for (pt_node v = 0; v < test->problem->graph->topology->num_nodes; v++) {
        PT_TRY(pt_watch_at(test->problem->watch, v));
        test->potentials[v] =
            whole_floats ? (pt_value){.real = (double)distances[v].integer} : distances[v];
    }
    return PT_OK;
}

/* Whether the potentials hold on every arc, up to the round-off of that arc's own terms. */
static pt_status potentials_hold(const pt_parametric_test *test, const pt_graph *graph,
                                 bool *hold) {
    const pt_topology *rows = graph->topology;
    *hold = true;
    for (pt_node u = 0; u < rows->num_nodes && !graph->exact; u++) {
        const double from = test->potentials[u].real;
        PT_TRY(pt_watch_step(test->problem->watch, 1 + rows->first[u + 1] - rows->first[u]));
        for (pt_arc a = rows->first[u]; a < rows->first[u + 1]; a++) {
            const double to = test->potentials[rows->head[a]].real;
            *hold &= to - (from + graph->weight[a].real) <= PT_ROUND_OFF * (fabs(from) + fabs(to));
        }
    }
    return PT_OK;
}

/* Solves with `weights` unless `filled` is a failure, and frees them. `starts` may be NULL. */
static pt_status solve_with(pt_parametric_test *test, pt_type type, pt_value *weights,
                            const pt_value *starts, pt_status filled) {
    if (filled != PT_OK) {
        pt_free(weights);
        return filled;
    }
    const pt_mean_problem *p = test->problem;
    pt_graph *graph;
    PT_TRY(pt_graph_with_arc_weights(p->graph, p->graph->topology, type, weights, false, p->watch,
                                     &graph));
    pt_options options = pt_default_options();
    options.tolerance = 0;
    options.starts = starts;
    options.start_type = type;
    /* A small potential may be what is left of huge ones, and so have their round-off. A solve
     * that starts from it mends that with numbers of its own size. */
    pt_status status = PT_OK;
    bool hold = false;
    for (int round = 0; round < MOST_ROUNDS && status == PT_OK && !hold; round++) {
        pt_result *result;
        status = pt_solve_watched(graph, options, p->watch, &result);
        if (status == PT_OK) {
            status = copy_potentials(test, type, result);
        } else if (status == PT_NEGATIVE_CYCLE) {
            status = copy_cycle(test, pt_result_cycle(result));
        }
        pt_result_free(result);
        status = status == PT_OK ? potentials_hold(test, graph, &hold) : status;
        options.starts = test->potentials;
    }
    pt_graph_free(graph);
    return status;
}

static pt_value *new_weights(const pt_mean_problem *p, pt_status *status) {
    pt_value *weights = pt_allocate(p->graph->topology->num_arcs, sizeof *weights);
    *status = weights != NULL ? PT_OK : PT_NO_MEMORY;
    return weights;
}

/* Looks for a cycle of arcs that take at most that time. */
static pt_status test_for_quick(pt_parametric_test *test, double longest) {
    const pt_mean_problem *p = test->problem;
    const pt_topology *rows = p->graph->topology;
    pt_status status;
    pt_value *weights = new_weights(p, &status);
    for (pt_arc a = 0; a < rows->num_arcs && status == PT_OK; a++) {
        weights[a].integer = pt_real_time(p, a) > longest ? (int64_t)rows->num_nodes : -1;
        status = pt_watch_at(p->watch, a);
    }
    return solve_with(test, PT_INT64, weights, NULL, status);
}

pt_status pt_test_for_any(pt_parametric_test *test) {
    return test_for_quick(test, INFINITY);
}

pt_status pt_test_for_timeless(pt_parametric_test *test) {
    return test_for_quick(test, 0);
}

pt_status pt_test_roughly(pt_parametric_test *test, double mean, double slack, double margin) {
    const pt_mean_problem *p = test->problem;
    if (!isfinite(mean)) {
        return PT_OVERFLOW;
    }
    pt_status status;
    pt_value *weights = new_weights(p, &status);
    for (pt_arc a = 0; a < p->graph->topology->num_arcs && status == PT_OK; a++) {
        const double weight = pt_signed_weight(p, a), time = pt_real_time(p, a), due = mean * time;
        const double raised =
            weight - due + (slack * fabs(weight) + slack * fabs(due) + margin * (1 + time));
        /* Potentials that hold for a lighter arc hold for the true one. */
        weights[a].real = raised < DBL_MAX ? raised : DBL_MAX;
        status = raised >= -DBL_MAX ? pt_watch_at(p->watch, a) : PT_OVERFLOW;
    }
    return solve_with(test, PT_FLOAT64, weights, NULL, status);
}

/* An arc's cost is per_weight * its weight + per_time * its time. */
typedef struct tariff {
    pt_wide per_weight, per_time;
} tariff;

/* Starts the nodes of `lap` as low as its own arcs would take them. The solve would come to the
 * same, but only by going round a long cycle one arc at a time. Any starts give a right answer. */
static pt_status start_along(pt_parametric_test *test, const pt_lap *lap, const pt_value *weights) {
    const pt_mean_problem *p = test->problem;
    const pt_topology *rows = p->graph->topology;
    pt_value *starts = test->potentials;
    PT_TRY(pt_watch_fill(p->watch, starts, 0, rows->num_nodes * sizeof *starts));
    int64_t distance = 0;
    for (int round = 0; round < 2; round++) {
        for (uint32_t i = 0; i < lap->length; i++) {
            PT_TRY(pt_watch_at(p->watch, i));
            distance += weights[lap->arcs[i]].integer;
            distance = distance < 0 && distance > -((int64_t)1 << 60) ? distance : 0;
            pt_value *start = &starts[rows->head[lap->arcs[i]]];
            if (start->integer == distance && round > 0) {
                break;
            }
            start->integer = distance;
        }
    }
    return PT_OK;
}

static pt_status test_narrow(pt_parametric_test *test, const pt_lap *lap, tariff costs) {
    const pt_mean_problem *p = test->problem;
    /* A factor that does not fit is multiplied by zeros only. */
    const int64_t per_weight = pt_wide_to_integer(costs.per_weight);
    const int64_t per_time = pt_wide_to_integer(costs.per_time);
    pt_status status;
    pt_value *weights = new_weights(p, &status);
    for (pt_arc a = 0; a < p->graph->topology->num_arcs && status == PT_OK; a++) {
        weights[a].integer =
            per_weight * p->graph->weight[a].integer + per_time * pt_integer_time(p, a);
        status = pt_watch_at(p->watch, a);
    }
    if (status == PT_OK) {
        status = start_along(test, lap, weights);
    }
    return solve_with(test, PT_INT64, weights, test->potentials, status);
}

/* The costs over 2^shift, rounded up, reduced by the wide potentials and cut off at `most`. */
static pt_status fill_level(const pt_parametric_test *test, tariff costs, unsigned shift,
                            int64_t most, pt_value *weights) {
    const pt_mean_problem *p = test->problem;
    const pt_topology *rows = p->graph->topology;
    const pt_wide *potential = test->wide_potentials;
    for (pt_node u = 0; u < rows->num_nodes; u++) {
        PT_TRY(pt_watch_at(p->watch, u));
        for (pt_arc a = rows->first[u]; a < rows->first[u + 1]; a++) {
            PT_TRY(pt_watch_step(p->watch, 4));
            const pt_wide cost = pt_wide_add(
                pt_wide_multiply(costs.per_weight, pt_wide_of(p->graph->weight[a].integer)),
                pt_wide_multiply(costs.per_time, pt_wide_of(pt_integer_time(p, a))));
            const pt_wide reduced =
                pt_wide_subtract(pt_wide_subtract(potential[u], potential[rows->head[a]]),
                                 pt_wide_shift_down(pt_wide_negate(cost), shift));
            const bool fits = pt_wide_is_negative(pt_wide_subtract(reduced, pt_wide_of(most)));
            weights[a].integer = fits ? pt_wide_to_integer(reduced) : most;
        }
    }
    return PT_OK;
}

/* Scaling: solves for the leading bits of the costs, and then takes in `step` more at a time.
 * Reduced by the potentials so far, no arc is below -2^step, so those above V times that can be cut
 * off and the solve fits 64 bits. Costs are rounded up, so a negative cycle at any level is one. */
static pt_status test_wide(pt_parametric_test *test, tariff costs, unsigned bits) {
    const pt_mean_problem *p = test->problem;
    const pt_topology *rows = p->graph->topology;
    pt_wide *potential = test->wide_potentials = pt_allocate(rows->num_nodes, sizeof *potential);
    if (potential == NULL) {
        return PT_NO_MEMORY;
    }
    PT_TRY(pt_watch_fill(p->watch, potential, 0, rows->num_nodes * sizeof *potential));
    const unsigned size = pt_highest_bit((uint64_t)rows->num_nodes * rows->num_arcs) + 1;
    const unsigned step = size < 61 ? 62 - size : 1;
    for (unsigned level = bits / step + 1; level-- > 0;) {
        pt_status status;
        pt_value *weights = new_weights(p, &status);
        if (status == PT_OK) {
            const int64_t most = (int64_t)rows->num_nodes << step;
            status = fill_level(test, costs, level * step, most, weights);
        }
        PT_TRY(solve_with(test, PT_INT64, weights, NULL, status));
        const pt_wide scale = pt_wide_of(level > 0 ? (int64_t)1 << step : 1);
        for (pt_node v = 0; v < rows->num_nodes; v++) {
            PT_TRY(pt_watch_at(p->watch, v));
            const pt_wide sum = pt_wide_add(potential[v], pt_wide_of(test->potentials[v].integer));
            potential[v] = pt_wide_multiply(sum, scale);
        }
    }
    return PT_OK;
}

pt_status pt_test_exactly(pt_parametric_test *test, const pt_lap *lap, pt_wide less) {
    const pt_wide weight = pt_wide_subtract(lap->weight, less), time = lap->time;
    const pt_mean_problem *p = test->problem;
    pt_free(test->wide_potentials);
    test->wide_potentials = NULL;
    const tariff costs = {p->sign < 0 ? pt_wide_negate(time) : time, pt_wide_negate(weight)};
    const double largest = pt_wide_to_real(time) * p->graph->summary.largest_magnitude +
                           fabs(pt_wide_to_real(weight)) * p->longest_time;
    const pt_status status = largest < 0x1p62 ? test_narrow(test, lap, costs) : PT_OVERFLOW;
    int bits;
    frexp(largest, &bits);
    return status == PT_OVERFLOW ? test_wide(test, costs, (unsigned)bits + 1) : status;
}
