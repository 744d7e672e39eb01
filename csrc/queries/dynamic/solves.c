/* Hands the graph as it stands, or a part of it, to pt_solve. */
#include "queries/dynamic/dynamic.h"

#include "base/allocate.h"
#include "queries/solve/solve.h"

/* A sum of violations is cut to so many bits, which leaves a solve room for its own sums. */
enum {
    SUM_BITS = 58
};

pt_status pt_snapshot_finish(pt_snapshot *s, pt_status status) {
    pt_result_free(s->result);
    pt_graph_free(s->graph);
    pt_free(s->slots.items);
    return status;
}

static pt_status take_all_edges(pt_dynamic *d, pt_watch *watch, pt_snapshot *s) {
    PT_TRY(PT_RESERVE(s->slots, d->num_edges));
    for (pt_slot slot = d->oldest; slot != PT_NONE; slot = d->edges.items[slot].newer) {
        PT_TRY(pt_spend(d, watch, 1));
        if (!pt_is_off(d->edges.items[slot].weight)) {
            s->slots.items[s->slots.count++] = slot;
        }
    }
    return PT_OK;
}

/* The weights of a snapshot: reduced costs over 2^shift, rounded up, and at most `cap`. */
typedef struct coarse_costs {
    int shift;
    int64_t cap;
} coarse_costs;

static int64_t coarse_cost(const pt_dynamic *d, const pt_edge_record *edge, coarse_costs costs) {
    int64_t negated;
    const bool fits =
        wide_to_integer(wide_negated(pt_reduced_cost(d, edge)), costs.shift, &negated);
    return fits && negated > -costs.cap ? -negated : costs.cap;
}

static pt_status build_from(pt_dynamic *d, pt_watch *watch, pt_snapshot *s,
                            const coarse_costs *costs, int32_t *ends, pt_value *weights) {
    const size_t count = s->slots.count;
    for (size_t i = 0; i < count; i++) {
        PT_TRY(pt_spend(d, watch, 1));
        const pt_edge_record *edge = &d->edges.items[s->slots.items[i]];
        for (size_t end = 0; end < 2; end++) {
            const pt_node node = edge->ends[end];
            ends[end * count + i] =
                (int32_t)(s->partial ? d->nodes.items[node].visits[FORWARD] : node);
        }
        if (costs != NULL) {
            weights[i].integer = coarse_cost(d, edge, *costs);
        } else if (d->grid.exact) {
            pt_scaled_weight(edge->weight, d->grid.denominator, &weights[i].integer);
        } else {
            weights[i].real = pt_real_of(edge->weight);
        }
    }
    const pt_edge_list edges = {s->partial ? d->fronts[FORWARD].visits.count : d->nodes.count,
                                (int64_t)count,
                                PT_INT32,
                                ends,
                                ends + count,
                                d->grid.exact || costs != NULL ? PT_INT64 : PT_FLOAT64,
                                weights,
                                d->undirected};
    return pt_graph_new_watched(&edges, watch, &s->graph, NULL);
}

static pt_status build(pt_dynamic *d, pt_watch *watch, pt_snapshot *s, const coarse_costs *costs) {
    if (!s->partial) {
        PT_TRY(take_all_edges(d, watch, s));
    }
    int32_t *ends = pt_allocate(s->slots.count, 2 * sizeof *ends);
    pt_value *weights = pt_allocate(s->slots.count, sizeof *weights);
    const pt_status status = ends != NULL && weights != NULL
                                 ? build_from(d, watch, s, costs, ends, weights)
                                 : PT_NO_MEMORY;
    pt_free(ends);
    pt_free(weights);
    return status;
}

pt_status pt_snapshot_build(pt_dynamic *d, pt_watch *watch, pt_snapshot *s) {
    return build(d, watch, s, NULL);
}

pt_node pt_snapshot_node(const pt_dynamic *d, const pt_snapshot *s, int32_t node) {
    return s->partial ? d->fronts[FORWARD].visits.items[node].node : (pt_node)node;
}

static pt_status keep_cycle(pt_dynamic *d, const pt_snapshot *s) {
    const pt_cycle *cycle = pt_result_cycle(s->result);
    PT_TRY(PT_RESERVE(d->cycle, (size_t)cycle->length));
    d->cycle.count = (uint32_t)cycle->length;
    for (int32_t i = 0; i < cycle->length; i++) {
        const pt_node node = pt_snapshot_node(d, s, cycle->nodes[i]);
        d->cycle.items[i] = pt_step_from(&d->edges.items[s->slots.items[cycle->edges[i]]], node);
    }
    return PT_NEGATIVE_CYCLE;
}

/* Without a source, every node is one. */
static pt_status solve(pt_dynamic *d, pt_watch *watch, pt_snapshot *s, const int32_t *source) {
    if (s->graph == NULL) {
        PT_TRY(build(d, watch, s, NULL));
    }
    pt_options options = pt_default_options();
    options.tolerance = d->tolerance;
    options.sources = source;
    options.num_sources = source != NULL;
    const pt_status status = pt_solve_watched(s->graph, options, watch, &s->result);
    return status == PT_NEGATIVE_CYCLE ? keep_cycle(d, s) : status;
}

static const pt_edge_record *edge_into(const pt_dynamic *d, const pt_snapshot *s, pt_node node) {
    const int32_t edge = pt_result_predecessor_edge(s->result, (int32_t)node);
    return edge < 0 ? NULL : &d->edges.items[s->slots.items[edge]];
}

/* Adds the costs down the tree, as the solve's own float sums are too coarse. A visit marks a node
 * that has its potential, or is on the branch that is about to get them. */
static pt_status follow_tree(pt_dynamic *d, pt_watch *watch, const pt_snapshot *s) {
    const pt_front *front = &d->fronts[FORWARD];
    pt_forget_visits(d);
    PT_TRY(PT_RESERVE(d->fronts[FORWARD].visits, d->nodes.count));
    d->misfit = true;
    for (pt_node start = 0; start < d->nodes.count; start++) {
        const uint32_t done = front->visits.count;
        for (pt_node node = start;
             node != PT_NONE && d->nodes.items[node].visits[FORWARD] == PT_NONE;
             node = (pt_node)pt_result_predecessor(s->result, (int32_t)node)) {
            PT_TRY(pt_spend(d, watch, 1));
            PT_TRY(pt_add_visit(d, FORWARD, (pt_visit){WIDE_ZERO, node, PT_NONE}));
        }
        for (uint32_t i = front->visits.count; i-- > done;) {
            PT_TRY(pt_watch_step(watch, 1));
            const pt_node node = front->visits.items[i].node;
            const pt_edge_record *edge = edge_into(d, s, node);
            const pt_int128 reached =
                edge == NULL ? WIDE_ZERO
                             : wide_add(d->nodes.items[edge->ends[0]].potential, edge->cost);
            pt_set_potential(d, node, wide_min(reached, WIDE_ZERO));
        }
    }
    return pt_fit_grid(d, watch);
}

pt_status pt_solve_afresh(pt_dynamic *d, pt_watch *watch) {
    pt_snapshot s = {0};
    pt_status status = solve(d, watch, &s, NULL);
    if (status == PT_OK || status == PT_NEGATIVE_CYCLE || status == PT_OVERFLOW) {
        d->cold = false;
    }
    return pt_snapshot_finish(&s, status == PT_OK ? follow_tree(d, watch, &s) : status);
}

pt_status pt_take_node(pt_dynamic *d, pt_node node) {
    return d->nodes.items[node].visits[FORWARD] != PT_NONE
               ? PT_OK
               : pt_add_visit(d, FORWARD, (pt_visit){WIDE_ZERO, node, PT_NONE});
}

/* The sum of all violations, or 2^FAR_BITS if it is more. */
static pt_status sum_violations(pt_dynamic *d, pt_watch *watch, pt_int128 *sum) {
    *sum = WIDE_ZERO;
    for (uint32_t i = 0; i < d->pending.count; i++) {
        PT_TRY(pt_spend(d, watch, 1));
        const pt_edge_record *edge = &d->edges.items[d->pending.items[i]];
        if (pt_is_violated(d, edge)) {
            *sum = wide_min(wide_subtract(*sum, pt_reduced_cost(d, edge)), wide_power(FAR_BITS));
        }
    }
    return PT_OK;
}

/* Adds the snapshot's distances to the potentials. An interruption has the edges priced again. */
static pt_status move_by(pt_dynamic *d, pt_watch *watch, const pt_snapshot *s, int shift) {
    const int64_t *distances = pt_result_distances(s->result);
    d->misfit = true;
    for (pt_node node = 0; node < d->nodes.count; node++) {
        PT_TRY(pt_spend(d, watch, 1));
        const pt_int128 drop = wide_scaled((uint64_t)-distances[node], shift);
        pt_set_potential(d, node, wide_subtract(d->nodes.items[node].potential, drop));
    }
    return pt_fit_grid(d, watch);
}

/* Goldberg's scaling: each round solves for the violations' leading bits, in 64-bit integers. Costs
 * are rounded up, so a cycle that it finds is one of negative cost. */
pt_status pt_solve_violations(pt_dynamic *d, pt_watch *watch) {
    for (int last_shift = DRIFT_BITS - SUM_BITS - 8; !d->cold;) {
        pt_int128 sum;
        PT_TRY(sum_violations(d, watch, &sum));
        coarse_costs costs = {0, 0};
        while (!wide_to_integer(sum, costs.shift, &costs.cap) || costs.cap >> SUM_BITS) {
            costs.shift++;
        }
        if (costs.cap == 0 || costs.shift >= last_shift) {
            break;
        }
        costs.cap++;
        last_shift = costs.shift;
        pt_snapshot s = {0};
        pt_status status = build(d, watch, &s, &costs);
        status = status == PT_OK ? solve(d, watch, &s, NULL) : status;
        PT_TRY(
            pt_snapshot_finish(&s, status == PT_OK ? move_by(d, watch, &s, last_shift) : status));
    }
    return PT_OK;
}

/* The reduced costs of a negative cycle sum to less than zero. So it holds a violated edge, and
 * none of its edges has a reduced cost as large as all violations together. */
static pt_status take_doubtful_edges(pt_dynamic *d, pt_watch *watch, pt_snapshot *s) {
    pt_forget_visits(d);
    pt_int128 violations;
    PT_TRY(sum_violations(d, watch, &violations));
    for (uint32_t i = 0; i < d->pending.count; i++) {
        PT_TRY(pt_spend(d, watch, 1));
        const pt_edge_record *edge = &d->edges.items[d->pending.items[i]];
        if (pt_is_violated(d, edge)) {
            PT_TRY(pt_take_node(d, edge->ends[1]));
        }
    }
    const pt_front *front = &d->fronts[FORWARD];
    for (uint32_t next = 0; next < front->visits.count; next++) {
        const pt_neighbours neighbours =
            d->nodes.items[front->visits.items[next].node].neighbours[FORWARD];
        for (uint32_t i = 0; i < neighbours.count; i++) {
            PT_TRY(pt_spend(d, watch, 1));
            const pt_neighbour neighbour = neighbours.items[i];
            if (wide_less(pt_reduced_cost(d, &d->edges.items[neighbour.slot]), violations)) {
                PT_TRY(pt_take_node(d, neighbour.other));
                PT_TRY(PT_RESERVE_ONE_MORE(s->slots));
                s->slots.items[s->slots.count++] = neighbour.slot;
            }
        }
    }
    return PT_OK;
}

pt_status pt_solve_doubts(pt_dynamic *d, pt_watch *watch) {
    pt_snapshot s = {.partial = true};
    const pt_status status = take_doubtful_edges(d, watch, &s);
    return pt_snapshot_finish(&s, status == PT_OK ? solve(d, watch, &s, NULL) : status);
}

static pt_status keep_potentials(pt_dynamic *d, const pt_snapshot *s) {
    d->solved_potentials = pt_allocate(d->nodes.count, sizeof(double));
    if (d->solved_potentials == NULL) {
        return PT_NO_MEMORY;
    }
    for (pt_node node = 0; node < d->nodes.count; node++) {
        d->solved_potentials[node] = pt_result_distance(s->result, (int32_t)node);
    }
    return PT_OK;
}

pt_status pt_solve_potentials(pt_dynamic *d, pt_watch *watch) {
    pt_snapshot s = {0};
    const pt_status status = solve(d, watch, &s, NULL);
    return pt_snapshot_finish(&s, status == PT_OK ? keep_potentials(d, &s) : status);
}

static pt_status keep_path(pt_dynamic *d, const pt_snapshot *s, int32_t target, bool *found) {
    *found = pt_result_distance(s->result, target) <= DBL_MAX;
    uint32_t length = 0;
    for (int32_t node = target; (node = pt_result_predecessor(s->result, node)) >= 0;) {
        length++;
    }
    PT_TRY(PT_RESERVE(d->path, length));
    d->path.count = length;
    for (int32_t node = target; length-- > 0;) {
        const pt_edge_record *edge = edge_into(d, s, (pt_node)node);
        node = pt_result_predecessor(s->result, node);
        d->path.items[length] = pt_step_from(edge, (pt_node)node);
    }
    return PT_OK;
}

pt_status pt_solve_path(pt_dynamic *d, pt_watch *watch, pt_node source, pt_node target,
                        bool *found) {
    pt_snapshot s = {0};
    const int32_t start = (int32_t)source;
    const pt_status status = solve(d, watch, &s, &start);
    return pt_snapshot_finish(&s,
                              status == PT_OK ? keep_path(d, &s, (int32_t)target, found) : status);
}
