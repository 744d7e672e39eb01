#include "graphs/derived.h"

#include "check.h"
#include "potentia.h"

static bool is_fault(pt_status status) {
    return status == PT_NO_MEMORY || status == PT_INTERRUPTED;
}

static double real_of(pt_type type, pt_value value) {
    return type == PT_INT64 ? (double)value.integer : value.real;
}

/* Reads the edges one by one, last first. */
static pt_status expect_edges(const problem *p, const pt_graph *graph, const int32_t *tails,
                              const int32_t *heads, pt_type type, const pt_value *weights) {
    CHECK(pt_graph_weight_type(graph) == type && pt_graph_num_edges(graph) == p->num_edges);
    for (int64_t e = p->num_edges - 1; e >= 0; e--) {
        int32_t tail, head;
        pt_value weight;
        PT_TRY(pt_graph_edges_at(graph, &e, 1, &p->options.stop, &tail, &head, &weight));
        CHECK(tail == tails[e] && head == heads[e]);
        CHECK(type == PT_INT64 ? weight.integer == weights[e].integer
                               : weight.real == weights[e].real);
    }
    return PT_OK;
}

static pt_status check_reversed(const problem *p, const pt_graph *graph) {
    pt_graph *reversed;
    PT_TRY(pt_graph_reversed(graph, &p->options.stop, &reversed));
    const pt_status status =
        expect_edges(p, reversed, p->heads, p->tails, p->edges.weight_type, p->weights);
    pt_graph_free(reversed);
    return status;
}

static pt_status check_negated(const problem *p, const pt_graph *graph, pt_value *expected) {
    for (int32_t e = 0; e < p->num_edges; e++) {
        const pt_value weight = p->weights[e];
        if (p->edges.weight_type == PT_INT64) {
            expected[e].integer = weight.integer == INT64_MIN ? INT64_MAX : -weight.integer;
        } else {
            expected[e].real = weight.real == INFINITY ? INFINITY : -weight.real;
        }
    }
    pt_graph *negated;
    PT_TRY(pt_graph_negated(graph, &p->options.stop, &negated));
    const pt_status status =
        expect_edges(p, negated, p->tails, p->heads, p->edges.weight_type, expected);
    pt_graph_free(negated);
    return status;
}

/* Gives two edges the weight `weight`; the first of them is listed twice. */
static pt_status check_change(const problem *p, const pt_graph *graph, pt_type given,
                              pt_value weight, pt_value *expected) {
    const int64_t ids[] = {p->num_edges / 2, 0, p->num_edges / 2};
    const pt_value weights[] = {{0}, weight, weight};
    const pt_type old = p->edges.weight_type, type = given == PT_INT64 ? old : PT_FLOAT64;
    for (int32_t e = 0; e < p->num_edges; e++) {
        const bool is_new = e == ids[0] || e == ids[1];
        expected[e] = is_new ? weight : p->weights[e];
        if (type == PT_FLOAT64) {
            expected[e].real = real_of(is_new ? given : old, expected[e]);
        }
    }
    pt_graph *changed;
    int64_t bad_edge;
    pt_status status = pt_graph_with_some_weights(graph, ids, 3, given, weights, &p->options.stop,
                                                  &changed, &bad_edge);
    if (status == PT_OVERFLOW) {
        CHECK(type != old && fabs(real_of(old, p->weights[bad_edge])) >= 0x1p53);
        return PT_OK;
    }
    if (status == PT_OK) {
        status = expect_edges(p, changed, p->tails, p->heads, type, expected);
    }
    pt_graph_free(changed);
    return status;
}

static pt_status check_reduced(const problem *p, const pt_graph *graph, const pt_result *result,
                               const pt_potentials *potentials) {
    pt_graph *reduced;
    int64_t bad_edge;
    pt_status status = pt_graph_reduced(graph, potentials, &p->options.stop, &reduced, &bad_edge);
    if (p->edges.undirected || status == PT_OVERFLOW) {
        CHECK(p->edges.undirected ? status == PT_BAD_ARGUMENT
                                  : p->kind == HUGE_INTEGERS || p->kind == WIDE_FLOATS);
        return PT_OK;
    }
    for (int64_t e = 0; status == PT_OK && e < p->num_edges; e++) {
        int32_t tail, head;
        pt_value weight;
        status = pt_graph_edges_at(reduced, &e, 1, &p->options.stop, &tail, &head, &weight);
        if (status == PT_OK && p->kind != HUGE_INTEGERS) {
            const double sum =
                pt_result_distance(result, tail) + real_of(p->edges.weight_type, p->weights[e]);
            const double expected = pt_result_distance(result, tail) == INFINITY || sum == INFINITY
                                        ? INFINITY
                                        : fmax(0, sum - pt_result_distance(result, head));
            CHECK(real_of(pt_graph_weight_type(reduced), weight) == expected);
        }
    }
    pt_graph_free(reduced);
    return status;
}

/* Equal potentials, so large that their round-off covers every weight but the widest. */
static pt_status expect_refusal(const problem *p, const pt_graph *graph) {
    double *values = allocate((size_t)p->num_nodes, sizeof *values);
    for (int32_t v = 0; v < p->num_nodes; v++) {
        values[v] = 1e40;
    }
    const pt_potentials potentials = {PT_FLOAT64, values, p->options.tolerance};
    int64_t bad_edge;
    const pt_status status =
        pt_graph_check_potentials(graph, &potentials, &p->options.stop, &bad_edge);
    free(values);
    if (status == PT_NEGATIVE_EDGE) {
        CHECK(real_of(p->edges.weight_type, p->weights[bad_edge]) < 0);
    }
    CHECK(status != PT_OK);
    return status == PT_NEGATIVE_EDGE || status == PT_OVERFLOW ? PT_OK : status;
}

/* Distances must pass as potentials, and with a negative cycle none may. */
static pt_status check_potentials(const problem *p, const pt_graph *graph) {
    pt_options options = p->options;
    options.mark_negative_cycles = false;
    pt_result *result;
    pt_status status = pt_solve(graph, &options, &result);
    if (status == PT_OK) {
        const pt_potentials potentials = {pt_result_is_exact(result) ? PT_INT64 : PT_FLOAT64,
                                          pt_result_distances(result), options.tolerance};
        status = pt_graph_check_potentials(graph, &potentials, &options.stop, NULL);
        if (status == PT_OK) {
            status = check_reduced(p, graph, result, &potentials);
        }
    } else if (status == PT_NEGATIVE_CYCLE) {
        status = expect_refusal(p, graph);
    } else if (status == PT_OVERFLOW) {
        status = PT_OK;
    }
    pt_result_free(result);
    return status;
}

static pt_status check_all(const problem *p, const pt_graph *graph, pt_value *scratch) {
    PT_TRY(expect_edges(p, graph, p->tails, p->heads, p->edges.weight_type, p->weights));
    PT_TRY(check_reversed(p, graph));
    PT_TRY(check_negated(p, graph, scratch));
    if (p->num_edges > 0) {
        PT_TRY(check_change(p, graph, PT_INT64, (pt_value){.integer = -7}, scratch));
        PT_TRY(check_change(p, graph, PT_FLOAT64, (pt_value){.real = 0.5}, scratch));
        PT_TRY(check_change(p, graph, PT_FLOAT64, (pt_value){.real = INFINITY}, scratch));
    }
    return check_potentials(p, graph);
}

pt_status check_derived_graphs(const problem *p, const pt_graph *graph) {
    pt_value *scratch = allocate((size_t)p->num_edges, sizeof *scratch);
    const pt_status status = check_all(p, graph, scratch);
    free(scratch);
    CHECK(status == PT_OK || is_fault(status));
    return status;
}
