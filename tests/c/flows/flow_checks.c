#include "flows/flow_checks.h"

#include "check.h"

#include <float.h>
#include <string.h>

enum variant_flag {
    FLOAT_QUANTITIES = 4,
    LOWER_BOUNDS = 8,
    SOME_UNLIMITED = 16,
    HUGE_QUANTITIES = 32,
    NO_SUPPLIES = 64
};

typedef struct instance {
    const problem *p;
    const pt_graph *graph;
    pt_flow_problem asked;
    pt_value *supplies, *lower, *capacities;
    double slack;
} instance;

static double weight_of(const problem *p, int32_t e) {
    return p->edges.weight_type == PT_INT64 ? (double)p->weights[e].integer : p->weights[e].real;
}

static double real_of(const instance *in, pt_value value) {
    if (in->asked.type == PT_FLOAT64) {
        return value.real;
    }
    return value.integer == INT64_MAX ? (double)INFINITY : (double)value.integer;
}

static double capacity_of(const instance *in, int32_t e) {
    return weight_of(in->p, e) > DBL_MAX ? 0 : real_of(in, in->capacities[e]);
}

/* Doubles hold all of these, and their sums to within the slack. */
static pt_value quantity(unsigned variant, int64_t count) {
    if (variant & FLOAT_QUANTITIES) {
        return (pt_value){.real = (double)count * (variant & HUGE_QUANTITIES ? 1e290 : 0.1)};
    }
    return (pt_value){.integer = count * (variant & HUGE_QUANTITIES ? INT64_C(1) << 58 : 1)};
}

static instance make_instance(const problem *p, const pt_graph *graph, uint64_t random,
                              unsigned variant) {
    const size_t n = (size_t)p->num_nodes, m = (size_t)p->num_edges;
    instance in = {p, graph, {0}, allocate(n, 8), allocate(m, 8), allocate(m, 8), 0};
    for (size_t v = 0; v + 1 < n && !(variant & NO_SUPPLIES); v += 2) {
        const int64_t supply = (int64_t)random_below(&random, 5) - 2;
        in.supplies[v] = quantity(variant, supply);
        in.supplies[v + 1] = quantity(variant, -supply);
    }
    for (int32_t e = 0; e < p->num_edges; e++) {
        const bool has_lower = variant & LOWER_BOUNDS && weight_of(p, e) <= DBL_MAX;
        const int64_t lower = has_lower ? (int64_t)random_below(&random, 3) - 1 : 0;
        in.lower[e] = quantity(variant, lower);
        in.capacities[e] = quantity(variant, lower + random_below(&random, 9));
        if (variant & SOME_UNLIMITED && random_below(&random, 3) == 0) {
            in.capacities[e] = variant & FLOAT_QUANTITIES ? (pt_value){.real = INFINITY}
                                                          : (pt_value){.integer = INT64_MAX};
        }
    }
    in.asked = (pt_flow_problem){.type = variant & FLOAT_QUANTITIES ? PT_FLOAT64 : PT_INT64,
                                 .supplies = in.supplies,
                                 .lower = in.lower,
                                 .capacities = in.capacities,
                                 .goal = n > 1 ? (pt_flow_goal)(variant % 4 % 3) : PT_FLOW_SUPPLIES,
                                 .target = 1,
                                 .tolerance = 1e-12};
    in.slack = 1e-6 * real_of(&in, quantity(variant, 1));
    return in;
}

/* What must leave the nodes of the proof, less what can. */
static double excess_of(const instance *in, const pt_flow *flow, bool *has_ends) {
    bool *inside = allocate((size_t)in->p->num_nodes + 1, sizeof(bool));
    double excess = 0;
    for (int32_t i = 0; i < flow->proof_size; i++) {
        inside[flow->proof[i]] = true;
        excess += real_of(in, in->supplies[flow->proof[i]]);
    }
    for (int32_t e = 0; e < in->p->num_edges; e++) {
        const bool tail = inside[in->p->tails[e]], head = inside[in->p->heads[e]];
        excess += tail == head ? 0 : head ? real_of(in, in->lower[e]) : -capacity_of(in, e);
    }
    memcpy(has_ends, inside, 2 * sizeof(bool));
    free(inside);
    return excess;
}

static void check_cycle(const instance *in, const pt_flow *flow) {
    const problem *p = in->p;
    double weight = 0, size = 0;
    CHECK(flow->proof_size > 0);
    for (int32_t i = 0; i < flow->proof_size; i++) {
        const int32_t e = flow->proof[i], next = flow->proof[(i + 1) % flow->proof_size];
        const bool is_real = e < p->num_edges;
        CHECK(is_real ? capacity_of(in, e) > DBL_MAX : in->asked.goal == PT_FLOW_CHEAPEST_AMOUNT);
        CHECK((is_real ? p->heads[e] : 0) == (next < p->num_edges ? p->tails[next] : 1));
        weight += is_real ? weight_of(p, e) / 64 : 0;
        size += is_real ? fabs(weight_of(p, e)) / 64 : 0;
    }
    CHECK(weight <= 1e-15 * size);
}

/* Exact for integers, whose wrapped sum tells the sign wherever doubles cannot. */
static int reduced_sign(const instance *in, const pt_flow *flow, int32_t e) {
    const problem *p = in->p;
    const bool is_real = e < p->num_edges, exact = in->graph->exact;
    const pt_value *potentials = flow->potentials;
    const pt_value tail = potentials[is_real ? p->tails[e] : 1];
    const pt_value head = potentials[is_real ? p->heads[e] : 0];
    const double terms[] = {is_real ? weight_of(p, e) : 0, exact ? (double)tail.integer : tail.real,
                            exact ? (double)head.integer : head.real};
    double reduced = terms[0] + terms[1] - terms[2];
    if (exact && fabs(reduced) < 1e18) {
        const bool is_integer = is_real && p->edges.weight_type == PT_INT64;
        const int64_t weight = is_integer ? p->weights[e].integer : (int64_t)terms[0];
        reduced =
            (double)(int64_t)((uint64_t)weight + (uint64_t)tail.integer - (uint64_t)head.integer);
    }
    const double allowed =
        exact ? 0
              : 1e-322 + 3e-12 * fabs(terms[0]) + 3e-12 * fabs(terms[1]) + 3e-12 * fabs(terms[2]);
    return (reduced > allowed) - (reduced < -allowed);
}

static void check_optimum(const instance *in, const pt_flow *flow) {
    const problem *p = in->p;
    double *balance = allocate((size_t)p->num_nodes + 1, sizeof(double));
    balance[0] = flow->amount;
    balance[1] = -flow->amount;
    for (int32_t e = 0; e < p->num_edges; e++) {
        const double amount = real_of(in, ((const pt_value *)flow->amounts)[e]);
        const double lower = real_of(in, in->lower[e]), capacity = capacity_of(in, e);
        const int sign = weight_of(p, e) > DBL_MAX ? 0 : reduced_sign(in, flow, e);
        CHECK(lower <= amount && amount <= capacity);
        CHECK(sign == 0 || amount == (sign > 0 ? lower : capacity));
        balance[p->tails[e]] -= amount;
        balance[p->heads[e]] += amount;
    }
    for (int32_t v = 0; v < p->num_nodes; v++) {
        CHECK(fabs(balance[v] + real_of(in, in->supplies[v])) <= in->slack);
    }
    free(balance);
    if (in->asked.goal == PT_FLOW_CHEAPEST_AMOUNT) {
        const int sign = reduced_sign(in, flow, p->num_edges);
        CHECK(sign == 0 || (sign > 0 && flow->amount == 0));
    } else if (in->asked.goal == PT_FLOW_GREATEST_AMOUNT) {
        bool has[2];
        CHECK(excess_of(in, flow, has) + flow->amount >= -in->slack && has[0] && !has[1]);
    }
}

pt_status check_flows(const problem *p, const pt_graph *graph, uint64_t seed, unsigned variant,
                      pt_stop stop) {
    const size_t n = (size_t)p->num_nodes, m = (size_t)p->num_edges;
    instance in = make_instance(p, graph, seed, variant);
    pt_flow flow = {
        .amounts = allocate(m, 8), .potentials = allocate(n, 8), .proof = allocate(n, 4)};
    pt_value *amounts = allocate(m, 8), *potentials = allocate(n, 8);
    pt_status status = PT_OK, agreed = PT_OVERFLOW;
    in.asked.stop = stop;
    for (int turn = 0; turn < 3 && status != PT_NO_MEMORY && status != PT_INTERRUPTED; turn++) {
        in.asked.method = (pt_flow_method)((turn + 1) % 3);
        if (turn == 2) {
            memcpy(amounts, flow.amounts, 8 * m);
            memcpy(potentials, flow.potentials, 8 * n);
            potentials[random_below(&seed, (uint32_t)n)].integer ^= INT64_C(1) << seed % 63;
            memset(amounts, (int)(seed >> 56), m > 2 ? 16 : 0);
            in.asked.initial_amounts = amounts;
            in.asked.initial_potentials = potentials;
        }
        status = pt_min_cost_flow(graph, &in.asked, &flow);
        bool has[2];
        if (status == PT_OK) {
            check_optimum(&in, &flow);
        } else if (status == PT_INFEASIBLE) {
            CHECK(excess_of(&in, &flow, has) > in.slack);
            CHECK(in.asked.goal == PT_FLOW_SUPPLIES || has[0] || !has[1]);
        } else if (status == PT_NEGATIVE_CYCLE) {
            check_cycle(&in, &flow);
        } else {
            const bool is_huge = p->kind == HUGE_INTEGERS || p->kind == WIDE_FLOATS ||
                                 (variant & HUGE_QUANTITIES && !(variant & FLOAT_QUANTITIES));
            const bool may_be_unlimited =
                in.asked.goal == PT_FLOW_GREATEST_AMOUNT && variant & SOME_UNLIMITED;
            CHECK(status == PT_OVERFLOW ? is_huge || may_be_unlimited
                                        : status == PT_NO_MEMORY || status == PT_INTERRUPTED);
            continue;
        }
        CHECK(agreed == PT_OVERFLOW || agreed == status);
        agreed = status;
    }
    void *blocks[] = {in.supplies,     in.lower,   in.capacities, flow.amounts,
                      flow.potentials, flow.proof, amounts,       potentials};
    for (size_t i = 0; i < COUNT(blocks); i++) {
        free(blocks[i]);
    }
    return status;
}
