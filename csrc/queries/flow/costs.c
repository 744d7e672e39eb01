/* Costs. Those that are floats, or too large for the methods, are solved a few digits at a time.
 *
 * A level rounds the costs up to whole units of a power of two, and solves that exactly. If
 * pt_solve then finds potentials for the true costs, the flow is optimal. If not, an edge whose
 * reduced cost exceeds V units is where it is in every optimum (Tardos), and the few others go to
 * the next level with their reduced costs and more digits. */
#include "base/allocate.h"
#include "base/arith/rounding.h"
#include "queries/flow/problem.h"
#include "queries/solve/solve.h"

/* Digits of the first level, at most: enough to be optimal nearly always, and few phases. */
#define FIRST_BITS 36
#define LEAST_EXPONENT (DBL_MIN_EXP - DBL_MANT_DIG)

/* Edges for pt_solve. Each is an edge of the network, or its reverse. */
typedef struct edge_list {
    int32_t *tails, *heads;
    uint32_t *ids;
    pt_value *weights;
    uint32_t count;
    pt_graph *graph;
    pt_result *result;
} edge_list;

static pt_status list_init(edge_list *list, size_t size) {
    *list = (edge_list){.tails = pt_allocate(size, sizeof(int32_t)),
                        .heads = pt_allocate(size, sizeof(int32_t)),
                        .ids = pt_allocate(size, sizeof(uint32_t)),
                        .weights = pt_allocate(size, sizeof(pt_value))};
    return list->tails && list->heads && list->ids && list->weights ? PT_OK : PT_NO_MEMORY;
}

static void list_free(edge_list *list) {
    pt_result_free(list->result);
    pt_graph_free(list->graph);
    pt_free(list->tails);
    pt_free(list->heads);
    pt_free(list->ids);
    pt_free(list->weights);
}

static void list_add(edge_list *list, uint32_t id, pt_node tail, pt_node head, pt_value weight) {
    list->tails[list->count] = (int32_t)tail;
    list->heads[list->count] = (int32_t)head;
    list->ids[list->count] = id;
    list->weights[list->count++] = weight;
}

/* Potentials, or only the verdict on negative cycles. */
static pt_status list_solve(const pt_flow_job *job, edge_list *list, double tolerance,
                            bool potentials) {
    pt_watch *watch = job->net.watch;
    pt_options options = pt_default_options();
    options.tolerance = tolerance;
    const pt_edge_list edges = {.num_nodes = job->net.num_nodes,
                                .num_edges = list->count,
                                .node_type = PT_INT32,
                                .tails = list->tails,
                                .heads = list->heads,
                                .weight_type = job->graph->exact ? PT_INT64 : PT_FLOAT64,
                                .weights = list->weights};
    PT_TRY(list->graph ? PT_OK : pt_graph_new_watched(&edges, watch, &list->graph, NULL));
    pt_result_free(list->result);
    return potentials ? pt_solve_watched(list->graph, options, watch, &list->result)
                      : pt_find_cycle_watched(list->graph, tolerance, watch, &list->result);
}

/* Raises each weight by its share of the tolerance, so that no tolerated cycle is negative. */
static pt_status raise_weights(const pt_flow_job *job, pt_value *weights, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        PT_TRY(pt_watch_at(job->net.watch, i));
        const double weight = weights[i].real;
        const double share = nextafter(job->problem->tolerance * fabs(weight), INFINITY);
        weights[i].real = weight == 0 ? 0 : fmin(pt_add_rounding_up(weight, share), DBL_MAX);
    }
    return PT_OK;
}

static pt_status judge_unlimited_edges(pt_flow_job *job, edge_list *list) {
    const pt_network *net = &job->net;
    for (uint32_t e = 0; e < net->num_edges; e++) {
        PT_TRY(pt_watch_at(net->watch, e));
        if (pt_is_unlimited(job, e)) {
            list_add(list, e, net->tail[e], net->head[e], job->weight[e]);
        }
    }
    pt_status status = list_solve(job, list, 0, false);
    if (status == PT_NEGATIVE_CYCLE && !job->graph->exact) {
        status = list_solve(job, list, job->problem->tolerance, false);
        if (status == PT_OK) {
            job->has_raised_weights = true;
            return raise_weights(job, job->weight, job->return_edge);
        }
    }
    if (status == PT_NEGATIVE_CYCLE) {
        const pt_cycle *cycle = pt_result_cycle(list->result);
        job->answer->proof_size = cycle->length;
        for (int32_t i = 0; i < cycle->length; i++) {
            job->answer->proof[i] = (int32_t)list->ids[cycle->edges[i]];
        }
    }
    return status;
}

pt_status pt_rule_out_unbounded(pt_flow_job *job) {
    bool in_doubt = false;
    for (uint32_t e = 0; e < job->return_edge && job->graph->summary.num_negative > 0; e++) {
        PT_TRY(pt_watch_at(job->net.watch, e));
        in_doubt |= pt_is_negative(job, e) && pt_is_unlimited(job, e);
    }
    if (!in_doubt) {
        return PT_OK;
    }
    edge_list list;
    pt_status status = list_init(&list, job->net.num_edges);
    status = status == PT_OK ? judge_unlimited_edges(job, &list) : status;
    list_free(&list);
    return status;
}

static pt_status solve_residual_graph(pt_flow_job *job, edge_list *list) {
    const pt_network *net = &job->net;
    for (uint32_t e = 0; e < net->num_edges; e++) {
        PT_TRY(pt_watch_at(net->watch, e));
        const pt_value weight = job->weight[e];
        if (net->flow[e] < net->capacity[e] || net->capacity[e] == job->ample) {
            list_add(list, e, net->tail[e], net->head[e], weight);
        }
        if (net->flow[e] > 0) {
            if (job->graph->exact && weight.integer == INT64_MIN) {
                return PT_OVERFLOW;
            }
            list_add(list, e, net->head[e], net->tail[e],
                     job->graph->exact ? (pt_value){.integer = -weight.integer}
                                       : (pt_value){.real = -weight.real});
        }
    }
    /* Not by pt_solve's own tolerance, which may put a whole cycle's share on one edge. */
    pt_status status = list_solve(job, list, 0, true);
    if (status == PT_NEGATIVE_CYCLE && !job->graph->exact && job->problem->tolerance > 0) {
        pt_result_free(list->result);
        pt_graph_free(list->graph);
        list->result = NULL;
        list->graph = NULL;
        PT_TRY(raise_weights(job, list->weights, list->count));
        status = list_solve(job, list, 0, true);
    }
    PT_TRY(status);
    pt_value *potentials = job->answer->potentials;
    for (pt_node v = 0; v < net->num_nodes; v++) {
        PT_TRY(pt_watch_at(net->watch, v));
        if (job->graph->exact) {
            potentials[v].integer = ((const int64_t *)pt_result_distances(list->result))[v];
        } else {
            potentials[v].real = pt_result_distance(list->result, (int32_t)v);
        }
    }
    return PT_OK;
}

/* Writes potentials for the true costs, or gives PT_NEGATIVE_CYCLE if the flow is not optimal. */
static pt_status prove_optimal(pt_flow_job *job) {
    edge_list list;
    pt_status status = list_init(&list, 2 * (size_t)job->net.num_edges);
    status = status == PT_OK ? solve_residual_graph(job, &list) : status;
    list_free(&list);
    return status;
}

/* The weight in units of 2^exponent, rounded up. */
static int64_t in_units(const pt_flow_job *job, pt_value weight, int exponent) {
    if (job->graph->exact) {
        const int64_t unit = INT64_C(1) << exponent;
        return weight.integer / unit + (weight.integer % unit > 0);
    }
    const int64_t units = (int64_t)ceil(ldexp(weight.real, -exponent));
    return weight.real > 0 ? pt_greatest(units, 1) : units;
}

/* What `in_units` gains with `bits` more digits. */
static int64_t next_digits(const pt_flow_job *job, pt_value weight, int exponent, int bits) {
    if (job->graph->exact) {
        weight.integer %= INT64_C(1) << exponent;
    } else {
        weight.real = fmod(weight.real, ldexp(1, exponent));
    }
    return in_units(job, weight, exponent - bits) -
           in_units(job, weight, exponent) * (INT64_C(1) << bits);
}

static int bits_of(uint32_t count) {
    return (int)pt_highest_bit((uint64_t)count + 1) + 1;
}

/* Keeps the edges of `from` that finer costs could move in `level`, which may be the same. */
static pt_status descend(const pt_flow_job *job, const pt_network *from, pt_network *level,
                         uint32_t *ids, int exponent, int bits) {
    const uint32_t num_edges = from->num_edges;
    const int64_t threshold = from->num_nodes;
    PT_TRY(pt_watch_fill(level->watch, level->supply, 0, level->num_nodes * sizeof(int64_t)));
    level->num_edges = 0;
    level->largest_cost = (threshold + 1) << bits;
    for (uint32_t e = 0; e < num_edges; e++) {
        PT_TRY(pt_watch_at(level->watch, e));
        const int64_t reduced = pt_reduced_cost(from, e), flow = from->flow[e];
        if (from->capacity[e] > 0 && reduced <= threshold && reduced >= -threshold) {
            const uint32_t kept = level->num_edges++, id = from == level ? ids[e] : e;
            ids[kept] = id;
            level->tail[kept] = from->tail[e];
            level->head[kept] = from->head[e];
            level->capacity[kept] = from->capacity[e];
            level->cost[kept] =
                reduced * (INT64_C(1) << bits) + next_digits(job, job->weight[id], exponent, bits);
            if (!pt_add_to(&level->supply[level->tail[kept]], flow) ||
                !pt_add_to(&level->supply[level->head[kept]], -flow)) {
                return PT_OVERFLOW;
            }
        }
    }
    int64_t total = 0;
    for (pt_node v = 0; v < level->num_nodes; v++) {
        PT_TRY(pt_watch_at(level->watch, v));
        if (!pt_add_to(&total, pt_greatest(level->supply[v], 0))) {
            return PT_OVERFLOW;
        }
    }
    return PT_OK;
}

static pt_status refine(pt_flow_job *job, pt_network *level, uint32_t *ids, int exponent) {
    const int least = job->graph->exact ? 0 : LEAST_EXPONENT;
    const int most_bits = PT_COST_BITS - 2 * bits_of(level->num_nodes);
    const pt_network *from = &job->net;
    pt_status status = PT_NEGATIVE_CYCLE;
    while (status == PT_NEGATIVE_CYCLE) {
        const int bits = exponent - least < most_bits ? exponent - least : most_bits;
        if (bits <= 0) {
            return PT_OVERFLOW;
        }
        PT_TRY(descend(job, from, level, ids, exponent, bits));
        PT_TRY(pt_network_simplex(level));
        for (uint32_t e = 0; e < level->num_edges; e++) {
            PT_TRY(pt_watch_at(level->watch, e));
            job->net.flow[ids[e]] = level->flow[e];
        }
        from = level;
        exponent -= bits;
        status = prove_optimal(job);
    }
    return status;
}

static pt_status solve_further_levels(pt_flow_job *job, int exponent) {
    const uint32_t n = job->net.num_nodes, m = job->net.num_edges;
    pt_network level;
    uint32_t *ids = pt_allocate(m, sizeof *ids);
    pt_status status = pt_network_init(&level, n, m, job->net.watch);
    if (status == PT_OK) {
        status = ids ? refine(job, &level, ids, exponent) : PT_NO_MEMORY;
    }
    pt_network_free(&level);
    pt_free(ids);
    return status;
}

/* Rounded potentials leave tight edges a few units from tight, so those costs give way instead. */
static pt_status start_warm(pt_flow_job *job, int exponent, bool is_rounded) {
    pt_network *net = &job->net;
    const double range = ldexp(1, PT_COST_BITS - 1);
    for (pt_node v = 0; v < net->num_nodes; v++) {
        PT_TRY(pt_watch_at(net->watch, v));
        const pt_value given = ((const pt_value *)job->problem->initial_potentials)[v];
        if (!(fabs(ldexp(job->graph->exact ? (double)given.integer : given.real, -exponent)) <
              range)) {
            return PT_STALLED;
        }
        net->potential[v] = in_units(job, given, exponent);
    }
    PT_TRY(pt_load_amounts(job));
    for (uint32_t e = 0; e < net->num_edges && is_rounded; e++) {
        PT_TRY(pt_watch_at(net->watch, e));
        const int64_t reduced = pt_reduced_cost(net, e);
        net->cost[e] -= reduced >= -2 && reduced <= 2 ? reduced : 0;
    }
    PT_TRY(pt_successive_paths(net));
    /* What the slack lets pass may fill an edge whose capacity was cut down. */
    for (uint32_t e = 0; e < net->num_edges && net->slack > 0; e++) {
        PT_TRY(pt_watch_at(net->watch, e));
        if (net->flow[e] == job->ample) {
            return PT_STALLED;
        }
    }
    const pt_status status = is_rounded ? prove_optimal(job) : PT_OK;
    return status == PT_NEGATIVE_CYCLE ? PT_STALLED : status;
}

static pt_status round_costs(pt_flow_job *job, int exponent) {
    pt_network *net = &job->net;
    net->largest_cost = 0;
    for (uint32_t e = 0; e < net->num_edges; e++) {
        PT_TRY(pt_watch_at(net->watch, e));
        net->cost[e] = in_units(job, job->weight[e], exponent);
        net->largest_cost =
            pt_greatest(net->largest_cost, pt_greatest(net->cost[e], -net->cost[e]));
    }
    return PT_OK;
}

bool pt_needs_rounding(const pt_graph *graph) {
    return !graph->exact || graph->summary.largest_magnitude >=
                                ldexp(1, PT_COST_BITS - 1 - bits_of(graph->topology->num_nodes));
}

pt_status pt_optimise(pt_flow_job *job) {
    pt_network *net = &job->net;
    pt_flow *answer = job->answer;
    const bool is_rounded = pt_needs_rounding(job->graph);
    int exponent = 0;
    if (is_rounded) {
        const int room = PT_COST_BITS - 4 - bits_of(net->num_nodes);
        frexp(job->graph->summary.largest_magnitude, &exponent);
        exponent -= room < FIRST_BITS ? room : FIRST_BITS;
        exponent = exponent > LEAST_EXPONENT ? exponent : LEAST_EXPONENT;
    } else {
        /* A double may have rounded it down. */
        net->largest_cost = (int64_t)job->graph->summary.largest_magnitude;
        net->largest_cost += net->largest_cost >> 52;
    }
    pt_status status = PT_STALLED;
    if (job->problem->initial_amounts != NULL) {
        PT_TRY(is_rounded ? round_costs(job, exponent) : PT_OK);
        status = start_warm(job, exponent, is_rounded);
    }
    if (status == PT_STALLED) {
        PT_TRY(is_rounded ? round_costs(job, exponent) : PT_OK);
        PT_TRY(pt_solve_network(net, job->problem->method, answer->proof, &answer->proof_size));
        status = is_rounded ? prove_optimal(job) : PT_OK;
        status = status == PT_NEGATIVE_CYCLE ? solve_further_levels(job, exponent) : status;
    }
    for (pt_node v = 0; v < net->num_nodes && status == PT_OK && !is_rounded; v++) {
        PT_TRY(pt_watch_at(net->watch, v));
        ((int64_t *)answer->potentials)[v] = net->potential[v];
    }
    return status;
}
