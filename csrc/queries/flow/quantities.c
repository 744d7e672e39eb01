/* Supplies, bounds and amounts. Lower bounds are taken out by sending that much at once, and floats
 * become whole multiples of a power of two, so that the methods conserve flow exactly. */
#include "base/arith/rounding.h"
#include "queries/flow/problem.h"

/* A float that no amount exceeds has this many bits; the rest is for sums at a node. */
#define FLOAT_BITS 56

PT_INLINE bool has_floats(const pt_flow_job *job) {
    return job->problem->type == PT_FLOAT64;
}

PT_INLINE pt_value item(const void *values, uint32_t index) {
    return values == NULL ? (pt_value){0} : ((const pt_value *)values)[index];
}

PT_INLINE pt_value capacity_of(const pt_flow_job *job, uint32_t e) {
    if (job->is_off != NULL && job->is_off[e]) {
        return (pt_value){0};
    }
    if (job->problem->capacities == NULL) {
        return has_floats(job) ? (pt_value){.real = INFINITY} : (pt_value){.integer = INT64_MAX};
    }
    return item(job->problem->capacities, e);
}

pt_status pt_check_quantities(const pt_flow_job *job) {
    const pt_flow_problem *problem = job->problem;
    for (uint32_t e = 0; e < job->return_edge && (problem->lower || problem->capacities); e++) {
        PT_TRY(pt_watch_at(job->net.watch, e));
        const pt_value lower = item(problem->lower, e), capacity = capacity_of(job, e);
        const bool is_off = job->is_off != NULL && job->is_off[e];
        if (has_floats(job) ? !(isfinite(lower.real) && lower.real <= capacity.real) ||
                                  (is_off && lower.real != 0)
                            : lower.integer > capacity.integer || (is_off && lower.integer != 0)) {
            job->answer->bad_edge = e;
            return PT_BAD_ARGUMENT;
        }
    }
    for (pt_node v = 0; v < job->net.num_nodes && has_floats(job); v++) {
        PT_TRY(pt_watch_at(job->net.watch, v));
        if (!isfinite(item(problem->supplies, v).real)) {
            return PT_BAD_ARGUMENT;
        }
    }
    return PT_OK;
}

/* Some optimal flow consists of paths, and of negative cycles. The paths carry the supplies. Each
 * cycle has a negative edge, and a limited one, so either kind's capacities bound the cycles. */
static pt_status choose_unit(pt_flow_job *job, double limit, double *given) {
    double negative = 0, limited = 0;
    *given = 0;
    for (pt_node v = 0; v < job->net.num_nodes; v++) {
        PT_TRY(pt_watch_at(job->net.watch, v));
        *given += fabs(item(job->problem->supplies, v).real);
    }
    for (uint32_t e = 0; e < job->return_edge; e++) {
        PT_TRY(pt_watch_at(job->net.watch, e));
        const double lower = item(job->problem->lower, e).real;
        const double room = capacity_of(job, e).real - lower;
        *given += fabs(lower);
        negative += pt_is_negative(job, e) ? room : 0;
        limited += pt_is_unlimited(job, e) ? 0 : room;
    }
    const double cycles =
        job->problem->goal == PT_FLOW_GREATEST_AMOUNT ? 2 * limited : fmin(negative, limited);
    const double bound = fmin(*given + fmin(cycles, limit), DBL_MAX);
    frexp(bound, &job->exponent);
    job->exponent -= FLOAT_BITS;
    job->ample = (int64_t)ldexp(bound, 2 - job->exponent) + 4 * (int64_t)job->net.num_edges;
    return isfinite(*given) ? PT_OK : PT_OVERFLOW;
}

PT_INLINE int64_t whole(const pt_flow_job *job, pt_value quantity) {
    return has_floats(job) ? llrint(ldexp(quantity.real, -job->exponent)) : quantity.integer;
}

/* The capacity above the lower bound, rounded up; at most `job->ample`. */
PT_INLINE int64_t room_of(const pt_flow_job *job, uint32_t e) {
    const pt_value lower = item(job->problem->lower, e), capacity = capacity_of(job, e);
    if (has_floats(job)) {
        const double room = pt_add_rounding_up(fmin(capacity.real, DBL_MAX / 2), -lower.real);
        const double units = ceil(ldexp(room, -job->exponent));
        return units < (double)job->ample ? pt_greatest((int64_t)units, room > 0) : job->ample;
    }
    return capacity.integer == INT64_MAX ? INT64_MAX
           : lower.integer >= 0
               ? capacity.integer - lower.integer
               : (int64_t)pt_least(capacity.integer, INT64_MAX + lower.integer) - lower.integer;
}

/* Sets `*total` to what has to be routed. */
static pt_status load_supplies(pt_flow_job *job, int64_t *total) {
    pt_network *net = &job->net;
    for (pt_node v = 0; v < net->num_nodes; v++) {
        PT_TRY(pt_watch_at(net->watch, v));
        net->supply[v] = whole(job, item(job->problem->supplies, v));
    }
    for (uint32_t e = 0; e < job->return_edge && job->problem->lower != NULL; e++) {
        PT_TRY(pt_watch_at(net->watch, e));
        const int64_t lower = whole(job, item(job->problem->lower, e));
        if (lower == INT64_MIN ||
            (net->tail[e] != net->head[e] && !(pt_add_to(&net->supply[net->tail[e]], -lower) &&
                                               pt_add_to(&net->supply[net->head[e]], lower)))) {
            return PT_OVERFLOW;
        }
    }
    int64_t sums[2] = {0, 0};
    pt_node largest[2] = {0, 0};
    for (pt_node v = 0; v < net->num_nodes; v++) {
        PT_TRY(pt_watch_at(net->watch, v));
        const int64_t supply = net->supply[v];
        const bool gives = supply > 0;
        if (!pt_add_to(&sums[gives], supply) || sums[0] < 1 - INT64_MAX) {
            return PT_OVERFLOW;
        }
        largest[gives] = gives == (supply > net->supply[largest[gives]]) ? v : largest[gives];
    }
    const int64_t surplus = sums[0] + sums[1];
    if (surplus > net->slack || surplus < -net->slack) {
        return PT_BAD_ARGUMENT;
    }
    if (surplus != 0) {
        net->supply[largest[surplus > 0]] -= surplus;
    }
    *total = pt_greatest(sums[1], -sums[0]);
    return PT_OK;
}

/* Finds any feasible flow, and then sends as much more as it can. What arrives becomes a supply. */
static pt_status settle_greatest_amount(pt_flow_job *job, int64_t limited) {
    pt_network *net = &job->net;
    pt_flow *answer = job->answer;
    const pt_node source = net->head[job->return_edge], target = net->tail[job->return_edge];
    int64_t *excess = net->potential;
    net->capacity[job->return_edge] = job->ample;
    PT_TRY(pt_make_feasible(net, answer->proof, &answer->proof_size));
    int64_t amount = net->flow[job->return_edge];
    net->capacity[job->return_edge] = net->flow[job->return_edge] = 0;

    const int64_t offered = pt_least(pt_capped_sum(limited, 1), INT64_MAX - 1);
    PT_TRY(pt_watch_fill(net->watch, excess, 0, net->num_nodes * sizeof *excess));
    excess[source] = offered;
    excess[target] = -offered;
    PT_TRY(pt_route_excess(net, excess, source, answer->proof, &answer->proof_size));
    int64_t total = 0;
    bool fits = excess[target] < 0 && pt_add_to(&amount, offered + excess[target]) &&
                pt_add_to(&net->supply[source], amount) && pt_add_to(&net->supply[target], -amount);
    for (pt_node v = 0; v < net->num_nodes && fits; v++) {
        PT_TRY(pt_watch_at(net->watch, v));
        fits = pt_add_to(&total, pt_greatest(net->supply[v], 0));
    }
    answer->int_amount = amount;
    return fits ? PT_OK : PT_OVERFLOW;
}

/* Sums over the capacities, which stop at INT64_MAX. */
typedef struct capacity_sums {
    int64_t negative, limited, largest;
} capacity_sums;

/* The copies here and below are for the compiler, which can then keep their fields in registers. */
static pt_status load_capacities(const pt_flow_job *shared, capacity_sums *result) {
    const pt_flow_problem problem = *shared->problem;
    pt_flow_job job = *shared;
    job.problem = &problem;
    const bool has_negative = job.graph->summary.num_negative > 0;
    capacity_sums sums = {0, 0, 0};
    for (uint32_t e = 0; e < job.return_edge; e++) {
        PT_TRY(pt_watch_at(job.net.watch, e));
        const int64_t room = job.net.tail[e] == job.net.head[e] ? 0 : room_of(&job, e);
        job.net.capacity[e] = room;
        sums.largest = pt_greatest(sums.largest, room);
        if (has_negative || problem.goal == PT_FLOW_GREATEST_AMOUNT) {
            sums.negative = pt_capped_sum(sums.negative, pt_is_negative(&job, e) ? room : 0);
            sums.limited = pt_capped_sum(sums.limited, pt_is_unlimited(&job, e) ? 0 : room);
        }
    }
    *result = sums;
    return PT_OK;
}

pt_status pt_load_quantities(pt_flow_job *job, double limit) {
    pt_network *net = &job->net;
    job->ample = INT64_MAX;
    job->answer->int_amount = 0;
    if (has_floats(job)) {
        double given;
        PT_TRY(choose_unit(job, limit, &given));
        net->slack = (int64_t)ldexp(job->problem->tolerance * given, -job->exponent) +
                     net->num_nodes + net->num_edges;
    }
    int64_t total;
    capacity_sums sums;
    PT_TRY(load_supplies(job, &total));
    PT_TRY(load_capacities(job, &sums));
    if (job->problem->goal == PT_FLOW_GREATEST_AMOUNT) {
        PT_TRY(settle_greatest_amount(job, has_floats(job) ? job->ample / 2
                                                           : pt_capped_sum(sums.limited, total)));
        total = pt_capped_sum(total, job->answer->int_amount);
    }
    const int64_t needed = pt_capped_sum(total, pt_least(sums.negative, sums.limited));
    const int64_t ample = job->ample = pt_least(job->ample, pt_capped_sum(needed, 1));
    for (uint32_t e = 0; e < job->return_edge && sums.largest > ample; e++) {
        PT_TRY(pt_watch_at(net->watch, e));
        net->capacity[e] = pt_least(net->capacity[e], ample);
    }
    net->capacity[job->return_edge] = pt_is_unlimited(job, job->return_edge) ? ample : 0;
    return PT_OK;
}

pt_status pt_load_amounts(const pt_flow_job *job) {
    const pt_network net = job->net;
    const pt_flow_problem problem = *job->problem;
    const uint32_t return_edge = job->return_edge;
    for (uint32_t e = 0; e < return_edge; e++) {
        PT_TRY(pt_watch_at(net.watch, e));
        const pt_value amount = item(problem.initial_amounts, e), lower = item(problem.lower, e);
        int64_t flow = (int64_t)((uint64_t)amount.integer - (uint64_t)lower.integer);
        if (problem.type == PT_FLOAT64) {
            const double units = ldexp(amount.real - lower.real, -job->exponent);
            flow = units > 0 ? llrint(fmin(units, (double)job->ample)) : 0;
        }
        net.flow[e] = pt_least(pt_greatest(flow, 0), net.capacity[e]);
    }
    /* It may wrap round, and is then only a poor guess. */
    const pt_node source = net.head[return_edge];
    uint64_t sent = 0 - (uint64_t)net.supply[source];
    for (uint32_t e = 0; e < return_edge && net.capacity[return_edge] > 0; e++) {
        PT_TRY(pt_watch_at(net.watch, e));
        sent += (uint64_t)(net.flow[e] * ((net.tail[e] == source) - (net.head[e] == source)));
    }
    net.flow[return_edge] = pt_least(pt_greatest((int64_t)sent, 0), net.capacity[return_edge]);
    return PT_OK;
}

static pt_status store_integers(const pt_flow_job *job) {
    const pt_network net = job->net;
    const void *lower = job->problem->lower;
    int64_t *amounts = job->answer->amounts;
    for (uint32_t e = 0; e + 1 < net.num_edges; e++) {
        PT_TRY(pt_watch_at(net.watch, e));
        const uint64_t sum = (uint64_t)item(lower, e).integer + (uint64_t)net.flow[e];
        if (PT_UNLIKELY(net.flow[e] >= INT64_MAX - pt_greatest(item(lower, e).integer, 0))) {
            return PT_OVERFLOW;
        }
        const bool is_filled_loop = net.tail[e] == net.head[e] && pt_is_negative(job, e);
        amounts[e] = is_filled_loop ? capacity_of(job, e).integer : (int64_t)sum;
    }
    return net.flow[job->return_edge] == INT64_MAX ? PT_OVERFLOW : PT_OK;
}

static pt_status store_floats(pt_flow_job *job, double *limit) {
    const pt_network *net = &job->net;
    double *amounts = job->answer->amounts, volume = 0;
    for (uint32_t e = 0; e < job->return_edge; e++) {
        PT_TRY(pt_watch_at(net->watch, e));
        const double lower = item(job->problem->lower, e).real, capacity = capacity_of(job, e).real;
        const double flow = ldexp((double)net->flow[e], job->exponent);
        const bool is_full = net->tail[e] == net->head[e]
                                 ? pt_is_negative(job, e)
                                 : net->flow[e] == net->capacity[e] && net->flow[e] < job->ample;
        amounts[e] = is_full ? capacity : fmin(lower + flow, capacity);
        volume += flow;
        if (!isfinite(amounts[e])) {
            return PT_OVERFLOW;
        }
    }
    /* An optimum of the unrounded problem is within a unit for each node and edge of this one. */
    const double enough = volume + ldexp((double)net->num_nodes + net->num_edges, job->exponent);
    int exponent = job->exponent;
    double given;
    const int64_t ample = job->ample;
    PT_TRY(choose_unit(job, enough, &given));
    if (volume + given > 0 && job->exponent < exponent - 4) {
        *limit = enough;
    }
    job->exponent = exponent;
    job->ample = ample;
    return PT_OK;
}

pt_status pt_store_amounts(pt_flow_job *job, double *limit) {
    pt_flow *answer = job->answer;
    answer->int_amount += job->net.flow[job->return_edge];
    answer->amount = ldexp((double)answer->int_amount, job->exponent);
    return has_floats(job) ? store_floats(job, limit) : store_integers(job);
}
