#include "cycles/best_cycles.h"

#include "base/arith/exact_sum.h"
#include "check.h"
#include "base/arith/wide.h"

#include <float.h>

#define MOST_ENUMERATED_EDGES 8

static bool has_integers(const problem *p) {
    return p->edges.weight_type == PT_INT64;
}

static bool is_on(const problem *p, int32_t edge) {
    return has_integers(p) || p->weights[edge].real != INFINITY;
}

static double real_weight(const problem *p, int32_t edge) {
    return has_integers(p) ? (double)p->weights[edge].integer : p->weights[edge].real;
}

static bool leads(const problem *p, int32_t edge, int32_t tail, int32_t head) {
    return is_on(p, edge) &&
           ((p->tails[edge] == tail && p->heads[edge] == head) ||
            (p->edges.undirected && p->tails[edge] == head && p->heads[edge] == tail));
}

static void check_simple_cycle(const problem *p, const pt_cycle *cycle) {
    bool *seen = allocate((size_t)p->num_nodes, sizeof *seen);
    CHECK(cycle->length > 0);
    for (int32_t i = 0; i < cycle->length; i++) {
        CHECK(leads(p, cycle->edges[i], cycle->nodes[i], cycle->nodes[(i + 1) % cycle->length]));
        CHECK(!seen[cycle->nodes[i]]);
        seen[cycle->nodes[i]] = true;
    }
    free(seen);
}

/* Adds the weights, times `sign`. */
static void add_up(const problem *p, const int32_t *edges, int32_t length, double sign,
                   pt_exact_sum *sum) {
    for (int32_t i = 0; i < length; i++) {
        const pt_value weight = p->weights[edges[i]];
        const int64_t low = has_integers(p) ? weight.integer % 4096 : 0;
        pt_exact_sum_add(sum,
                         sign * (has_integers(p) ? (double)(weight.integer - low) : weight.real));
        pt_exact_sum_add(sum, sign * (double)low);
    }
}

static double value_of(const pt_exact_sum *sum) {
    int exponent;
    const double value = pt_exact_sum_value(sum, &exponent);
    return ldexp(value, exponent);
}

/* Floats that round to the same weight may come in either order. */
static bool is_lighter(const problem *p, const int32_t *edges, int32_t length,
                       const pt_cycle *than) {
    pt_exact_sum other = {{0}}, difference = {{0}};
    add_up(p, than->edges, than->length, 1, &other);
    add_up(p, edges, length, 1, &difference);
    add_up(p, than->edges, than->length, -1, &difference);
    return value_of(&difference) < (has_integers(p) ? 0 : 4 * DBL_EPSILON * value_of(&other));
}

static bool counts(const problem *p, const int32_t *edges, int32_t length, double tolerance) {
    if (has_integers(p)) {
        pt_exact_sum sum = {{0}};
        add_up(p, edges, length, 1, &sum);
        return value_of(&sum) < 0;
    }
    double *weights = allocate((size_t)length, sizeof *weights);
    for (int32_t i = 0; i < length; i++) {
        weights[i] = p->weights[edges[i]].real;
    }
    const bool negative = pt_cycle_is_negative(weights, (size_t)length, tolerance);
    free(weights);
    return negative;
}

typedef struct enumeration {
    const problem *p;
    const pt_cycle_options *options;
    const pt_cycle *last; /* of the list, or NULL */
    int32_t nodes[MOST_ENUMERATED_EDGES], edges[MOST_ENUMERATED_EDGES];
    int64_t num_negative, num_lighter;
} enumeration;

static void extend(enumeration *e, int32_t length) {
    const problem *p = e->p;
    const int32_t root = e->nodes[0], u = e->nodes[length - 1];
    for (int32_t edge = 0; edge < p->num_edges; edge++) {
        const int32_t v = p->tails[edge] == u ? p->heads[edge] : p->tails[edge];
        bool is_new = leads(p, edge, u, v) && (e->options->through >= 0 || v >= root);
        for (int32_t i = 1; i < length; i++) {
            is_new = is_new && e->nodes[i] != v;
        }
        e->edges[length - 1] = edge;
        if (is_new && v == root && counts(p, e->edges, length, e->options->tolerance)) {
            e->num_negative++;
            e->num_lighter += e->last != NULL && is_lighter(p, e->edges, length, e->last);
        } else if (is_new && v != root && length < e->options->max_edges) {
            CHECK(length < MOST_ENUMERATED_EDGES);
            e->nodes[length] = v;
            extend(e, length + 1);
        }
    }
}

static void check_none_missing(const problem *p, const pt_cycle_options *options,
                               const pt_cycle *cycles, int64_t size) {
    enumeration e = {.p = p, .options = options, .last = size > 0 ? &cycles[size - 1] : NULL};
    for (e.nodes[0] = 0; e.nodes[0] < p->num_nodes; e.nodes[0]++) {
        if (options->through < 0 || options->through == e.nodes[0]) {
            extend(&e, 1);
        }
    }
    const bool is_cut = options->count >= 0 && options->count < e.num_negative;
    CHECK(size == (is_cut ? options->count : e.num_negative));
    for (int64_t i = 0; i < size; i++) {
        e.num_lighter -= is_lighter(p, cycles[i].edges, cycles[i].length, e.last);
    }
    CHECK(e.num_lighter == 0);
}

pt_status check_lightest(const problem *p, const pt_graph *graph, pt_cycle_options options,
                         bool enumerate) {
    pt_cycle_list *list;
    const pt_status status = pt_negative_cycles(graph, &options, &list);
    CHECK((status == PT_OK) == (list != NULL));
    if (status != PT_OK) {
        return status;
    }
    const pt_cycle *cycles = pt_cycle_list_cycles(list);
    const int64_t size = pt_cycle_list_size(list);
    for (int64_t i = 0; i < size; i++) {
        const pt_cycle *cycle = &cycles[i];
        check_simple_cycle(p, cycle);
        CHECK(cycle->length <= options.max_edges);
        CHECK(options.through < 0 || cycle->nodes[0] == options.through);
        CHECK(counts(p, cycle->edges, cycle->length, options.tolerance));
        CHECK(i == 0 || !is_lighter(p, cycle->edges, cycle->length, cycle - 1));
        CHECK(cycle->next == (i + 1 < size ? cycle + 1 : NULL));
    }
    if (enumerate) {
        check_none_missing(p, &options, cycles, size);
    }
    pt_cycle_list_free(list);
    return PT_OK;
}

/* The edge's weight less the mean times its time, times the cycle's time. */
static pt_wide exact_cost(const problem *p, const pt_mean_cycle *best, const pt_value *times,
                          int32_t edge) {
    const pt_value weight = p->weights[edge];
    const pt_wide whole = pt_wide_of(has_integers(p) ? weight.integer : (int64_t)weight.real);
    return pt_wide_subtract(pt_wide_multiply(whole, best->time),
                            pt_wide_multiply(pt_wide_of(times[edge].integer), best->weight));
}

static pt_wide exact_potential(const pt_mean_cycle *best, int32_t node) {
    return best->int_potentials ? pt_wide_of(best->int_potentials[node])
                                : best->wide_potentials[node];
}

/* The reduced cost of an edge taken from u to v, or zero if it is within round-off of that. */
static double slack_of(const problem *p, const pt_mean_cycle *best, const pt_value *times,
                       bool real_times, int32_t edge, int32_t u, int32_t v) {
    if (best->exact) {
        const pt_wide gap = pt_wide_subtract(exact_potential(best, u), exact_potential(best, v));
        return pt_wide_to_real(pt_wide_add(exact_cost(p, best, times, edge), gap));
    }
    const double time = real_times ? times[edge].real : (double)times[edge].integer;
    const double terms[] = {real_weight(p, edge), -best->mean * time, best->potentials[u],
                            -best->potentials[v]};
    double slack = 0, allowed = 16 * DBL_MIN * DBL_EPSILON * (1 + time);
    for (size_t i = 0; i < COUNT(terms); i++) {
        slack += terms[i] / 4;
        allowed += 0x1p-46 * fabs(terms[i]);
    }
    return fabs(slack) <= allowed ? 0 : slack;
}

static void check_proof(const problem *p, const pt_mean_cycle *best, const pt_value *times,
                        bool real_times, double sign) {
    for (int32_t edge = 0; edge < p->num_edges; edge++) {
        const int32_t u = p->tails[edge], v = p->heads[edge];
        CHECK(!leads(p, edge, u, v) ||
              sign * slack_of(p, best, times, real_times, edge, u, v) >= 0);
        CHECK(!leads(p, edge, v, u) ||
              sign * slack_of(p, best, times, real_times, edge, v, u) >= 0);
    }
    const pt_cycle *cycle = &best->cycle;
    for (int32_t i = 0; i < cycle->length && best->exact; i++) {
        const int32_t u = cycle->nodes[i], v = cycle->nodes[(i + 1) % cycle->length];
        CHECK(slack_of(p, best, times, false, cycle->edges[i], u, v) == 0);
    }
}

/* Whether the nodes can be given depths that rise along every edge. */
static bool is_acyclic(const problem *p) {
    int32_t *depth = allocate((size_t)p->num_nodes, sizeof *depth);
    bool deepened = true;
    for (int32_t round = 0; deepened && round <= p->num_nodes; round++) {
        deepened = false;
        for (int32_t edge = 0; edge < p->num_edges; edge++) {
            const int32_t u = p->tails[edge], v = p->heads[edge];
            if (is_on(p, edge) && (p->edges.undirected || depth[v] <= depth[u])) {
                depth[v] = depth[u] + 1;
                deepened = true;
            }
        }
    }
    free(depth);
    return !deepened;
}

pt_status check_best_mean(const problem *p, const pt_graph *graph, bool greatest,
                          unsigned time_kind, pt_stop stop) {
    pt_value *times = allocate((size_t)p->num_edges, sizeof *times);
    uint64_t random = time_kind;
    time_kind %= 4;
    for (int32_t edge = 0; edge < p->num_edges; edge++) {
        const int64_t small = random_below(&random, 9);
        const pt_value choices[] = {
            {1}, {small}, {INT64_MAX >> 7 * small}, {.real = 0.3 * (double)small}};
        times[edge] = choices[time_kind];
    }
    const bool real_times = time_kind == 3;
    const pt_mean_options options = {greatest, time_kind > 0 ? times : NULL,
                                     real_times ? PT_FLOAT64 : PT_INT64, 0, stop};
    pt_mean_cycle *best;
    pt_status status = pt_find_mean_cycle(graph, &options, &best);
    if (status == PT_EDGE_ON_CYCLE) {
        check_simple_cycle(p, &best->cycle);
        for (int32_t i = 0; i < best->cycle.length; i++) {
            CHECK(times[best->cycle.edges[i]].integer == 0);
        }
        status = PT_OK;
    } else if (best != NULL) {
        CHECK(status == PT_OK);
        check_simple_cycle(p, &best->cycle);
        check_proof(p, best, times, real_times, greatest ? -1 : 1);
    } else if (status == PT_OVERFLOW) {
        CHECK(p->kind == WIDE_FLOATS);
        status = PT_OK;
    } else {
        CHECK(status != PT_OK || is_acyclic(p));
    }
    pt_mean_cycle_free(best);
    free(times);
    return status;
}
