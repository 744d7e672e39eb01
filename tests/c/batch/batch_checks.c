#include "batch/batch_checks.h"

#include "check.h"
#include "queries/batch/batch.h"

#include <string.h>

int64_t num_answered_by_lanes;

static pt_value changed_weight(route_case *c, pt_value weight) {
    const uint32_t draw = random_below(&c->random, 64);
    if (c->p->edges.weight_type == PT_FLOAT64) {
        weight.real = draw == 0 ? INFINITY : weight.real + (draw < 16 ? draw / 4.0 : 0);
    } else if (c->p->kind != HUGE_INTEGERS) {
        weight.integer += draw < 16 ? draw : 0;
    }
    return weight;
}

/* The status of a solve of `weights`, whose distances go to `row` as doubles. */
static pt_status solve_scenario(route_case *c, const pt_batch_options *asked,
                                const pt_value *weights, double *row) {
    pt_options options = pt_default_options();
    options.sources = &asked->source;
    options.num_sources = 1;
    options.tolerance = asked->tolerance;
    options.mark_negative_cycles = asked->mark_cycles;
    pt_graph *graph;
    pt_result *tree;
    pt_status status;
    REPEATED(c, status,
             pt_graph_with_weights(c->graph, c->p->edges.weight_type, weights, NULL, &graph, NULL));
    REPEATED(c, status, pt_solve(graph, &options, &tree));
    for (int32_t v = 0; status == PT_OK && v < c->p->num_nodes; v++) {
        row[v] = pt_result_distance(tree, v);
    }
    pt_result_free(tree);
    pt_graph_free(graph);
    return status;
}

/* The flagged edges lead from the source to node 0, and weigh its distance. */
static void check_path(const problem *p, int32_t source, const pt_value *weights, bool *used,
                       double distance) {
    const bool are_floats = p->edges.weight_type == PT_FLOAT64;
    double sum = 0;
    int32_t at = source;
    for (int32_t e = 0; e < p->num_edges; e++) {
        if (used[e] && (p->tails[e] == at || (p->edges.undirected && p->heads[e] == at))) {
            at = p->tails[e] == at ? p->heads[e] : p->tails[e];
            sum += are_floats ? weights[e].real : (double)weights[e].integer;
            used[e] = false;
            e = -1;
        }
    }
    CHECK(p->num_edges == 0 || memchr(used, true, (size_t)p->num_edges) == NULL);
    CHECK(isinf(distance) ? at == source
                          : at == 0 && (sum == distance || fabs(sum) > 0x1p50 ||
                                        p->kind == HUGE_INTEGERS || p->kind == WIDE_FLOATS));
}

void check_batch(route_case *c, int num_scenarios) {
    const problem *p = c->p;
    const size_t count = (size_t)num_scenarios, n = (size_t)p->num_nodes, m = (size_t)p->num_edges;
    const bool are_floats = p->edges.weight_type == PT_FLOAT64,
               by_column = random_below(&c->random, 2);
    const pt_batch_options options = {.source = (int32_t)random_below(&c->random, (uint32_t)n),
                                      .longest =
                                          p->kind != HUGE_INTEGERS && random_below(&c->random, 2),
                                      .mark_cycles = random_below(&c->random, 4) > 0,
                                      .tolerance = p->options.tolerance,
                                      .stop = c->stop};
    pt_value *weights = allocate(count * m, sizeof *weights),
             *given = allocate(count * m, sizeof *given);
    double *expected = allocate(count * n, sizeof *expected),
           *found = allocate(count * n, sizeof *found);
    bool *used = allocate(count * m, sizeof *used);
    pt_status verdict = PT_OK, status;
    size_t num_good = 0;
    for (size_t i = 0; i < count * m; i++) {
        pt_value weight = weights[i] = changed_weight(c, p->weights[i % m]);
        if (options.longest && !are_floats) {
            weight.integer = -weight.integer;
        } else if (options.longest && weight.real < INFINITY) {
            weight.real = -weight.real;
        }
        given[by_column ? i % m * count + i / m : i] = weight;
    }
    while (num_good < count && (verdict = solve_scenario(c, &options, weights + num_good * m,
                                                         expected + num_good * n)) == PT_OK) {
        num_good++;
    }
    pt_scenarios scenarios = {.weights = given,
                              .count = num_scenarios,
                              .scenario_stride = by_column ? 8 : 8 * (int64_t)m,
                              .edge_stride = by_column ? 8 * (int64_t)count : 8,
                              .weight_type = p->edges.weight_type,
                              .distances = found};
    pt_batch *batch;
    REPEATED(c, status, pt_batch_new(c->graph, &options, &scenarios, &batch));
    CHECK(status == PT_OK);
    for (int set = PT_PORTABLE; set <= (int)pt_best_instruction_set(); set++) {
        batch->instructions = (pt_instruction_set)set;
        scenarios.edges_used = random_below(&c->random, 2) ? used : NULL;
        scenarios.num_solved = 0;
        REPEATED(c, status, pt_batch_solve(batch, &scenarios, &c->stop));
        CHECK(status == verdict &&
              scenarios.bad_scenario == (status == PT_OK ? -1 : (int64_t)num_good));
        num_answered_by_lanes += status == PT_OK ? num_scenarios - scenarios.num_solved : 0;
        for (size_t i = 0; i < num_good * n; i++) {
            CHECK(found[i] == (options.longest ? -expected[i] : expected[i]));
        }
        for (size_t i = 0; scenarios.edges_used != NULL && i < num_good; i++) {
            check_path(p, options.source, weights + i * m, used + i * m, expected[i * n]);
        }
    }
    pt_batch_free(batch);
    free(weights);
    free(given);
    free(expected);
    free(found);
    free(used);
}
