#include "certificate.h"

#include "check.h"
#include "base/arith/exact_sum.h"

#include <float.h>

static double real_of(pt_value value, pt_type type) {
    return type == PT_INT64 ? (double)value.integer : value.real;
}

static int64_t integer_of(pt_value value, pt_type type) {
    return type == PT_INT64 ? value.integer : (int64_t)value.real;
}

double real_weight(const problem *p, int32_t edge) {
    return real_of(p->weights[edge], p->edges.weight_type);
}

static int32_t num_sources(const problem *p) {
    return p->options.sources != NULL ? p->options.num_sources : p->num_nodes;
}

static int32_t source_at(const problem *p, int32_t index) {
    return p->options.sources != NULL ? p->options.sources[index] : index;
}

/* The absolute weights and the largest start, summed. */
static double total_magnitude(const problem *p) {
    double total = 0;
    for (int32_t i = 0; i < num_sources(p); i++) {
        total = fmax(total, fabs(real_of(p->starts[i], p->options.start_type)));
    }
    for (int32_t e = 0; e < p->num_edges; e++) {
        total += isinf(real_weight(p, e)) ? 0 : fabs(real_weight(p, e));
    }
    return total;
}

bool may_overflow(const problem *p) {
    return p->kind == HUGE_INTEGERS ? total_magnitude(p) >= 0x1p53
                                    : total_magnitude(p) >= DBL_MAX / 16;
}

double slack_of(const problem *p) {
    const double share = 2 * p->options.tolerance + p->num_nodes * 0x1p-50;
    return p->kind >= TENTHS ? share * total_magnitude(p) + p->num_nodes * 0x1p-1073 : 0;
}

bool joins(const problem *p, int32_t edge, int32_t tail, int32_t head) {
    CHECK(edge >= 0 && edge < p->num_edges);
    return !isinf(real_weight(p, edge)) &&
           ((p->tails[edge] == tail && p->heads[edge] == head) ||
            (p->edges.undirected && p->tails[edge] == head && p->heads[edge] == tail));
}

/* Extends the set to all that it reaches. */
static void spread(const problem *p, bool *set) {
    for (bool grew = true; grew;) {
        grew = false;
        for (int32_t e = 0; e < p->num_edges; e++) {
            const int32_t u = p->tails[e], v = p->heads[e];
            if (set[u] != set[v] && (set[u] ? joins(p, e, u, v) : joins(p, e, v, u))) {
                grew = set[u] = set[v] = true;
            }
        }
    }
}

static bool *new_set(const problem *p) {
    return allocate((size_t)p->num_nodes, sizeof(bool));
}

static void check_cycle(const problem *p, const pt_cycle *cycle, bool exact) {
    pt_exact_sum sum = {{0}};
    double magnitude = 0; /* scaled down, so as not to overflow */
    bool whole = true;
    CHECK(cycle->length > 0 && cycle->length <= p->num_nodes);
    for (int32_t i = 0; i < cycle->length; i++) {
        const int32_t edge = cycle->edges[i];
        CHECK(joins(p, edge, cycle->nodes[i], cycle->nodes[(i + 1) % cycle->length]));
        if (exact) {
            const int64_t weight = integer_of(p->weights[edge], p->edges.weight_type);
            CHECK(((const int64_t *)cycle->weights)[i] == weight);
            pt_exact_sum_add(&sum, (double)(weight - weight % 4096));
            pt_exact_sum_add(&sum, (double)(weight % 4096));
        } else {
            CHECK(((const double *)cycle->weights)[i] == real_weight(p, edge));
            pt_exact_sum_add(&sum, real_weight(p, edge));
            whole = whole && pt_is_whole(real_weight(p, edge));
            magnitude += ldexp(fabs(real_weight(p, edge)), -32);
        }
    }
    int exponent;
    const double value = pt_exact_sum_value(&sum, &exponent);
    CHECK(value < 0);
    CHECK(whole || magnitude < 1e-200 ||
          ldexp(-value, exponent - 32) >= 0.999 * p->options.tolerance * magnitude);
}

/* Returns the set of nodes behind the result's cycles. */
static bool *check_cycles(const problem *p, const pt_result *result) {
    bool *reached = new_set(p), *behind = new_set(p);
    for (int32_t i = 0; i < num_sources(p); i++) {
        reached[source_at(p, i)] = true;
    }
    spread(p, reached);
    for (const pt_cycle *cycle = pt_result_cycle(result); cycle != NULL; cycle = cycle->next) {
        check_cycle(p, cycle, pt_result_is_exact(result));
        CHECK(reached[cycle->nodes[0]]);
        behind[cycle->nodes[0]] = true;
    }
    spread(p, behind);
    free(reached);
    return behind;
}

/* The sign of distance(v) - (distance(u) + step), or 0 if that is within the slack. Without `u`,
 * which is then -1, the step is a start. Neither distance is -inf, and u's is finite. */
static int compare_step(const pt_result *result, int32_t u, pt_value step, pt_type type, int32_t v,
                        double slack) {
    const double to = pt_result_distance(result, v);
    if (to == INFINITY) {
        return 1;
    }
    if (!pt_result_is_exact(result)) {
        const double offer = (u < 0 ? 0 : pt_result_distance(result, u)) + real_of(step, type);
        return (to > offer + slack) - (to < offer - slack);
    }
    const int64_t *distances = pt_result_distances(result);
    const int64_t from = u < 0 ? 0 : distances[u], weight = integer_of(step, type);
    CHECK((double)distances[v] == to);
    if (weight > 0 ? from > INT64_MAX - weight : from < INT64_MIN - weight) {
        return weight > 0 ? -1 : 1;
    }
    return (distances[v] > from + weight) - (distances[v] < from + weight);
}

void check_no_edge_improves(const problem *p, const pt_result *result) {
    const double slack = slack_of(p);
    for (int32_t e = 0; e < p->num_edges; e++) {
        for (int side = 0; side < 2; side++) {
            const int32_t u = (side ? p->heads : p->tails)[e], v = (side ? p->tails : p->heads)[e];
            if (joins(p, e, u, v) && isfinite(pt_result_distance(result, u)) &&
                pt_result_distance(result, v) > -INFINITY) {
                CHECK(compare_step(result, u, p->weights[e], p->edges.weight_type, v, slack) <= 0);
            }
        }
    }
}

/* Each finite distance is the weight of a path of predecessors from a source. */
static void check_forest(const problem *p, const pt_result *result, double slack) {
    bool *rooted = new_set(p);
    for (int32_t i = 0; i < num_sources(p); i++) {
        const int32_t v = source_at(p, i);
        if (pt_result_distance(result, v) > -INFINITY) {
            const int sign =
                compare_step(result, -1, p->starts[i], p->options.start_type, v, slack);
            CHECK(sign <= 0);
            rooted[v] = rooted[v] || (sign == 0 && pt_result_predecessor(result, v) < 0);
        }
    }
    for (int32_t start = 0; start < p->num_nodes; start++) {
        if (!isfinite(pt_result_distance(result, start))) {
            CHECK(pt_result_predecessor(result, start) == -1);
            CHECK(pt_result_predecessor_edge(result, start) == -1);
            continue;
        }
        for (int32_t v = start, u, steps = 0; !rooted[v]; v = u) {
            const int32_t e = pt_result_predecessor_edge(result, v);
            u = pt_result_predecessor(result, v);
            CHECK(steps++ < p->num_nodes && joins(p, e, u, v));
            CHECK(isfinite(pt_result_distance(result, u)));
            CHECK(compare_step(result, u, p->weights[e], p->edges.weight_type, v, slack) == 0);
        }
        for (int32_t v = start; !rooted[v]; v = pt_result_predecessor(result, v)) {
            rooted[v] = true;
        }
    }
    free(rooted);
}

static void check_precondition(const problem *p, pt_status status, int32_t edge) {
    const pt_method method = p->options.method;
    CHECK(edge >= 0 && edge < p->num_edges);
    CHECK(status == PT_EDGE_ON_CYCLE ? method == PT_DAG : real_weight(p, edge) < 0);
    if (status == PT_NEGATIVE_EDGE) {
        CHECK(method == PT_DIJKSTRA || method == PT_SAUNDERS_TAKAOKA);
        return;
    }
    CHECK(method == PT_DAG || method == PT_TWO_LEVELS);
    bool *reached = new_set(p);
    reached[p->heads[edge]] = true;
    spread(p, reached);
    CHECK(reached[p->tails[edge]]);
    free(reached);
}

void certify(const problem *p, pt_status status, const pt_result *result) {
    if (status == PT_OVERFLOW) {
        CHECK(result == NULL && may_overflow(p));
    } else if (status >= PT_NEGATIVE_EDGE) {
        check_precondition(p, status, pt_result_bad_edge(result));
    } else if (status == PT_NEGATIVE_CYCLE) {
        CHECK(!p->options.mark_negative_cycles && pt_result_cycle(result) != NULL);
        free(check_cycles(p, result));
    } else {
        CHECK(status == PT_OK);
        CHECK(p->options.mark_negative_cycles || pt_result_cycle(result) == NULL);
        bool *behind = check_cycles(p, result);
        for (int32_t v = 0; v < p->num_nodes; v++) {
            CHECK(behind[v] == (pt_result_distance(result, v) == -INFINITY));
        }
        free(behind);
        check_no_edge_improves(p, result);
        check_forest(p, result, slack_of(p));
    }
}

pt_status solve_and_certify(const problem *p, const pt_graph *graph) {
    pt_result *result;
    const pt_status status = pt_solve_tuned(graph, &p->options, &p->tuning, &result);
    certify(p, status, result);
    pt_result_free(result);
    return status;
}

static void compare(const problem *p, pt_status status, const pt_result *a, pt_status other_status,
                    const pt_result *b) {
    const double slack = slack_of(p) * p->num_nodes;
    if (status <= PT_NEGATIVE_CYCLE && other_status <= PT_NEGATIVE_CYCLE) {
        CHECK(status == other_status);
    }
    for (int32_t v = 0; status == PT_OK && other_status == PT_OK && v < p->num_nodes; v++) {
        const double x = pt_result_distance(a, v), y = pt_result_distance(b, v);
        CHECK(x == y || fabs(x - y) <= slack);
    }
}

pt_status compare_all_methods(problem *p, const pt_graph *graph) {
    pt_result *first, *result;
    p->options.method = PT_AUTO;
    const pt_status first_status = pt_solve_tuned(graph, &p->options, &p->tuning, &first);
    certify(p, first_status, first);
    /* PT_AUTO runs again last, on the structure that the others have left in the graph. */
    for (int method = PT_NUM_METHODS - 1; method >= 0; method--) {
        p->options.method = (pt_method)method;
        const pt_status status = pt_solve_tuned(graph, &p->options, &p->tuning, &result);
        certify(p, status, result);
        compare(p, first_status, first, status, result);
        pt_result_free(result);
    }
    pt_result_free(first);
    return first_status;
}

pt_status check_any_cycle(const problem *p, const pt_graph *graph) {
    problem everywhere = *p;
    everywhere.options = pt_default_options();
    everywhere.options.tolerance = p->options.tolerance;
    pt_result *result, *expected;
    const pt_status status = pt_find_negative_cycle(graph, &p->options, &result);
    CHECK((result != NULL) == (status == PT_NEGATIVE_CYCLE));
    if (status == PT_NEGATIVE_CYCLE) {
        certify(&everywhere, status, result);
    } else if (status == PT_OK) {
        const pt_status plain = pt_solve(graph, &everywhere.options, &expected);
        CHECK(plain == PT_OK || plain == PT_NO_MEMORY);
        pt_result_free(expected);
    }
    pt_result_free(result);
    return status == PT_NEGATIVE_CYCLE || (status == PT_OVERFLOW && may_overflow(p)) ? PT_OK
                                                                                     : status;
}

void check_workers(const problem *p, const pt_graph *graph) {
    pt_result *results[2];
    pt_status statuses[2];
    pt_options options = p->options;
    options.method = PT_AUTO;
    for (uint32_t i = 0; i < 2; i++) {
        pt_tuning tuning = p->tuning;
        tuning.workers = 1 + 2 * i;
        statuses[i] = pt_solve_tuned(graph, &options, &tuning, &results[i]);
    }
    CHECK(statuses[0] == statuses[1]);
    certify(p, statuses[1], results[1]);
    for (int32_t v = 0; statuses[0] == PT_OK && v < p->num_nodes; v++) {
        CHECK(pt_result_distance(results[0], v) == pt_result_distance(results[1], v));
        CHECK(pt_result_predecessor_edge(results[0], v) ==
              pt_result_predecessor_edge(results[1], v));
    }
    CHECK(results[0] == NULL || results[0]->stats.scans == results[1]->stats.scans);
    pt_result_free(results[0]);
    pt_result_free(results[1]);
}
