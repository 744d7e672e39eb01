/* The cycle of least or greatest mean: a guess (guess.c), improved and proved (newton.c). */
#include "base/allocate.h"
#include "queries/means/newton.h"
#include "queries/means/guess.h"

/* What the caller sees comes first, so that the two convert. */
typedef struct answer {
    pt_mean_cycle public_part;
    int32_t *nodes, *edges;
    pt_value *weights, *potentials;
    pt_wide *wide_potentials;
} answer;

static pt_status gather_times(pt_mean_problem *p, const pt_mean_options *options, bool *any_zero) {
    const pt_topology *rows = p->graph->topology;
    p->time = pt_allocate(rows->num_arcs, sizeof *p->time);
    if (p->time == NULL) {
        return PT_NO_MEMORY;
    }
    for (pt_arc a = 0; a < rows->num_arcs; a++) {
        PT_TRY(pt_watch_at(p->watch, a));
        if (p->real_times) {
            p->time[a].real = ((const double *)options->times)[pt_edge_of(rows, a)];
        } else {
            p->time[a].integer = ((const int64_t *)options->times)[pt_edge_of(rows, a)];
        }
        const double time = pt_real_time(p, a);
        if (!(time >= 0 && time < INFINITY)) {
            return PT_BAD_WEIGHT;
        }
        p->longest_time = time > p->longest_time ? time : p->longest_time;
        *any_zero |= time == 0;
    }
    return PT_OK;
}

/* Writes the cycle out from its lowest node. */
static pt_status write_cycle(const pt_mean_problem *p, const pt_lap *lap, answer *out) {
    const pt_topology *rows = p->graph->topology;
    const uint32_t length = lap->length;
    out->nodes = pt_allocate(length, sizeof *out->nodes);
    out->edges = pt_allocate(length, sizeof *out->edges);
    out->weights = pt_allocate(length, sizeof *out->weights);
    if (!out->nodes || !out->edges || !out->weights) {
        return PT_NO_MEMORY;
    }
    /* Arcs are in order of tail. */
    uint32_t from = 0;
    for (uint32_t i = 1; i < length; i++) {
        from = lap->arcs[i] < lap->arcs[from] ? i : from;
    }
    for (uint32_t i = 0; i < length; i++, from = from + 1 < length ? from + 1 : 0) {
        PT_TRY(pt_watch_at(p->watch, i));
        const pt_arc arc = lap->arcs[from];
        out->nodes[i + 1 < length ? i + 1 : 0] = (int32_t)rows->head[arc];
        out->edges[i] = (int32_t)pt_edge_of(rows, arc);
        out->weights[i] = p->graph->weight[arc];
    }
    out->public_part.cycle =
        (pt_cycle){(int32_t)length, out->nodes, out->edges, out->weights, NULL};
    return PT_OK;
}

/* Fills in the mean and its proof, in the caller's own signs. */
static pt_status state_proof(const pt_mean_problem *p, const pt_lap *best, answer *out) {
    pt_mean_cycle *result = &out->public_part;
    result->mean = p->sign * best->mean + 0.0;
    result->exact = p->exact;
    result->weight = p->sign < 0 ? pt_wide_negate(best->weight) : best->weight;
    result->time = best->time;
    if (out->wide_potentials != NULL) {
        result->wide_potentials = out->wide_potentials;
    } else if (p->exact) {
        result->int_potentials = &out->potentials->integer;
    } else {
        result->potentials = &out->potentials->real;
    }
    for (pt_node v = 0; p->sign < 0 && v < p->graph->topology->num_nodes; v++) {
        PT_TRY(pt_watch_at(p->watch, v));
        if (out->wide_potentials != NULL) {
            out->wide_potentials[v] = pt_wide_negate(out->wide_potentials[v]);
        } else if (p->exact) {
            out->potentials[v].integer = -out->potentials[v].integer;
        } else {
            out->potentials[v].real = 0 - out->potentials[v].real;
        }
    }
    return PT_OK;
}

static pt_status find(pt_mean_problem *p, const pt_mean_options *options, pt_lap *best,
                      pt_lap *spare, answer *out) {
    pt_parametric_test test = {p, spare, out->potentials, NULL};
    bool any_zero = false;
    if (options->times != NULL) {
        PT_TRY(gather_times(p, options, &any_zero));
    }
    pt_status status = any_zero ? pt_test_for_timeless(&test) : PT_OK;
    if (status == PT_NEGATIVE_CYCLE) {
        PT_TRY(write_cycle(p, spare, out));
        return PT_EDGE_ON_CYCLE;
    }
    PT_TRY(status);
    PT_TRY(pt_guess_lap(p, best));
    if (best->length == 0) {
        pt_parametric_test for_any = {p, best, out->potentials, NULL};
        status = pt_test_for_any(&for_any);
        if (status != PT_NEGATIVE_CYCLE) {
            return status;
        }
    }
    status = pt_descend(&test, best, options->tolerance);
    out->wide_potentials = test.wide_potentials;
    PT_TRY(status);
    PT_TRY(write_cycle(p, best, out));
    return state_proof(p, best, out);
}

pt_status pt_find_mean_cycle(const pt_graph *graph, const pt_mean_options *options,
                             pt_mean_cycle **best) {
    *best = NULL;
    const bool real_times = options->times != NULL && options->time_type == PT_FLOAT64;
    if (!(options->tolerance >= 0 && options->tolerance < 1) ||
        (options->times != NULL && !real_times && options->time_type != PT_INT64)) {
        return PT_BAD_ARGUMENT;
    }
    answer *out = pt_allocate(1, sizeof *out);
    if (out == NULL) {
        return PT_NO_MEMORY;
    }
    const size_t num_nodes = graph->topology->num_nodes;
    *out = (answer){.potentials = pt_allocate(num_nodes, sizeof(pt_value))};
    pt_watch watch = pt_watch_start(&options->stop);
    pt_mean_problem problem = {.graph = graph,
                               .watch = &watch,
                               .sign = options->greatest ? -1 : 1,
                               .longest_time = 1,
                               .real_times = real_times,
                               .exact = graph->exact && !real_times};
    pt_lap laps[2] = {{.arcs = pt_allocate(num_nodes, sizeof(pt_arc))},
                      {.arcs = pt_allocate(num_nodes, sizeof(pt_arc))}};
    const pt_status status = out->potentials && laps[0].arcs && laps[1].arcs
                                 ? find(&problem, options, &laps[0], &laps[1], out)
                                 : PT_NO_MEMORY;
    if ((status == PT_OK || status == PT_EDGE_ON_CYCLE) && out->nodes != NULL) {
        *best = &out->public_part;
    } else {
        pt_mean_cycle_free(&out->public_part);
    }
    pt_free(problem.time);
    pt_free(laps[0].arcs);
    pt_free(laps[1].arcs);
    return status;
}

void pt_mean_cycle_free(pt_mean_cycle *best) {
    answer *out = (answer *)best;
    if (out != NULL) {
        pt_free(out->nodes);
        pt_free(out->edges);
        pt_free(out->weights);
        pt_free(out->potentials);
        pt_free(out->wide_potentials);
        pt_free(out);
    }
}
